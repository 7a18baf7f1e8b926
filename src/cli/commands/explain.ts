import { describeOutput } from '../../config/index.js';
import { displayable, displayText } from '../../config/inspect/display.js';
import { explain, type Explanation } from '../../config/inspect/explain.js';
import {
  containsSensitive,
  fromPlain,
  NULL,
  objectValue,
  toJson,
  tupleValue,
  type SourceFile,
  type SourceRange,
  type Value,
} from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { relativePosix } from '../../host/paths.js';
import { remembered } from '../../host/remembered.js';
import { defineCommand } from '../command.js';
import { displayFlags } from '../flags/display.js';
import { sessionFlags } from '../flags/run.js';
import { openInspection } from '../inspection.js';

export const command = defineCommand({
  usage: 'SETTING',
  examples: [
    ['tfo explain inputs.tags.Owner', 'Show the value, where it was set and what it overrode'],
    ['tfo explain --json remote_state.config.key', 'The same for the state key, as JSON'],
  ],
  flags: { ...displayFlags, ...sessionFlags },
  async run(invocation) {
    const { flags, args, workingDir, print } = invocation;
    const [setting] = args;
    if (setting === undefined || args.length > 1) throw new TfoError('explain takes one setting, such as inputs.tags.Owner or local.name.');
    const inspection = openInspection(invocation, { command: flags.command ?? 'plan' });
    const explanation = await explain(await inspection.evaluation(inspection.configPath, { markSecrets: true }), setting);
    const view: View = { setting, workingDir, showSensitive: flags['show-sensitive'] ?? false };
    print(`${flags.json ? asJson(explanation, view) : asText(explanation, view)}\n`);
  },
});

interface View {
  readonly setting: string;
  readonly workingDir: string;
  readonly showSensitive: boolean;
}

function placeOf({ file, start }: SourceRange, { workingDir }: View): { file: string; line: number } {
  return { file: relativePosix(workingDir, file.path), line: lineAt(file, start) };
}

const lineEnds = new Map<SourceFile, number[]>();

// A value may rest on thousands of locals in one file, so the file is scanned once.
function lineAt(file: SourceFile, offset: number): number {
  const ends = remembered(lineEnds, file, () => [...file.text.matchAll(/\n/g)].map(({ index }) => index));
  let [low, high] = [0, ends.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ends[middle]! < offset) low = middle + 1;
    else high = middle;
  }
  return low + 1;
}

function asText({ value, setAt, weaker, names, files, variables, outputs }: Explanation, view: View): string {
  const place = (range: SourceRange): string => Object.values(placeOf(range, view)).join(':');
  const indent = ' '.repeat(14);
  const shown = (part: Value): string => displayText(part, view.showSensitive).replaceAll('\n', `\n${indent}`);
  const rows = (title: string, lines: readonly string[]): string[] =>
    lines.map((line, index) => `${(index === 0 ? `  ${title}` : '').padEnd(indent.length)}${line}`);
  const others = (merged: boolean): string[] =>
    weaker.filter((entry) => entry.merged === merged).map((entry) => `${place(entry.range)}  ${shown(entry.value)}`);
  return [
    value
      ? `${view.setting} = ${displayText(value, view.showSensitive)}`
      : `${view.setting} is not set: a stronger definition replaces the whole map that held it.`,
    ...rows('set at', setAt ? [place(setAt)] : []),
    ...rows('merged with', others(true)),
    ...rows(value ? 'overrides' : 'dropped', others(false)),
    ...rows(
      'uses',
      names.map(({ name, range }) => `${name}  ${place(range)}`),
    ),
    ...rows(
      'files',
      files.map((path) => relativePosix(view.workingDir, path)),
    ),
    ...rows('variables', variables),
    ...rows(
      'outputs',
      outputs.map(
        (output) => `${describeOutput(output)}  ${relativePosix(view.workingDir, output.configPath)}${output.mocked ? '  (mock)' : ''}`,
      ),
    ),
  ].join('\n');
}

function asJson({ value, setAt, weaker, names, files, variables, outputs }: Explanation, view: View): string {
  const withValue = (data: object, part: Value | undefined): Value => {
    const plain = fromPlain(data);
    return objectValue([...(plain.kind === 'object' ? plain.entries : []), ['value', part ? displayable(part, view.showSensitive) : NULL]]);
  };
  const others = (merged: boolean): Value =>
    tupleValue(weaker.filter((entry) => entry.merged === merged).map((entry) => withValue(placeOf(entry.range, view), entry.value)));
  const facts = withValue(
    {
      setting: view.setting,
      set: value !== undefined,
      sensitive: value !== undefined && containsSensitive(value),
      set_at: setAt ? placeOf(setAt, view) : null,
      uses: names.map(({ name, range }) => ({ name, ...placeOf(range, view) })),
      files: files.map((path) => relativePosix(view.workingDir, path)),
      variables,
      outputs: outputs.map(({ label, name, configPath, mocked }) => ({
        dependency: label,
        name,
        config: relativePosix(view.workingDir, configPath),
        mock: mocked,
      })),
    },
    value,
  );
  return toJson(
    objectValue([...(facts.kind === 'object' ? facts.entries : []), ['overrides', others(false)], ['merged_with', others(true)]]),
    { indent: '  ' },
  );
}
