// Bundles the fuzzers in test/fuzz and runs them. Usage: npm run fuzz -- [--seconds N] [--seed N] [TARGET...]
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'rolldown';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { values, positionals } = parseArgs({
  options: { seconds: { type: 'string', default: '20' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});

// The bundle finds packages only from inside the project.
mkdirSync(fromRoot('dist'), { recursive: true });
const dir = mkdtempSync(fromRoot('dist/fuzz-'));
try {
  await build({ input: fromRoot('test/fuzz/main.ts'), platform: 'node', output: { dir, format: 'cjs', strict: true, entryFileNames: 'fuzz.cjs', chunkFileNames: '[name].cjs' } });
  const { main } = (await import(pathToFileURL(join(dir, 'fuzz.cjs')).href)).default;
  process.exitCode = main(positionals, { seconds: Number(values.seconds), seed: Number(values.seed) });
} finally {
  rmSync(dir, { recursive: true, force: true });
}
