// V8's defaults suit a server that runs the same code for hours. A changed flag makes Node's own modules slower to load,
// so each is set only when there is enough work to pay for that.
let allowed = false;

/** Only the CLI calls this: a library must leave its host's settings alone. */
export function allowEngineTuning(): void {
  allowed = true;
}

/** Evaluating configs is over before inlining pays. Its garbage dies young, and a small nursery stays in the processor's cache. */
export function expectBulkWork(unitCount: number): void {
  if (unitCount >= 200) setFlags('--no-turbo-inlining', '--semi-space-growth-factor=1');
}

/** Between processes tfo works in short bursts, and optimising those takes more from TF's cores than it saves. */
export function expectManyProcesses(unitCount: number): void {
  if (unitCount >= 10) setFlags('--no-turbofan', '--no-opt', '--semi-space-growth-factor=1');
}

function setFlags(...flags: string[]): void {
  for (const flag of allowed ? flags : []) process.getBuiltinModule('node:v8').setFlagsFromString(flag);
}
