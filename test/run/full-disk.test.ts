import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { cliPath, makeRepo } from '../support/repo.js';
import { unit } from '../support/stack.js';

const inOwnMounts = ['--user', '--map-root-user', '--mount'];
const canMount = spawnSync('unshare', [...inOwnMounts, 'mount', '-t', 'tmpfs', 'none', '/mnt']).status === 0;

/** Runs a shell script in a unit whose state grows with $N. `small` is a disk of 8 MB, and `fill BYTES` leaves that much of it free. */
function withSmallDisk(script: string) {
  const repo = makeRepo({
    'live/app/terragrunt.hcl': 'terraform { source = "../m" }\ninputs = { n = get_env("N") }',
    'live/m/main.tf': 'variable "n" {}\nresource "terraform_data" "a" {\n count = var.n\n input = format("%5000s", "")\n}\noutput "n" { value = var.n }',
  });
  const prelude = `
    small="$PWD/small"; mkdir "$small"; mount -t tmpfs -o size=8m none "$small"
    tfo() { node "$CLI" "$@"; }
    fill() { head -c "$1" /dev/zero > "$small/room"; cat /dev/zero > "$small/filler" 2> /dev/null; rm "$small/room"; }
    export N=1`;
  return execFileSync('unshare', [...inOwnMounts, 'sh', '-c', `${prelude}\n${script}`], { cwd: repo.root, env: { ...repo.env, CLI: cliPath }, encoding: 'utf8', stdio: 'pipe' });
}

test('an init that was cut short does not stop the next run', async () => {
  const repo = makeRepo({
    ...unit('app', 'terraform {\n backend "local" { path = "../kept.tfstate" }\n}\nmodule "m" { source = "../m" }'),
    'm/main.tf': 'resource "terraform_data" "a" {}',
  });
  await repo.ok(['apply', '-auto-approve'], { cwd: 'app' });
  repo.write({ 'app/.terraform/terraform.tfstate': '', 'app/.terraform/modules/modules.json': '{"Modules":[{"Ke' });
  expect((await repo.ok(['plan'], { cwd: 'app' })).stdout).toContain('No changes');
});

describe.skipIf(!canMount)('a full disk', () => {
  test('under the unit costs no state and no file, and the next run works', () => {
    const printed = withSmallDisk(`
      cp -R live small; cd small/live/app; tfo apply -auto-approve >&2
      for room in 0 8192 28672; do
        echo "# $room" | tee -a ../m/main.tf >> ../../../live/m/main.tf
        fill $room; N=4 tfo apply -auto-approve >&2; echo "exit $?"; rm "$small/filler"
        tfo output -raw n; echo
      done
      N=4 tfo apply -auto-approve >&2; tfo output -raw n; echo
      diff -r -x .terragrunt-cache .. ../../../live`);
    expect(printed).toBe(`${'exit 1\n1\n'.repeat(3)}4\n`);
  });

  test("under TMPDIR does not swallow TF's output", () => {
    expect(withSmallDisk('fill 0; cd live/app; TMPDIR="$small" tfo apply -auto-approve')).toContain('Apply complete! Resources: 1 added');
  });
});
