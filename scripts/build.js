// Bundles the CLI and the library as CommonJS, which Node starts faster than ES modules, one chunk for each dynamic import.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const manifest = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));

// Everyday commands need these, and loading their many small files costs more than the work itself.
const bundled = new Set(['execa', 'minimatch', 'yaml', '@dagrejs/graphlib', 're2js']);
const external = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies, ...manifest.peerDependencies }).filter(
  (name) => !bundled.has(name),
);

for (const name of existsSync(fromRoot('dist')) ? readdirSync(fromRoot('dist')) : []) {
  if (name !== 'types') rmSync(fromRoot(`dist/${name}`), { recursive: true });
}

await build({
  input: { tfo: fromRoot('src/cli/bin.ts'), index: fromRoot('src/index.ts') },
  platform: 'node',
  external: (id) => external.some((name) => id === name || id.startsWith(`${name}/`)),
  output: { dir: fromRoot('dist'), format: 'cjs', strict: true, entryFileNames: '[name].cjs', chunkFileNames: 'chunks/[name]-[hash].cjs' },
});
chmodSync(fromRoot('dist/tfo.cjs'), 0o755);
