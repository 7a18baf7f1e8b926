import { expect, test } from 'vitest';
import { readCliConfig } from '../../src/engine/cli-config.js';
import { makeTempDir, writeFiles } from '../support/repo.js';

test('finds tokens by host in variables, the rc file and the credentials file', () => {
  const HOME = makeTempDir();
  writeFiles(HOME, {
    '.terraformrc': '# credentials "old.test" { token = "no" }\ncredentials "a.test" {\n  token = "from//rc"\n}\ncredentials "my-b.test" { token = "loses" }\n',
    '.terraform.d/credentials.tfrc.json': JSON.stringify({ credentials: { 'sub.c.test': { token: 'other' }, 'c.test': { token: 'from-login' } } }),
  });
  const config = readCliConfig({ HOME, TF_TOKEN_my__b_test: 'from-env' });
  expect(['a.test', 'my-b.test', 'c.test', 'old.test', 'test'].map(config.token)).toEqual(['from//rc', 'from-env', 'from-login', undefined, undefined]);
});

test('sees a plugin cache only when it is not commented out', () => {
  const HOME = makeTempDir();
  writeFiles(HOME, { '.tofurc': '/* plugin_cache_dir = "x" */', chosen: 'plugin_cache_dir = "$HOME/plugins"' });
  expect(readCliConfig({ HOME }).hasPluginCache).toBe(false);
  expect(readCliConfig({ HOME, TF_CLI_CONFIG_FILE: `${HOME}/chosen` }).hasPluginCache).toBe(true);
});
