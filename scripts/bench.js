// Measures tfo beside a Terragrunt binary and beside bare TF. docs/performance.md explains the method.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { compete, runOnce } from './bench/measure.js';
import { writeRepository } from './bench/repository.js';
import { rowsFor } from './bench/rows.js';

const text = { type: 'string' };
const { values: options } = parseArgs({ options: { peer: text, tf: { ...text, default: 'terraform' }, only: text, runs: { ...text, default: '5' } } });
const tf = /[\\/]/.test(options.tf) ? resolve(options.tf) : options.tf;
const tools = { tfo: [process.execPath, fileURLToPath(new URL('../dist/tfo.cjs', import.meta.url))], ...(options.peer && { peer: [resolve(options.peer)] }) };
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'tfo-bench-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const env = { PATH: process.env.PATH, HOME: scratch, TG_TF_PATH: tf, NO_COLOR: '1', CHECKPOINT_DISABLE: '1', AWS_EC2_METADATA_DISABLED: 'true' };

const has = (name) => existsSync(join(scratch, name));
const rows = rowsFor({
  tools, tf, scratch, has,
  repository: (name, units) => (has(name) ? join(scratch, name) : writeRepository(join(scratch, name), units)),
  async run(command, cwd = scratch, answerOf = undefined) {
    const result = await runOnce(command, { cwd, env, scratch, discard: !answerOf });
    return { ...result, answer: answerOf?.(result.stdout) };
  },
});
const chosen = options.only?.split(',') ?? Object.keys(rows);
const unknown = chosen.find((name) => !Object.hasOwn(rows, name));
if (unknown) throw new Error(`There is no row "${unknown}". Choose from: ${Object.keys(rows).join(', ')}`);

const versionOf = ([program, ...args]) => execFileSync(program, [...args, '--version'], { env, encoding: 'utf8' }).split('\n')[0];
console.log([...Object.values(tools), [tf]].map(versionOf).concat(`Node ${process.version}`).join(', '));
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform}\n`);
console.log('| Work | Terragrunt | tfo | Floor | Faster by | tfo / floor |\n| --- | --: | --: | --: | --: | --: |');

const cell = (result) => (result ? `${result.seconds.toPrecision(3)} s${result.megabytes && result.seconds > 0.1 ? `, ${Math.round(result.megabytes)} MB` : ''}` : '');
const ratio = (a, b) => (a && b ? `${(a.seconds / b.seconds).toPrecision(3)}×` : '');
for (const name of chosen) {
  const [title, prepare, repeats = 1] = rows[name];
  const { tfo, peer, floor } = await compete(await prepare(), Math.ceil(Number(options.runs) * repeats));
  console.log(`| ${title} | ${cell(peer)} | ${cell(tfo)} | ${cell(floor && { seconds: floor.seconds })} | ${ratio(peer, tfo)} | ${ratio(tfo, floor)} |`);
}
