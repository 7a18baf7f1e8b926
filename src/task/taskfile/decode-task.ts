import { decodeCommand, decodeDependency, decodePlatforms, decodeShellOptions } from './decode-step.js';
import { decodeVariable, decodeVariables } from './decode-variables.js';
import type { Field } from './fields.js';
import type { Glob, Requirement, Step, Task } from './model.js';

const taskKeys = [
  'cmds', 'cmd', 'deps', 'label', 'desc', 'summary', 'prompt', 'aliases', 'sources', 'generates', 'status', 'preconditions', 'requires',
  'if', 'dir', 'set', 'shopt', 'vars', 'env', 'dotenv', 'silent', 'interactive', 'internal', 'method', 'prefix', 'ignore_error', 'run',
  'platforms', 'watch', 'failfast', 'use_gitignore',
] as const;

export function decodeTask(field: Field, taskfile: string): Task {
  const keys = (field.kind === 'map' ? field : field.emptied()).keys(taskKeys);
  if (keys.cmd.kind !== 'null' && keys.cmds.kind !== 'null') keys.cmd.fail('a task has either cmd or cmds, not both.');
  return {
    ...decodeShellOptions(keys),
    name: field.name,
    localName: field.name,
    place: field.place,
    location: { ...field.position, taskfile },
    aliases: keys.aliases.texts(),
    label: keys.label.text(),
    desc: keys.desc.text(),
    summary: keys.summary.text(),
    prefix: keys.prefix.text(),
    dir: keys.dir.text(),
    if: keys.if.text(),
    method: keys.method.text(),
    run: keys.run.text(),
    cmds: field.kind !== 'map' ? oneOrMany(field) : keys.cmd.kind === 'null' ? keys.cmds.items().map(decodeCommand) : [decodeCommand(keys.cmd)],
    deps: keys.deps.items().map(decodeDependency),
    vars: decodeVariables(keys.vars),
    env: decodeVariables(keys.env),
    dotenv: keys.dotenv.texts(),
    sources: keys.sources.items().map(decodeGlob),
    generates: keys.generates.items().map(decodeGlob),
    status: keys.status.texts(),
    preconditions: keys.preconditions.items().map(decodePrecondition),
    requires: keys.requires.keys(['vars']).vars.items().map(decodeRequirement),
    prompts: keys.prompt.kind === 'scalar' ? [keys.prompt.text()] : keys.prompt.texts(),
    platforms: decodePlatforms(keys.platforms),
    silent: keys.silent.flag(),
    useGitignore: keys.use_gitignore.flag(),
    interactive: keys.interactive.flag() ?? false,
    internal: keys.internal.flag() ?? false,
    ignoreError: keys.ignore_error.flag() ?? false,
    watch: keys.watch.flag() ?? false,
    failfast: keys.failfast.flag() ?? false,
  };
}

function oneOrMany(field: Field): Step[] {
  return (field.kind === 'scalar' ? [field] : field.items()).map(decodeCommand);
}

function decodeGlob(field: Field): Glob {
  const exclude = field.kind === 'map';
  return { exclude, pattern: (exclude ? field.keys(['exclude']).exclude : field).text() };
}

function decodePrecondition(field: Field): Task['preconditions'][number] {
  const keys = field.kind === 'map' ? field.keys(['sh', 'msg']) : undefined;
  const sh = (keys?.sh ?? field).text();
  return { sh, msg: keys?.msg.text() || `\`${sh}\` failed` };
}

function decodeRequirement(field: Field): Requirement {
  if (field.kind !== 'map') return { name: field.text(), allowed: undefined };
  const { name, enum: allowed } = field.keys(['name', 'enum']);
  if (allowed.kind === 'map') return { name: name.text(), allowed: decodeVariable(allowed) };
  return { name: name.text(), allowed: allowed.texts().length > 0 ? { place: allowed.place, kind: 'literal', value: allowed.texts() } : undefined };
}
