// What is measured. Each row gives its contenders: tfo, the peer, and the floor, which is the same work with no orchestrator.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serviceUnit } from './repository.js';

const twoAtOnce = ['--parallelism', '2', '--non-interactive'];
const jsonLines = (text) => text.trim().split('\n').map((line) => JSON.parse(line));
const sortedKeys = (value) => JSON.stringify(value, (_, item) => (item?.constructor === Object ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item));
const countOf = (phrase) => (text) => text.split(phrase).length - 1;
const graphOf = (text) => JSON.parse(text).map(({ path, dependencies = [] }) => `${path}: ${dependencies.sort()}`).sort();

export function rowsFor(bench) {
  const { tools, run, repository } = bench;
  const each = (make) => Object.fromEntries(Object.keys(tools).map((tool) => [tool, make(tool)]));
  const reading = (units, args, answerOf) => async () => {
    const cwd = repository(`read-${units}`, units);
    return each((tool) => () => run([...tools[tool], ...args], cwd, answerOf));
  };
  const applyAll = (tool, cwd) => run([...tools[tool], 'run', '--all', ...twoAtOnce, '--', 'apply'], cwd, countOf('Apply complete! Resources: 1 added'));
  // Each tool has its own copy, or each would find the other's traces in the cache.
  const applied = async () => {
    for (const tool of Object.keys(tools)) if (!bench.has(`applied-${tool}`)) await applyAll(tool, repository(`applied-${tool}`, 100));
    return each((tool) => repository(`applied-${tool}`, 100));
  };
  const noInit = (tool) => (tool === 'peer' ? ['--no-auto-init'] : []);

  return {
    version: ['`--version`', async () => ({ ...each((tool) => () => run([...tools[tool], '--version'])), floor: () => run([process.execPath, '-e', '']) }), 8],
    find: ['`find`, 1,000 units', reading(1000, ['find'], (text) => text.trim().split('\n').sort()), 4],
    graph: ['`find --dependencies --dag --json`, 1,000 units', reading(1000, ['find', '--dependencies', '--dag', '--json'], graphOf)],
    'large-graph': ['the same, 10,000 units', reading(10_000, ['find', '--dependencies', '--dag', '--json'], graphOf)],
    validate: ['`hcl validate`, 1,000 units', reading(1000, ['hcl', 'validate'], () => 'valid')],
    render: [
      '`render --all --json`, 1,000 units, no state',
      reading(1000, ['render', '--all', '--json'], (text) => jsonLines(text).map(({ inputs, remote_state: state }) => sortedKeys([inputs, state.config])).sort()),
    ],
    'plan-all': ['`run --all plan`, 100 applied units', async () => {
      const dirs = await applied();
      const floor = await floorCommand(bench, dirs.tfo, ['plan']);
      const planAll = (tool) => () => run([...tools[tool], 'run', '--all', ...twoAtOnce, ...noInit(tool), '--', 'plan'], dirs[tool], countOf('No changes.'));
      return { ...each(planAll), floor: () => run(floor.command, dirs.tfo, countOf('No changes.')) };
    }],
    'apply-all': ['first `run --all apply`, 100 units', async () => {
      const dir = repository('floor', 100);
      await applyAll('tfo', dir);
      const floor = await floorCommand(bench, dir, ['init', 'apply -auto-approve']);
      const fromNothing = () => {
        for (const path of [join(dir, '.state'), ...floor.workingDirs.map((workingDir) => join(workingDir, '.terraform'))]) rmSync(path, { recursive: true, force: true });
        return run(floor.command, dir, countOf('Apply complete! Resources: 1 added'));
      };
      let round = 0;
      return { ...each((tool) => () => applyAll(tool, repository(`fresh-${round++}`, 100))), floor: fromNothing };
    }],
    plan: ['`plan` in one unit with five dependencies', async () => {
      const dirs = await applied();
      const { scripts } = await floorCommand(bench, dirs.tfo, ['plan']);
      const plan = (tool) => () => run([...tools[tool], 'plan', ...noInit(tool)], join(dirs[tool], serviceUnit), countOf('No changes.'));
      return { ...each(plan), floor: () => run(['sh', scripts.get(serviceUnit)], dirs.tfo, countOf('No changes.')) };
    }, 4],
    stream: ['`run --all validate`, a hook prints 500 MB', async () => {
      const dir = join(bench.scratch, 'stream');
      mkdirSync(dir);
      writeFileSync(join(dir, 'main.tf'), '');
      const flood = `yes ${'x'.repeat(199)} | head -c 500000000`;
      writeFileSync(join(dir, 'terragrunt.hcl'), `terraform {\n before_hook "flood" {\n commands = ["validate"]\n execute = ["sh", "-c", "${flood}"]\n }\n}\n`);
      return { tfo: () => run([...tools.tfo, 'run', '--all', 'validate'], dir) };
    }, 0.2],
  };
}

/** A script for each unit that runs TF in its prepared folder with its inputs, and the command that runs them two at a time. */
async function floorCommand({ tools, run, tf, scratch }, root, commands) {
  const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const { answer: configs } = await run([...tools.tfo, 'render', '--all', '--json'], root, jsonLines);
  const folder = join(scratch, `floor-${commands.length}`);
  mkdirSync(folder, { recursive: true });
  const [scripts, workingDirs] = [new Map(), []];
  for (const [index, { inputs }] of configs.entries()) {
    const workingDir = workingDirOf(join(root, inputs.tags.Path, '.terragrunt-cache'));
    const exports = Object.entries(inputs).map(([name, value]) => `export TF_VAR_${name}=${quote(typeof value === 'string' ? value : JSON.stringify(value))}`);
    const steps = commands.map((command, step) => `${step === commands.length - 1 ? 'exec ' : ''}${quote(tf)} ${command} -no-color -input=false`);
    scripts.set(inputs.tags.Path, join(folder, `${index}.sh`));
    workingDirs.push(workingDir);
    writeFileSync(join(folder, `${index}.sh`), ['set -e', `cd ${quote(workingDir)}`, ...exports, ...steps].join('\n'));
  }
  return { scripts, workingDirs, command: ['sh', '-c', `cd ${quote(folder)} && ls | xargs -n 1 -P 2 sh`] };
}

function workingDirOf(cacheDir) {
  return join(cacheDir, dirname(readdirSync(cacheDir, { recursive: true }).find((path) => path.endsWith('main.tf'))));
}
