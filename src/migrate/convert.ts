// Converts the text of one old file.
import { formatHcl, isIdentifier, quoteString } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { configDialect, type Setting } from './functions.js';
import type { Body, Item } from './hcl1-tree.js';
import { attribute, braces, commentLines, mergeRepeated, plainData, trimBlankLines, withComments, writeNode } from './write-values.js';

/** What old Terragrunt read in a block. HCL 2 tells blocks from attributes, which HCL 1 did not. */
interface Schema {
  readonly attributes: readonly string[];
  readonly blocks?: ReadonlyMap<string, Schema>;
  readonly labelled?: boolean;
  readonly setting?: Setting;
}

const hook: Schema = { labelled: true, attributes: ['commands', 'execute', 'run_on_error'] };
const extraArguments: Schema = {
  labelled: true,
  attributes: ['commands', 'arguments', 'required_var_files', 'optional_var_files', 'env_vars'],
};
const rootSchema: Schema = {
  attributes: ['prevent_destroy', 'skip', 'iam_role'],
  blocks: new Map([
    ['include', { attributes: ['path'], setting: 'include' }],
    ['remote_state', { attributes: ['backend', 'config'], setting: 'remote_state' }],
    ['dependencies', { attributes: ['paths'] }],
    [
      'terraform',
      {
        attributes: ['source'],
        blocks: new Map([
          ['extra_arguments', extraArguments],
          ['before_hook', hook],
          ['after_hook', hook],
        ]),
      },
    ],
  ]),
};

export interface Conversion {
  readonly path: string;
  /** Tells the user what needs a look. */
  note(message: string): void;
}

/** The new config for a file that holds a `terragrunt` block. Its other items become `inputs`, or are left out. */
export function convertConfig(file: Body, withInputs: boolean, conversion: Conversion): string {
  const { items } = mergeRepeated(file);
  const variables = items.filter((item) => !isConfigBlock(item));
  const sections = items.map((item) => {
    if (isConfigBlock(item)) {
      const inside = blockLines(item.value, rootSchema, conversion).join('') + commentLines(item.value.closing);
      return commentLines(item.above) + trimBlankLines(inside) + commentLines(item.beside ? [item.beside] : []);
    }
    return withInputs && item === variables[0] ? inputs(variables) : '';
  });
  const closing = withInputs || variables.length === 0 ? file.closing : [];
  return finish(sections.join('') + commentLines(closing), conversion.path);
}

/** The file as a var file of today's TF, without any `terragrunt` block. */
export function convertVariables(file: Body, path: string): string {
  const lines = mergeRepeated(file)
    .items.filter((item) => !isConfigBlock(item))
    .map((item) => {
      if (!isIdentifier(item.key)) throw new TfoError(`${path}:${item.line}: "${item.key}" is not a name that a variable can have today.`);
      return attribute(item.key, item, plainData);
    });
  return finish(lines.join('') + commentLines(lines.length > 0 ? file.closing : []), path);
}

export function isConfigBlock(item: Item): item is Item & { value: Body } {
  return item.key === 'terragrunt' && item.value.kind === 'body';
}

function inputs([first, ...rest]: readonly Item[]): string {
  // A heading that a blank line sets apart is about all the variables.
  const headingLength = first!.above.lastIndexOf('') + 1;
  const items = [{ ...first!, above: first!.above.slice(headingLength) }, ...rest];
  const heading = headingLength > 0 ? first!.above.slice(0, headingLength) : [''];
  return `${commentLines(heading)}inputs = ${writeNode({ kind: 'body', items, closing: [] }, first!.line, plainData)}\n`;
}

function blockLines(body: Body, schema: Schema, conversion: Conversion): string[] {
  const items = body.items.map((item) => ({ ...item, key: item.key.toLowerCase() }));
  // Hooks and arguments apply in their order, so they are not gathered under one name.
  const isLabelled = (item: Item): boolean => schema.blocks?.get(item.key)?.labelled === true;
  const merged = mergeRepeated({
    ...body,
    items: items.map((item, index) => (isLabelled(item) ? { ...item, key: `${item.key} ${index}` } : item)),
  });
  return merged.items.map((item) => {
    const name = item.key.replace(/ \d+$/, '');
    const inner = schema.blocks?.get(name);
    if (schema.attributes.includes(name)) return attribute(name, item, configDialect(schema.setting ?? 'other', conversion.path));
    if (!inner) return commentedOut({ ...item, key: name }, conversion);
    if (!inner.labelled) return block(name === 'include' ? 'include "root"' : name, item, inner, conversion);
    const { items: labels, closing } = bodyOf(item, name, conversion);
    return withComments(
      item,
      labels.map((label) => block(`${name} ${quoteString(label.key)}`, label, inner, conversion)).join('') + commentLines(closing),
    );
  });
}

function block(header: string, item: Item, schema: Schema, conversion: Conversion): string {
  const body = bodyOf(item, header, conversion);
  return withComments(item, `${header} ${braces(blockLines(body, schema, conversion), body.closing)}`);
}

function bodyOf({ value, line }: Item, header: string, { path }: Conversion): Body {
  if (value.kind !== 'body') throw new TfoError(`${path}:${line}: ${header} must be a block in braces.`);
  return value;
}

function commentedOut(item: Item, { path, note }: Conversion): string {
  const reason =
    item.key === 'lock' ? 'TF locks state itself now; set use_lockfile or dynamodb_table in remote_state' : 'Terragrunt ignored it';
  note(`${path}:${item.line}: "${item.key}" is commented out: ${reason}.`);
  const text = formatHcl(attribute('x', { ...item, above: [] }, plainData), path).replace('x', () => item.key);
  return commentLines(item.above) + text.replace(/^(?=[^])/gm, '# ');
}

function finish(text: string, path: string): string {
  return formatHcl(trimBlankLines(text), path);
}
