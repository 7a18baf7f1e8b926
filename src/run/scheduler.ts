// Runs the jobs of a DAG, each the moment its own prerequisites have finished.
import { availableParallelism } from 'node:os';

/** TF mostly waits on the network, but each process with its providers takes hundreds of megabytes. */
export function defaultParallelism(): number {
  return Math.min(16, Math.max(4, availableParallelism() * 2));
}

export interface Schedule<Job, Outcome> {
  /** Must form no cycle. Of equally urgent jobs the earlier starts first. */
  readonly jobs: readonly Job[];
  /** Jobs outside `jobs` are ignored. */
  waitsFor(job: Job): Iterable<Job>;
  readonly parallelism: number;
  /** Called exactly once for each job, with the outcomes of those it waited for. It decides whether to do any work. */
  run(job: Job, prerequisites: readonly Outcome[]): Promise<Outcome>;
}

interface Node<Job> {
  readonly job: Job;
  readonly position: number;
  readonly before: Node<Job>[];
  readonly after: Node<Job>[];
  pending: number;
  /** The length of the longest chain that waits for this job. */
  height: number;
}

/** If `run` rejects, nothing more starts, and the error is thrown once the running jobs have ended. */
export async function runSchedule<Job, Outcome>(schedule: Schedule<Job, Outcome>): Promise<Map<Job, Outcome>> {
  const ready = link(schedule).filter((node) => node.pending === 0).sort(leastUrgentFirst);
  const outcomes = new Map<Job, Outcome>();
  const errors: unknown[] = [];
  let running = 0;

  await new Promise<void>((finish) => {
    const execute = async (node: Node<Job>): Promise<void> => {
      outcomes.set(node.job, await schedule.run(node.job, node.before.map(({ job }) => outcomes.get(job)!)));
      for (const next of node.after) if (--next.pending === 0) insertSorted(ready, next);
    };
    const fill = (): void => {
      while (errors.length === 0 && running < Math.max(1, schedule.parallelism) && ready.length > 0) {
        running++;
        void execute(ready.pop()!)
          .catch((error: unknown) => errors.push(error))
          .then(() => {
            running--;
            fill();
          });
      }
      if (running === 0) finish();
    };
    fill();
  });
  if (errors.length > 0) throw errors[0];
  return outcomes;
}

function link<Job>({ jobs, waitsFor }: Pick<Schedule<Job, unknown>, 'jobs' | 'waitsFor'>): Node<Job>[] {
  const nodes = jobs.map((job, position): Node<Job> => ({ job, position, before: [], after: [], pending: 0, height: 0 }));
  const byJob = new Map(nodes.map((node) => [node.job, node]));
  for (const node of nodes) {
    for (const job of new Set(waitsFor(node.job))) {
      const earlier = byJob.get(job);
      if (!earlier) continue;
      node.before.push(earlier);
      earlier.after.push(node);
    }
  }
  // Walks back from the last jobs; the loop sees what it appends.
  for (const node of nodes) node.pending = node.after.length;
  const measured = nodes.filter((node) => node.pending === 0);
  for (const node of measured) {
    for (const earlier of node.before) {
      earlier.height = Math.max(earlier.height, node.height + 1);
      if (--earlier.pending === 0) measured.push(earlier);
    }
  }
  if (measured.length < nodes.length) throw new Error('The jobs to schedule form a cycle.');
  for (const node of nodes) node.pending = node.before.length;
  return nodes;
}

function leastUrgentFirst<Job>(a: Node<Job>, b: Node<Job>): number {
  return a.height - b.height || b.position - a.position;
}

function insertSorted<Job>(nodes: Node<Job>[], node: Node<Job>): void {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (leastUrgentFirst(nodes[middle]!, node) < 0) low = middle + 1;
    else high = middle;
  }
  nodes.splice(low, 0, node);
}
