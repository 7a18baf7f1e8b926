// `get_working_dir`
import { basename } from 'node:path';
import { UNKNOWN, type CallContext, type Value } from '../../hcl/index.js';
import { toPosix } from '../../host/paths.js';
import { cacheLayout } from '../../source/layout.js';
import { overrideSource } from '../../source/override.js';
import { Pending } from '../cells.js';
import { decodePlace } from '../decode.js';
import { Evaluation } from '../evaluation.js';
import { settingsSpec, terraformSpec } from '../schema.js';
import { fieldValue } from '../sections.js';
import { stackFileName } from '../stack/names.js';
import { runOf, unitOf } from './caller.js';

export function workingDir(context: CallContext): string | Value {
  const unit = unitOf(context);
  const evaluation = runOf(context);
  const { workspace, options, machine } = evaluation;
  if (basename(unit.configPath) === stackFileName) return toPosix(unit.dir);
  const written = fieldValue(unit.sections(terraformSpec)[0], 'source');
  const chosenDir = fieldValue(unit.sections(settingsSpec)[0], 'download_dir');
  if (written.kind === 'unknown' || chosenDir.kind === 'unknown') return UNKNOWN;

  const { workingDirOf } = options;
  if (workingDirOf && unit === evaluation.unit && options.outputs) {
    // The backend has a say in the place and may itself call this function, so it is evaluated apart, with the default below.
    const apart = new Evaluation(workspace, unit.configPath, { ...options, workingDirOf: undefined });
    return toPosix(machine.once(() => new Pending(apart.run(() => decodePlace(apart.unit)).then(workingDirOf))).get());
  }
  const source = overrideSource(written.kind === 'string' ? written.value : undefined, workspace.options);
  const downloadDir = workspace.options.downloadDir ?? (chosenDir.kind === 'string' ? chosenDir.value : undefined);
  return toPosix(source ? cacheLayout({ unitDir: unit.dir, source, downloadDir }).workingDir : unit.dir);
}
