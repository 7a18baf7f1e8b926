import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toPlain } from '../../../src/hcl/index.js';
import { makeProject, sourced } from '../project.js';

const data = fc.nat(2);
const expression = fc.oneof(
  data.map((n) => `file("\${get_repo_root()}/data/${n}.txt")`),
  data.map((n) => `templatefile("\${get_repo_root()}/data/${n}.txt", {})`),
  data.map((n) => `fileexists("\${get_repo_root()}/data/${n}.txt")`),
  data.map((n) => `read_tfvars_file("\${get_repo_root()}/data/${n}.tfvars")`),
  fc.constant('fileset("${get_repo_root()}/data", "*.txt")'),
  fc.constant('file(find_in_parent_folders("near.txt"))'),
  fc.constant('read_terragrunt_config(find_in_parent_folders("env.hcl")).locals'),
  fc.constant('"fixed"'),
).map((read) => `jsonencode(try(${read}, "absent"))`);
const setting = fc.tuple(fc.nat(2), expression).map(([place, read]) =>
  [`inputs = { v = ${read} }\n`, `locals {\n  v = ${read}\n}\n`, `generate "g" {\n  path = "g.tf"\n  if_exists = "skip"\n  contents = ${read}\n}\n`][place]);
const unit = fc.record({ setting, module: fc.nat(3), includes: fc.boolean() });
const editable = [
  'root.hcl', 'env.hcl', 'a/env.hcl', 'b/env.hcl', 'near.txt', 'a/near.txt', 'b/near.txt', 'data/new.txt',
  ...[0, 1, 2].flatMap((n) => [`data/${n}.txt`, `data/${n}.tfvars`]),
  ...[0, 1, 2, 3].map((n) => `modules/${n}/data/file.txt`),
];
const contentOf = (file: string, text: string) => (file.endsWith('.hcl') ? `locals {\n  text = "${text}"\n}\n` : file.endsWith('.tfvars') ? `text = "${text}"\n` : text);

test('every unit whose rendered config or module changes is affected', async () => {
  let changes = 0;
  const repository = fc.tuple(fc.array(unit, { minLength: 6, maxLength: 6 }), expression, fc.array(fc.nat(3), { minLength: 4, maxLength: 4 }));
  const edits = fc.array(fc.tuple(fc.constantFrom(...editable), fc.boolean()), { minLength: 4, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(repository, edits, async ([units, rootRead, calls], steps) => {
      const names = units.map((_, index) => `${index % 2 ? 'a' : 'b'}/u${index}`);
      const project = makeProject({
        ...Object.fromEntries(editable.filter((file) => !/^(b\/|data\/new)/.test(file)).map((file) => [file, contentOf(file, file)])),
        'root.hcl': `inputs = { root = ${rootRead} }\n`,
        ...Object.fromEntries(calls.map((called, n) => [`modules/${n}/main.tf`, called > n ? `module "m" {\n  source = "../${called}"\n}\n` : ''])),
        ...Object.fromEntries(units.map((it, index) => [
          `${names[index]}/terragrunt.hcl`,
          (it.includes ? 'include {\n  path = "../../root.hcl"\n}\n' : '') + sourced(`../../modules//${it.module}`) + it.setting,
        ])),
      });
      const moduleText = (n: number): string => {
        const file = `modules/${n}/data/file.txt`;
        return (project.exists(file) ? project.read(file) : '') + (calls[n] > n ? moduleText(calls[n]) : '');
      };
      const render = () => {
        const loader = project.newLoader();
        return Promise.all(names.map(async (name, index) => {
          const config = await loader.resolve(join(project.path(name), 'terragrunt.hcl'));
          return JSON.stringify(toPlain(config.toValue())) + moduleText(units[index].module);
        }));
      };
      for (const [step, [file, remove]] of steps.entries()) {
        project.commit();
        const before = await render();
        if (remove && project.exists(file) && file !== 'root.hcl') fs.rmSync(project.path(file));
        else project.write({ [file]: contentOf(file, `edit ${step}`) });
        const after = await render();
        const changed = names.filter((_, index) => before[index] !== after[index]);
        changes += changed.length;
        expect(await project.names({ affected: 'HEAD' })).toEqual(expect.arrayContaining(changed));
      }
    }),
    { numRuns: 6 },
  );
  expect(changes).toBeGreaterThan(5);
}, 120_000);
