import { formats } from '../../src/auth/sops/formats.js';
import { parseNative } from '../../src/hcl/index.js';
import { convertConfig } from '../../src/migrate/convert.js';
import { parseHcl1 } from '../../src/migrate/hcl1-parser.js';
import type { Target } from './fuzzer.js';

export const fileTargets: Record<string, Target> = {
  hcl1: {
    seeds: [
      '# c\nterragrunt = {\n  include = { path = "${find_in_parent_folders("a", "b")}" } // d\n  lock { a = <<E\nx\nE\n }\n}\nm "k" { a.b = 0x1F, l = [1.5, /* e */ "\\x41"] }\n',
      'terragrunt { terraform { extra_arguments "v" {\n commands = ["${get_terraform_commands_that_need_vars()}", # f\n"x"]\n} } }\nh = <<-E\n  ${x}\n  E\n',
    ],
    words: ['{', '}', '[', ']', '=', ',', '"', '${', '%{', '<<E\n', '\nE\n', '#', '/*', '*/', 'for', 'true', '.', '${get_tfvars_dir()}/', 'remote_state {'],
    check(input) {
      const file = parseHcl1(input, 'old.tfvars');
      try {
        parseNative(convertConfig(file, true, { path: 'old.tfvars', note: () => {} }), 'new.hcl');
      } catch (error) {
        // A diagnostic is about the text that tfo wrote, not about the user's.
        throw 'diagnostic' in (error as Error) ? new Error(`wrote bad HCL: ${(error as Error).message}`) : error;
      }
    },
  },
  sops: {
    seeds: ['# c\nA=b\\nc\nsops_mac=x\n', 'a = b\n; c\n[s]\n`k=` = """x\ny"""\n[sops]\nmac = x\n', '# c\na: [1, 2.5, {b: "c"}]\nsops:\n  mac: x\n---\nd: 2024-01-02\n'],
    words: ['=', ':', '[', ']', '{', '}', '"""', '`', ';', '#', '- ', '&a ', '*a', '!!binary ', '.inf', 'sops'],
    check(input) {
      const format = [formats.dotenv, formats.ini, formats.yaml][input.length % 3];
      format.write(format.read(input, 'secrets').documents);
    },
  },
};
