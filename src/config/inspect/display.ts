// Values as people see them: what is sensitive masked, and what is unknown named.
import {
  formatNum,
  isMapping,
  isSequence,
  objectValue,
  stringValue,
  tupleValue,
  unmarkDeep,
  writeValue,
  type Value,
} from '../../hcl/index.js';
import { redact, redactedText } from '../../host/secrets.js';

const unknownText = '(known after apply)';

/** A value that can be written as JSON or HCL. */
export function displayable(value: Value, showSensitive: boolean): Value {
  const show = (part: Value): Value => {
    if (part.kind === 'unknown') return stringValue(unknownText);
    if (part.sensitive) return stringValue(redactedText);
    if (isSequence(part)) return tupleValue(part.items.map(show));
    if (isMapping(part)) return objectValue([...part.entries].map(([key, item]) => [key, show(item)]));
    const text = part.kind === 'string' ? part.value : part.kind === 'number' ? formatNum(part.value) : '';
    return showSensitive || redact(text) === text ? part : stringValue(redact(text));
  };
  return show(showSensitive ? unmarkDeep(value) : value);
}

export function displayText(value: Value, showSensitive: boolean): string {
  return writeValue(displayable(value, showSensitive))
    .replaceAll(`"${redactedText}"`, redactedText)
    .replaceAll(`"${unknownText}"`, unknownText);
}
