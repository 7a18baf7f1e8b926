// A unit's evaluated configuration as text.
import { containsUnknown, isMapping, isSequence, objectValue, stringValue, toJson, tupleValue, type Value } from '../../hcl/index.js';
import { Cell } from '../cells.js';
import { unitValue } from '../config-value.js';
import { describeOutput } from '../errors.js';
import type { Evaluation } from '../evaluation.js';
import { evaluateUnit } from '../resolve.js';
import { cellsBehind, outputsOf } from '../trace.js';
import { unitAsHcl } from './render-hcl.js';
import { withMetadata } from './render-metadata.js';
import { checkSettings } from './validate.js';

export type RenderFormat = 'hcl' | 'json' | 'json-with-metadata';

export interface Rendered {
  readonly text: string;
  /** The outputs that are not there yet. What rests on them is shown as "". */
  readonly missingOutputs: readonly string[];
}

export async function renderUnit(evaluation: Evaluation, format: RenderFormat): Promise<Rendered> {
  await evaluateUnit(evaluation);
  const { unit } = evaluation;
  const root = new Cell(() => {
    checkSettings(unit);
    const value = unitValue(unit);
    const text =
      format === 'hcl'
        ? unitAsHcl(unit, blankUnknowns)
        : `${toJson(blankUnknowns(format === 'json' ? value : withMetadata(unit, value)), { escapeHtml: true })}\n`;
    return { text, complete: !containsUnknown(value) };
  });
  const { text, complete } = await evaluation.machine.run(root);
  return {
    text,
    missingOutputs: complete
      ? []
      : outputsOf(cellsBehind(root))
          .filter(({ value }) => containsUnknown(value))
          .map(describeOutput),
  };
}

function blankUnknowns(value: Value): Value {
  if (!containsUnknown(value)) return value;
  if (isSequence(value)) return tupleValue(value.items.map(blankUnknowns));
  return isMapping(value) ? objectValue([...value.entries].map(([key, item]) => [key, blankUnknowns(item)])) : stringValue('');
}
