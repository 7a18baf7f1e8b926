// Times commands, in turn, and watches their memory.
import { spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// A contender that takes this long in all is not repeated: its spread is small beside its time.
const patienceSeconds = 60;

/** Output goes to files, so that reading it costs the command nothing. Memory is the process's own, without TF's, and only on Linux. */
export function runOnce([program, ...args], { cwd, env, scratch, discard }) {
  const paths = ['stdout', 'stderr'].map((name) => join(scratch, name));
  const fds = [discard ? 'ignore' : openSync(paths[0], 'w'), openSync(paths[1], 'w')];
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const child = spawn(program, args, { cwd, env, stdio: ['ignore', ...fds] });
    let megabytes;
    const watcher = setInterval(() => (megabytes = peakOf(child.pid) ?? megabytes), 50);
    child.on('error', reject).on('exit', (code) => {
      const seconds = (performance.now() - start) / 1000;
      clearInterval(watcher);
      for (const fd of fds) if (fd !== 'ignore') closeSync(fd);
      if (code !== 0) reject(new Error(`${program} ${args.join(' ')} exited with ${code}:\n${readFileSync(paths[1], 'utf8').slice(-2000)}`));
      else resolve({ seconds, megabytes, stdout: discard ? '' : readFileSync(paths[0], 'utf8') });
    });
  });
}

/** Each contender is a function that runs once. They take turns, so a slow minute hits them alike, and all answers must be equal. */
export async function compete(contenders, runs) {
  const samples = new Map(Object.entries(contenders).flatMap(([name, run]) => (run ? [[name, []]] : [])));
  const answers = new Map();
  for (let round = 0; round < runs; round++) {
    for (const [name, taken] of samples) {
      if (taken.reduce((sum, { seconds }) => sum + seconds, 0) > patienceSeconds) continue;
      const { seconds, megabytes, answer } = await contenders[name]();
      taken.push({ seconds, megabytes });
      if (answer !== undefined) answers.set(JSON.stringify(answer), name);
    }
  }
  if (answers.size > 1) throw new Error(`The answers differ:\n${[...answers].map(([answer, name]) => `${name}: ${answer.slice(0, 600)}`).join('\n')}`);
  const summarise = (taken) => ({ runs: taken.length, seconds: median(taken.map(({ seconds }) => seconds)), megabytes: median(taken.flatMap(({ megabytes }) => megabytes ?? [])) });
  return Object.fromEntries([...samples].map(([name, taken]) => [name, summarise(taken)]));
}

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return sorted.length === 0 ? undefined : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function peakOf(pid) {
  try {
    const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return kilobytes && Number(kilobytes) / 1024;
  } catch {
    return undefined;
  }
}
