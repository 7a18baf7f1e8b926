import { resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TfoError } from '../../src/host/errors.js';
import { isInside } from '../../src/host/paths.js';
import { parseSource } from '../../src/source/address.js';
import { s3Location } from '../../src/source/fetch/s3.js';
import { cacheLayout } from '../../src/source/layout.js';
import { overrideSource, parseSourceMap } from '../../src/source/override.js';

test.each([
  ['github.com/acme/mods/vpc?ref=v1', 'git', 'https://github.com/acme/mods.git', 'vpc', 'ref=v1'],
  ['bitbucket.org/acme/mods//vpc', 'git', 'https://bitbucket.org/acme/mods.git', 'vpc', ''],
  ['gitlab.com/acme/group/mods.git//vpc', 'git', 'https://gitlab.com/acme/group/mods.git', 'vpc', ''],
  ['https://github.com/acme/mods/archive/v1.zip//mods-1', 'http', 'https://github.com/acme/mods/archive/v1.zip', 'mods-1', ''],
  ['git@host.test:acme/mods.git//a?ref=feature/x', 'git', 'ssh://git@host.test/acme/mods.git', 'a', 'ref=feature/x'],
  ['git::deploy@host.test:mods.git', 'git', 'deploy@host.test:mods.git', '', ''],
  ['git::codecommit::eu-west-1://mods//a', 'git', 'codecommit::eu-west-1://mods', 'a', ''],
  ['tfr:///acme/vpc/aws?version=1.0.0', 'registry', 'tfr:///acme/vpc/aws', '', 'version=1.0.0'],
  ['../what? [1] 100%//a', 'local', resolve('/srv/what? [1] 100%'), 'a', ''],
  ['hg::https://host.test/mods', 'unsupported', 'https://host.test/mods', '', ''],
])('%s', (source, kind, location, subdir, query) => {
  expect(parseSource(source, '/srv/live')).toMatchObject({ kind, location, subdir, query });
});

test.each([
  ['github.com/acme', /should look like github.com\/owner\/repository/],
  ['../mods//../../x', /outside the source/],
  ['git::ssh://-oProxyCommand=x/repo', /cannot start with "-"/],
  ['git::https://host.test/a\nb', /control character/],
])('%j is refused', (source, message) => {
  expect(() => parseSource(source, '/srv/live')).toThrow(message);
});

test('credentials are masked', () => {
  const display = (source: string) => parseSource(source, '/').display;
  expect(display('git::https://ghp_abc@host.test/a?ref=v1&sshkey=KEY')).toBe('git::https://(sensitive)@host.test/a?ref=v1&sshkey=(sensitive)');
  expect(display('git::ssh://git@host.test/a')).toBe('git::ssh://git@host.test/a');
  expect(display('s3::https://s3.amazonaws.com/b/k?aws_access_key_id=A&aws_access_key_secret=B/+&region=x')).not.toMatch(/=[AB]/);
});

test('any text gives a folder inside the cache or a clear error, and never a git option', () => {
  const parts = ['git::', 's3::', 'https://', 'file://', 'tfr://', 'git@', 'github.com/', 'a.amazonaws.com/', '/', '//', '..', '?', 'ref=', '-', '%', '@', ':', '\\', '#', 'é', '\ud800', 'a'];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...parts), minLength: 1 }), (source) => {
      try {
        const { address, copyDir, workingDir } = cacheLayout({ unitDir: '/srv/live', source });
        return isInside(copyDir, workingDir) && !(address.kind === 'git' && address.location.startsWith('-'));
      } catch (error) {
        return error instanceof TfoError;
      }
    }),
    { numRuns: 3000 },
  );
});

test('--source and --source-map keep the subfolder and drop the ref', () => {
  const configured = 'git::ssh://git@host.test/acme/mods.git//net/vpc?ref=v1';
  const sourceMap = parseSourceMap(['git::ssh://git@host.test/acme/mods.git=git::https://fork.test/mods.git?ref=dev']);
  expect(overrideSource(configured, { source: '/work//x', sourceMap })).toBe('/work//x');
  expect(overrideSource(configured, { source: '/work/', manyUnits: true })).toBe('/work//net/vpc');
  expect(overrideSource('git@host.test:acme/vpc.git?ref=v1', { source: '/work', manyUnits: true })).toBe('/work//vpc');
  expect(overrideSource(undefined, { source: '/work', manyUnits: true })).toBeUndefined();
  expect(overrideSource(configured, { sourceMap })).toBe('git::https://fork.test/mods.git//net/vpc?ref=dev');
  expect(overrideSource('../other', { sourceMap })).toBe('../other');
  expect(() => parseSourceMap(['alone'])).toThrow(/SOURCE=REPLACEMENT/);
});

test.each([
  ['https://s3-eu-west-1.amazonaws.com/b/a/k.zip', { region: 'eu-west-1' }],
  ['https://b.s3.eu-west-1.amazonaws.com/a/k.zip', { region: 'eu-west-1' }],
  ['https://s3.amazonaws.com/b/a/k.zip', {}],
  ['s3://b/a/k.zip', {}],
  ['http://minio.test:9000/b/a/k.zip', { endpoint: 'http://minio.test:9000' }],
])('the S3 address %s', (location, rest) => {
  expect(s3Location(location)).toEqual({ bucket: 'b', key: 'a/k.zip', ...rest });
});
