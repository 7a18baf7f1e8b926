import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interrupts } from '../../src/host/interrupts.js';
import { silentLogger } from '../../src/host/logger.js';
import { runQueue } from '../../src/run/queue.js';
import { runSchedule } from '../../src/run/scheduler.js';

/** For each job, the earlier jobs that it waits for. */
const dags = fc.array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 25 }).map((rows) => rows.map((picks, job) => (job === 0 ? [] : picks.map((pick) => pick % job))));

test('every job runs once, after its prerequisites, and no slot idles while a job is ready', async () => {
  await fc.assert(
    fc.asyncProperty(dags, fc.integer({ min: 1, max: 5 }), fc.infiniteStream(fc.nat()), async (dag, parallelism, choices) => {
      const [running, done] = [new Map<number, () => void>(), new Set<number>()];
      const run = (job: number) => {
        expect(dag[job].every((other) => done.has(other)) && !done.has(job) && !running.has(job)).toBe(true);
        return new Promise<void>((resolve) => running.set(job, resolve));
      };
      const finished = runSchedule({ jobs: [...dag.keys()], waitsFor: (job) => dag[job], parallelism, run });
      while (done.size < dag.length) {
        await new Promise(setImmediate);
        const ready = [...dag.keys()].filter((job) => !done.has(job) && dag[job].every((other) => done.has(other)));
        expect(running.size).toBe(Math.min(parallelism, ready.length));
        const [job, finish] = [...running][choices.next().value % running.size];
        running.delete(job);
        done.add(job);
        finish();
      }
      expect((await finished).size).toBe(dag.length);
    }),
    { numRuns: 60 },
  );
});

test('the longest chain starts first', async () => {
  const started: string[] = [];
  const waits: Record<string, string[]> = { lone: [], head: [], middle: ['head'], tail: ['middle'] };
  await runSchedule({ jobs: Object.keys(waits), waitsFor: (job) => waits[job], parallelism: 1, run: async (job) => started.push(job) });
  expect(started).toEqual(['head', 'middle', 'lone', 'tail']);
});

test('a chain of 10,000 jobs runs in order', async () => {
  const jobs = [...Array(10_000).keys()];
  const depths = await runSchedule<number, number>({ jobs, waitsFor: (job) => [job - 1], parallelism: 4, run: async (_, [depth = 0]) => depth + 1 });
  expect(depths.get(9999)).toBe(10_000);
});

test('a failure skips exactly its dependents, also through units that are not in the run', async () => {
  await fc.assert(
    fc.asyncProperty(dags, fc.func(fc.constantFrom('ok', 'ok', 'fails', 'absent')), async (dag, kindOf) => {
      const tainted: boolean[] = [];
      const blocked = dag.map((before, job) => {
        const held = before.some((other) => tainted[other]);
        tainted[job] = held || kindOf(job) === 'fails';
        return held;
      });
      const jobs = [...dag.keys()].filter((job) => kindOf(job) !== 'absent');
      const results = await runQueue({
        workingDir: '/', command: 'apply', args: [], single: false, parallelism: 3,
        units: jobs.map((job) => ({ dir: `${job}`, name: `${job}`, dependencies: [] })),
        order: new Map(dag.map((before, job) => [`${job}`, before.map(String)])),
        interrupts: new Interrupts(), listener: () => {}, loggerFor: () => silentLogger,
        work: async ({ dir }) => (kindOf(Number(dir)) === 'fails' ? Promise.reject(new Error('no')) : {}),
      });
      expect(results.map(({ status }) => status)).toEqual(jobs.map((job) => (blocked[job] ? 'skipped' : kindOf(job) === 'fails' ? 'failed' : 'succeeded')));
    }),
  );
});
