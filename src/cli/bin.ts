#!/usr/bin/env node
import { versionLine } from '../host/version.js';

const argv = process.argv.slice(2);

if (argv.length === 1 && argv[0] === '--version') {
  process.stdout.write(versionLine);
} else {
  void import('./main.js').then(async ({ main }) => {
    process.exitCode = await main(argv);
  });
}
