import { TfoError } from '../../host/errors.js';
import { execInUnit } from '../../run/exec.js';
import { runAlone } from '../../run/run-one.js';
import { defineCommand } from '../command.js';
import { reportFlags } from '../flags/report.js';
import { sessionFlags } from '../flags/run.js';
import { defineFlags } from '../flags/spec.js';
import { openReporter } from '../reporter.js';
import { unitFor } from '../run-single.js';
import { openSession } from '../session.js';
import { listenForSignals } from '../signals.js';

export const command = defineCommand({
  usage: '-- PROGRAM [arguments]',
  examples: [['tfo exec -- env', "Show the unit's inputs as TF gets them"]],
  flags: defineFlags({
    'in-download-dir': { type: 'boolean', describe: "Run where TF runs instead of in the unit's folder" },
    ...sessionFlags,
    ...reportFlags,
  }),
  async run(invocation) {
    const [program, ...args] = [...invocation.args, ...invocation.rest];
    if (program === undefined) throw new TfoError('Name the program to run, as in "tfo exec -- env".');
    const session = openSession(invocation, { command: 'exec', listener: openReporter(invocation), interrupts: listenForSignals(invocation.log) });
    const unit = await unitFor(invocation, session);
    const request = { program, args, inWorkingDir: invocation.flags['in-download-dir'] };
    return (await runAlone(session, unit, { name: program, args }, () => execInUnit(session, unit, request))).exitCode;
  },
});
