const manyUnits = 200;
let allowed = false;

/** Lets `expectBulkWork` change V8's settings. Only the CLI calls this: a library must leave its host's alone. */
export function allowEngineTuning(): void {
  allowed = true;
}

/**
 * Evaluating configs is over before V8's inlining pays, and compiling it takes a core from the work.
 * Its garbage dies young, and a small nursery stays in the processor's cache.
 * A changed flag makes Node's own modules slower to load, so a small run is left as it is.
 */
export function expectBulkWork(unitCount: number): void {
  if (!allowed || unitCount < manyUnits) return;
  allowed = false;
  for (const flag of ['--no-turbo-inlining', '--semi-space-growth-factor=1']) process.getBuiltinModule('node:v8').setFlagsFromString(flag);
}
