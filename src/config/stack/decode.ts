import {
  containsSensitive, containsUnknown, diagnosticError, evaluate, isMapping, ValueError, writeBody,
  type Attribute, type Scope, type SourceRange,
} from '../../hcl/index.js';
import { autoincludeFile } from './autoinclude.js';
import { stackMembers, withMemberPaths, type StackMember } from './members.js';
import { autoincludeFileNames, valuesFileName, valuesHeader } from './names.js';
import { flagSetting, textSetting } from './settings.js';

export interface StackComponent extends StackMember {
  readonly source: string;
  readonly sourceRange: SourceRange;
  /** Whether the source must hold a config file. */
  readonly validate: boolean;
  /** The values and autoinclude files to write beside the copy of the source, by name. */
  readonly files: ReadonlyMap<string, GeneratedFile>;
}

export interface GeneratedFile {
  readonly text: string;
  readonly sensitive: boolean;
}

/** `fileScope` gives the functions, `local` and `values` of the file at `path`. */
export function decodeStack(path: string, fileScope: Scope): StackComponent[] {
  const members = stackMembers(path, fileScope);
  if (members.length === 0) throw diagnosticError('Empty stack', `${path} must declare at least one unit or stack.`);
  const scope = withMemberPaths(fileScope, members);
  return members.map((member) => {
    const { attributes, blocks: [autoinclude, second] } = member.content;
    if (second) throw diagnosticError('Duplicate autoinclude block', `A ${member.kind} may have only one autoinclude block.`, second);
    const source = attributes.get('source')!;
    const files = new Map<string, GeneratedFile>();
    const values = valuesFile(attributes.get('values'), scope);
    if (values) files.set(valuesFileName, values);
    if (autoinclude) files.set(autoincludeFileNames[member.kind], autoincludeFile(autoinclude, member, scope));
    const validate = !flagSetting(attributes.get('no_validation'), scope) && !member.besideStackFile;
    return { ...member, source: textSetting(source, scope), sourceRange: source.expression, validate, files };
  });
}

function valuesFile(attribute: Attribute | undefined, scope: Scope): GeneratedFile | undefined {
  const values = attribute && evaluate(attribute.expression, scope);
  if (!values || values.kind === 'null') return undefined;
  const invalid = (detail: string): Error => diagnosticError('Invalid values', detail, attribute.expression);
  if (containsUnknown(values)) throw invalid("The values must be known when the stack is generated. To pass a dependency's outputs, use an autoinclude block.");
  if (!isMapping(values)) throw invalid(`values must be an object or a map, not a ${values.kind}.`);
  try {
    return { text: writeBody([valuesHeader, ...[...values.entries].map(([name, value]) => ({ name, value }))]), sensitive: containsSensitive(values) };
  } catch (error) {
    throw error instanceof ValueError ? invalid(`They cannot be written to ${valuesFileName}: ${error.message}.`) : error;
  }
}
