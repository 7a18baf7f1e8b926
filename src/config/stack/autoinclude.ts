// Writes the file for an `autoinclude` block: its body, with everything that the stack file knows filled in.
import { isAbsolute } from 'node:path';
import {
  bodyContent, containsSensitive, diagnosticError, stringValue, writeBody,
  type Attribute, type Block, type BodyItem, type NativeBody, type Scope,
} from '../../hcl/index.js';
import { relativePosix } from '../../host/paths.js';
import type { GeneratedFile } from './decode.js';
import { memberBlocks, type StackMember } from './members.js';
import { autoincludeHeader } from './names.js';
import { partiallyEvaluate, type PartialContext } from './partial-evaluation.js';
import { textSetting } from './settings.js';

const refusals = new Map([
  ['locals', 'Declare locals at the top of the stack file; the autoinclude block can use them.'],
  ['autoinclude', 'An autoinclude block cannot hold another.'],
]);

export function autoincludeFile(block: Block, member: StackMember, scope: Scope): GeneratedFile {
  const body = nativeBody(block);
  for (const inner of body.blocks) {
    const refusal = member.kind === 'stack' && inner.type === 'dependency'
      ? 'A stack has no dependencies. Declare this in the autoinclude block of the unit that needs it.'
      : refusals.get(inner.type);
    if (refusal) throw diagnosticError(`Unexpected ${inner.type} block in autoinclude`, refusal, inner);
  }
  if (member.kind === 'stack') bodyContent(body, memberBlocks);
  let sensitive = false;
  const context: PartialContext = {
    scope,
    // Members that a nested stack declares are known only there.
    required: member.kind === 'unit' ? ['local', 'values', 'unit', 'stack'] : ['local', 'values'],
    onValue: (value) => (sensitive ||= containsSensitive(value)),
  };
  const dependencies = body.blocks.filter(({ type }) => type === 'dependency');
  const items = [
    ...dependencies.flatMap((dependency, index) => [dependencyItem(dependency, dependencies.slice(0, index), member.dir, context), '']),
    ...attributeItems(body.attributes.values(), context),
    ...body.blocks.filter(({ type }) => type !== 'dependency').map((inner) => blockItem(inner, context)),
  ];
  return { text: writeBody([autoincludeHeader, ...items]), sensitive };
}

function dependencyItem(block: Block, earlier: readonly Block[], unitDir: string, context: PartialContext): BodyItem {
  const { labels, type } = block;
  const { attributes, blocks } = nativeBody(block);
  const configPath = attributes.get('config_path');
  if (labels.length !== 1 || !configPath) throw diagnosticError('Invalid dependency block', 'A dependency needs one label and a config_path.', block);
  if (earlier.some((other) => other.labels[0] === labels[0])) {
    throw diagnosticError('Duplicate dependency block', `This autoinclude block already has a dependency "${labels[0]}".`, block);
  }
  const path = textSetting(configPath, context.scope);
  const body = [
    { name: configPath.name, value: stringValue(isAbsolute(path) ? relativePosix(unitDir, path) : path) },
    ...attributeItems([...attributes.values()].filter((attribute) => attribute !== configPath), context),
    ...blocks.map((inner) => blockItem(inner, context)),
  ];
  return { type, labels, body };
}

function blockItem(block: Block, context: PartialContext): BodyItem {
  const { attributes, blocks } = nativeBody(block);
  const body = [...attributeItems(attributes.values(), context), ...blocks.map((inner) => blockItem(inner, context))];
  return { type: block.type, labels: block.labels, body };
}

function attributeItems(attributes: Iterable<Attribute>, context: PartialContext): BodyItem[] {
  return [...attributes].map(({ name, expression }) => ({ name, source: partiallyEvaluate(expression, context) }));
}

function nativeBody(block: Block): NativeBody {
  if (block.body.kind === 'native') return block.body;
  throw diagnosticError('Unsupported autoinclude block', 'autoinclude needs native syntax; it cannot be written in JSON.', block);
}
