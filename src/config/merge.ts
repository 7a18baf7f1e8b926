// Merges the blocks of a file with those of its includes, by the rules in schema.ts.
import { diagnosticError, formatRange, type SourceRange, type Value } from '../hcl/index.js';
import { combine } from './combine.js';
import type { IncludeNode } from './includes.js';
import type { BlockSpec, Combine } from './schema.js';
import type { Field, Origin, Section } from './sections.js';

type Strategy = 'shallow' | 'deep' | 'autoinclude';

/** A later include beats an earlier one, and the file itself beats them all. Each include's own strategy applies to its step. */
export function mergeTree(node: IncludeNode, spec: BlockSpec): readonly Section[] {
  let merged = node.layer.sections(spec);
  for (let index = node.parents.length - 1; index >= 0; index--) {
    const parent = node.parents[index]!;
    const { strategy } = parent.include!;
    if (strategy !== 'no_merge') merged = mergeSections(mergeTree(parent, spec), merged, strategy);
  }
  return merged;
}

/** A child's block takes the place of the parent's of that name; the others follow the parent's. */
export function mergeSections(parents: readonly Section[], children: readonly Section[], strategy: Strategy): readonly Section[] {
  if (parents.length === 0) return children;
  if (children.length === 0) return parents;
  if (parents.length === 1 && children.length === 1 && !children[0]!.spec.labelled) return [mergeSection(parents[0]!, children[0]!, strategy)];
  const merged = [...parents];
  const places = new Map(parents.map(({ spec, name }, index) => [`${spec.type} ${name}`, index]));
  for (const child of children) {
    const place = places.get(`${child.spec.type} ${child.name}`);
    if (place === undefined) merged.push(child);
    else merged[place] = mergeSection(parents[place]!, child, strategy);
  }
  return merged;
}

function mergeSection(parent: Section, child: Section, strategy: Strategy): Section {
  const { spec } = child;
  const rule = strategy === 'deep' ? spec.deep : spec.shallow;
  if (rule === 'refuse' && strategy !== 'autoinclude') {
    const advice = 'Rename one, or include that file with merge_strategy = "deep" to replace it.';
    const detail = `A ${spec.type} block named "${child.name}" also stands at ${formatRange(parent.range)}. ${advice}`;
    throw diagnosticError(`Duplicate ${spec.type} block`, detail, child.range);
  }
  if (rule !== 'fields') return child;
  const fields = new Map(parent.fields);
  for (const [name, field] of child.fields) {
    const { shallow = 'override', deep = shallow } = spec.fields.get(name)!;
    const how = strategy === 'deep' ? deep : shallow;
    const inherited = fields.get(name);
    if (how !== 'parent') fields.set(name, inherited ? new MergedField(inherited, field, how) : field);
  }
  return { ...child, fields, nested: mergeSections(parent.nested, child.nested, strategy) };
}

class MergedField implements Field {
  constructor(
    readonly parent: Field,
    readonly child: Field,
    readonly how: Exclude<Combine, 'parent'>,
  ) {}

  get range(): SourceRange {
    return this.child.range;
  }

  get origins(): readonly Origin[] {
    return [...this.parent.origins, ...this.child.origins];
  }

  value(): Value {
    const child = this.child.value();
    if (child.kind === 'null' || (this.how === 'unless-empty' && child.kind === 'string' && child.value === '')) return this.parent.value();
    return this.how === 'override' || this.how === 'unless-empty' ? child : combine(this.parent.value(), child, this.how);
  }
}
