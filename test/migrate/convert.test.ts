import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bodyAttributes, evaluate, parseNative, toPlain } from '../../src/hcl/index.js';
import { TfoError } from '../../src/host/errors.js';
import { convertConfig, convertVariables } from '../../src/migrate/convert.js';
import { parseHcl1 } from '../../src/migrate/hcl1-parser.js';

const variables = (text: string) => convertVariables(parseHcl1(text, 'old.tfvars'), 'old.tfvars');
const config = (text: string, notes: string[] = []) => convertConfig(parseHcl1(text, 'old.tfvars'), true, { path: 'old.tfvars', note: (note) => notes.push(note) });

function valuesOf(text: string) {
  const scope = { variable: () => undefined, function: () => undefined };
  return Object.fromEntries([...bodyAttributes(parseNative(variables(text), 'new.tfvars'))].map(([name, { expression }]) => [name, toPlain(evaluate(expression, scope))]));
}

test('blocks lose their equals sign, maps gain one, and comments stay', () => {
  const notes: string[] = [];
  const old = `# Top.
terragrunt = {
  include = { path = "\${find_in_parent_folders()}" } // why
  "terraform" = {
    before_hook "b" { commands = ["apply"], execute = ["cp", "\${get_tfvars_dir()}/a", "."] }
    extra_arguments = {
      /* first */
      vars {
        commands = ["\${get_terraform_commands_that_need_vars()}", "output"]
        env_vars { A = "%{x}" }
      }
    }
  }
  terraform { source = "../mod" }
  lock = { backend = "dynamodb" }
  remote_state {
    backend = "s3"
    config {
      key = "\${path_relative_to_include()}/terraform.tfstate"
      s3_bucket_tags { cost.centre = "\${get_env("COST","0")}" }
    }
    # Last.
  }
}

# Heading

# The size.
size = 2 # small
`;
  expect(config(old, notes)).toBe(`# Top.
include "root" {
  path = find_in_parent_folders()
} // why
terraform {
  before_hook "b" {
    commands = ["apply"]
    execute  = ["cp", "\${get_terragrunt_dir()}/a", "."]
  }
  /* first */
  extra_arguments "vars" {
    commands = concat(get_terraform_commands_that_need_vars(), ["output"])
    env_vars = {
      A = "%%{x}"
    }
  }
  source = "../mod"
}
# lock = {
#   backend = "dynamodb"
# }
remote_state {
  backend = "s3"
  config = {
    key = "\${path_relative_to_include()}/terraform.tfstate"
    s3_bucket_tags = {
      "cost.centre" = get_env("COST", "0")
    }
  }
  # Last.
}

# Heading

inputs = {
  # The size.
  size = 2 # small
}
`);
  expect(notes).toEqual([expect.stringContaining('old.tfvars:15: "lock" is commented out')]);
});

test.each([
  ['"${get_tfvars_dir()}/${find_in_parent_folders("a.tfvars", "none")}"', 'find_in_parent_folders("a.tfvars", "${get_terragrunt_dir()}/none")'],
  ['"-var-file=${get_tfvars_dir()}/${find_in_parent_folders()}"', '"-var-file=${find_in_parent_folders("terraform.tfvars")}"'],
  ['"${ get_parent_tfvars_dir() }\\\\x"', '"${get_parent_terragrunt_dir()}\\\\x"'],
  ['"$${get_env("A", "")}"', '"${"$"}${get_env("A", "")}"'],
])('the string %s', (old, expected) => {
  expect(config(`terragrunt { terraform { source = ${old} } }`)).toBe(`terraform {\n  source = ${expected}\n}\n`);
});

test.each([
  ['a = 0x1F b = 0755, c = -.5 d = 1e3 e = 123456789012345678', { a: 31, b: 493, c: -0.5, d: 1000, e: 123456789012345678n }],
  ['a = "${var.x["k"]} $${y} %{z} \\x41\\303\\251\\u00e9\\a"', { a: '${var.x["k"]} $${y} %{z} Aéé\x07' }],
  ['m "x" { a = 1 }\nm "y" { for = 2 }\nm "x" { b = 3 }\nn = 1\nn = 2', { m: { x: { a: 1, b: 3 }, y: { for: 2 } }, n: 2 }],
  ['a = [\r\n  "x"\r\n  "y", # why\r\n  <<EOF\r\n${z}\r\nEOF\r\n, {k = true}]', { a: ['x', 'y', '${z}\n', { k: true }] }],
  ['a = <<-EOF\n    x\n      y\n  EOF\nb = <<-EOF\n x\n  EOF\nc = <<EOF\nEOF', { a: '  x\n    y\n', b: ' x\n', c: '' }],
  ['l = [1]\nl = [2]\nh = <<EOF\n  x\n  EOF\n', { l: [1, 2], h: '  x\n  ' }],
  ['a /* one */ =\n# two\n1', { a: 1 }],
])('the variables %j keep their values', (old, expected) => expect(valuesOf(old)).toEqual(expected));

test.each([
  ['a = 1\nb = word', 'old.tfvars:2: expected a value, not "w".'],
  ['a = {\n b = 1\n', 'old.tfvars:3: the bracket opened on line 1 is never closed.'],
  ['a = "x\n', 'old.tfvars:1: the string is not closed.'],
  [`a = ${'['.repeat(9999)}`, 'nested too deeply'],
  ['terragrunt {\n iam_role = "${get_tfvar_dir()}" }', 'old.tfvars:2: Terragrunt had no function named get_tfvar_dir. Did you mean "get_tfvars_dir"?'],
  ['terragrunt { iam_role = "${var.role}" }', 'this never worked'],
  ['terragrunt { iam_role = "a/${find_in_parent_folders()}" }', 'no folder can come before it'],
  ['terragrunt { remote_state { config { key = "${find_in_parent_folders()}" } } }', 'could move this state'],
  ['terragrunt { include = "a" }', 'include "root" must be a block'],
])('refusal %#', (old, message) => expect(() => config(old)).toThrow(message));

test('any data keeps its value', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'é', ' ', '$', '%', '%{', '${x}', '"', '\\', '\n', '#', '}') });
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof({ maxDepth: 3 }, text, fc.integer(), fc.boolean(), fc.array(tie('data')), fc.dictionary(text, tie('data'), { noNullPrototype: true })),
  }));
  const write = (value: unknown): string =>
    Array.isArray(value) ? `[${value.map(write)}]`
    : typeof value === 'object' ? `{${Object.entries(value!).map(([key, item]) => `${JSON.stringify(key)} = ${write(item)}`)}}`
    : JSON.stringify(value);
  fc.assert(fc.property(data, (value) => void expect(valuesOf(`v = ${write(value)}`)).toEqual({ v: value })));
});

test('any text converts or is refused with its line', () => {
  const pieces = ['terragrunt {', 'terraform {', 'source', 'a', '=', '{', '}', '[', ']', ',', '"', '"x"', '${', '1', '0x', '<<E\n', 'E\n', '\n', '#c', '/*', '*/', '\\', ' '];
  const property = fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 }), (text) => {
    try {
      parseNative(config(text), 'new.hcl');
    } catch (error) {
      expect(error).toBeInstanceOf(TfoError);
      expect((error as Error).message).toMatch(/^old\.tfvars:\d+: /);
    }
  });
  fc.assert(property, { numRuns: 2000 });
});
