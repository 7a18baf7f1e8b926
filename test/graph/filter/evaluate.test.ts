import { expect, test } from 'vitest';
import { estate, makeProject } from '../project.js';

test.each([
  [['d*'], 'dev/db global/dns prod/db'],
  [['./prod/*'], 'prod/db prod/vpc'],
  [['./prod/** | !name=db'], 'prod/apps/api prod/vpc'],
  [['!./dev/** | !./prod/**'], 'global/dns'],
  [['!./dev/** | db', 'dns'], 'global/dns prod/db'],
  [['./dev/**', '!db'], 'dev/apps/api dev/vpc'],
  [['{./dev/db}...'], 'dev/db dev/vpc global/dns'],
  [['...^{./dev/vpc}'], 'dev/apps/api dev/db'],
  [['1...{./prod/db}...1'], 'prod/apps/api prod/db prod/vpc'],
  [['^api...2 | ./dev/**'], 'dev/db dev/vpc'],
  [['(dev)...dns'], 'dev/apps/api dev/db dev/vpc global/dns'],
  [['api', 'vpc', '!...db'], 'dev/vpc prod/vpc'],
  [['source=**acme/dns**'], 'global/dns'],
  [['type=stack'], ''],
])('%j', async (filters, expected) => {
  expect((await makeProject(estate).names({ filters })).join(' ')).toBe(expected);
});

test('reads the filters and excludes files, however they are saved', async () => {
  const project = makeProject({ ...estate, '.terragrunt-filters': '\ufeff# prod only\r\n./prod/**\r\n\r\n!api', '.terragrunt-excludes': 'prod/db\n', 'ci.txt': '\n\ndb |\n' });
  expect(await project.names()).toEqual(['prod/vpc']);
  expect(await project.names({ filtersFile: false })).toHaveLength(6);
  await expect(project.select({ filtersFile: 'ci.txt' })).rejects.toThrow('ci.txt:3: invalid filter');
  await expect(project.select({ excludesFile: 'typo.txt' })).rejects.toThrow('typo.txt does not exist');
});

test('warns when a broken unit might be a dependent, unless it is excluded', async () => {
  const project = makeProject({ ...estate, 'catalog/terragrunt.hcl': 'dependency "x" {\n  config_path = values.x\n}\n' });
  await project.select({ filters: ['...db', '!catalog'] });
  expect(project.warnings).toEqual([]);
  await project.select({ filters: ['...db'] });
  expect(project.warnings).toEqual([expect.stringContaining('Cannot read the dependencies of catalog')]);
});
