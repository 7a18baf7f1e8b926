#!/usr/bin/env node
import { tfoVersion } from '../host/version.js';

const argv = process.argv.slice(2);

if (argv.length === 1 && ['--version', '-version', '-v'].includes(argv[0]!)) {
  process.stdout.write(`tfo version v${tfoVersion}\n`);
} else {
  void import('./main.js').then(async ({ main }) => {
    process.exitCode = await main(argv);
  });
}
