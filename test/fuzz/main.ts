import { fuzz } from './fuzzer.js';
import { targets } from './targets.js';

/** Fuzzes the named targets, or all, prints a line for each and one for each fault, and returns the exit code. */
export function main(names: string[], { seconds, seed }: { seconds: number; seed: number }) {
  if (names.some((name) => !Object.hasOwn(targets, name)) || !(seconds > 0) || !Number.isInteger(seed)) {
    console.error(`Usage: npm run fuzz -- [--seconds N] [--seed N] [${Object.keys(targets).join('|')}]...`);
    return 2;
  }
  let failed = false;
  for (const name of names.length > 0 ? names : Object.keys(targets)) {
    const { inputs, accepted, faults } = fuzz(targets[name]!, { seed, seconds });
    console.log(`${name}: ${inputs} inputs, ${accepted} accepted, ${faults.length} faults (seed ${seed})`);
    for (const { input, problem } of faults) console.log(`  ${JSON.stringify(input)}\n    ${problem}`);
    failed ||= faults.length > 0;
  }
  return failed ? 1 : 0;
}
