import { dirname } from 'node:path';
import { UnknownValueError, type ConfigLoader, type UnitConfig } from '../../config/index.js';
import { diagnosticOf, validateUnit, type Findings } from '../../config/inspect/validate.js';
import { shapeOf } from '../../config/shape.js';
import { readStack } from '../../config/stack/index.js';
import { choose } from '../../graph/choose.js';
import { inParallel } from '../../graph/in-parallel.js';
import { orderNodes } from '../../graph/ordering.js';
import { loadWithoutParents } from '../../graph/parents.js';
import { byName, UnitGraph, type GraphNode } from '../../graph/unit-graph.js';
import { diagnosticToJson, formatDiagnostic, formatRange, type Diagnostic } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { defineCommand, type Invocation } from '../command.js';
import { sessionFlags } from '../flags/run.js';
import { selectionFlags } from '../flags/selection.js';
import { defineFlags } from '../flags/spec.js';
import { openInspection, type Inspection } from '../inspection.js';
import { selectionOptionsOf } from '../selection-options.js';

const validateFlags = defineFlags({
  json: {
    type: 'boolean',
    aliases: ['terragrunt-hclvalidate-json'],
    variables: ['TG_HCLVALIDATE_JSON'],
    describe: 'Print the faults as JSON',
  },
  'show-config-path': {
    type: 'boolean',
    aliases: ['terragrunt-hclvalidate-show-config-path'],
    variables: ['TG_HCLVALIDATE_SHOW_CONFIG_PATH'],
    describe: 'Print only the files that have faults',
  },
  inputs: { type: 'boolean', describe: "Also check each unit's inputs against its module's variables" },
  strict: {
    type: 'boolean',
    aliases: ['terragrunt-strict-validate', 'strict-validate'],
    describe: 'With --inputs, fail for an input that the module does not declare',
  },
  all: { type: 'boolean', short: 'a', describe: 'For validate-inputs: check every unit below this folder' },
});
const flags = { ...validateFlags, ...selectionFlags, ...sessionFlags };
type Call = Invocation<typeof flags>;

/** Faults by their place and title, so that one in a shared file is reported once, with the config that showed it first. */
type Faults = Map<string, { diagnostic: Diagnostic; file: string }>;

export const command = defineCommand({
  examples: [
    ['tfo hcl validate', 'Evaluate every unit and stack below this folder, without state'],
    ['tfo hcl validate --inputs --strict', 'Also fail for missing and unused inputs'],
  ],
  flags,
  async run(invocation) {
    const older = invocation.name === 'validate-inputs';
    const inputs = older || invocation.flags.inputs;
    if (invocation.flags.strict && !inputs) throw new TfoError('--strict needs --inputs.');
    const inspection = openInspection(invocation, { command: 'validate', manyUnits: true });
    const { loader } = inspection.session;
    const oneUnit = older && !invocation.flags.all;
    const { graph, nodes, validated } = await discover(invocation, inspection, !oneUnit);
    const chosen = oneUnit ? [{ type: 'unit', configPath: inspection.configPath }] : nodes;
    const found = new Map<string, readonly Diagnostic[]>();
    await inParallel(chosen, async ({ type, configPath }) => {
      const check = async (): Promise<readonly Diagnostic[]> => {
        if (type === 'stack') return checkStack(configPath, loader);
        const findings = validated.get(configPath) ?? (await validateUnit(await inspection.evaluation(configPath, { outputs: undefined })));
        return checkUnit(configPath, findings, inputs, invocation, inspection);
      };
      found.set(configPath, await faultsOf(check));
    });
    const faults: Faults = new Map();
    const note = (configPath: string, diagnostic: Diagnostic): void => {
      const key = `${diagnostic.range ? formatRange(diagnostic.range) : configPath} ${diagnostic.summary} ${diagnostic.detail}`;
      if (!faults.has(key)) faults.set(key, { diagnostic, file: diagnostic.range?.file.path ?? configPath });
    };
    for (const { configPath } of chosen) for (const diagnostic of found.get(configPath)!) note(configPath, diagnostic);
    if (faults.size === 0 && chosen === nodes) {
      const cycles = await faultsOf(() =>
        orderNodes(
          graph,
          nodes.filter(({ type }) => type === 'unit'),
          false,
        ).then(() => []),
      );
      for (const diagnostic of cycles) note(invocation.workingDir, diagnostic);
    }
    report([...faults.values()], invocation);
  },
});

interface Discovery {
  readonly graph: UnitGraph;
  readonly nodes: readonly GraphNode[];
  readonly validated: ReadonlyMap<string, Findings>;
}

/** With `validating`, a chosen unit is validated when the graph reads it, so that one evaluation serves both. */
async function discover(invocation: Call, inspection: Inspection, validating: boolean): Promise<Discovery> {
  const { workingDir, env, log } = invocation;
  const [wanted, validated] = [new Set<string>(), new Map<string, Findings>()];
  const loader: ConfigLoader = {
    ...inspection.session.loader,
    async shape(configPath) {
      const evaluation = await inspection.evaluation(configPath, { outputs: undefined });
      if (wanted.has(configPath)) validated.set(configPath, await validateUnit(evaluation));
      return evaluation.run(() => shapeOf(evaluation.unit));
    },
  };
  const options = selectionOptionsOf(invocation);
  const configNames = loader.options.configName ? [loader.options.configName] : ['terragrunt.hcl', 'terragrunt.hcl.json'];
  const graph = new UnitGraph({ workingDir, env, log, configNames, followLinks: options.followLinks, loader: async () => loader });
  const { chosen, changes } = await choose(graph, options);
  changes?.dispose();
  const live = [...chosen.keys()].filter((node) => node.removedSince === undefined);
  for (const { configPath } of validating ? live : []) wanted.add(configPath);
  const units = await loadWithoutParents(
    graph,
    live.filter(({ type }) => type === 'unit'),
  );
  return { graph, validated, nodes: [...units, ...live.filter(({ type }) => type === 'stack')].sort(byName) };
}

async function faultsOf(check: () => Promise<readonly Diagnostic[]>): Promise<readonly Diagnostic[]> {
  try {
    return await check();
  } catch (error) {
    if (error instanceof TfoError) return [diagnosticOf(error)];
    throw error;
  }
}

async function checkStack(path: string, loader: ConfigLoader): Promise<Diagnostic[]> {
  await readStack(loader, path);
  return [];
}

async function checkUnit(
  configPath: string,
  { faults, missingDependencies }: Findings,
  inputs: boolean | undefined,
  invocation: Call,
  inspection: Inspection,
): Promise<readonly Diagnostic[]> {
  const log = invocation.log.forUnit(dirname(configPath));
  // It may be a unit that a stack has yet to generate.
  for (const { path, range } of missingDependencies) log.warn(`${formatRange(range)}: there is no unit at "${path}".`);
  if (faults.length > 0 || !inputs) return faults;

  const { compareInputs } = await import('../../config/inspect/compare-inputs.js');
  const config = await resolveForInputs(configPath, inspection);
  const { missing, unused } = await compareInputs(config, inspection.session.loader.options, inspection.session.sources, invocation.env);
  const fault = (summary: string, detail: string): Diagnostic => ({ summary, detail: `${configPath}: ${detail}` });
  const unusedFault = fault('Unused inputs', `the module declares no variable for ${unused.join(', ')}.`);
  if (unused.length > 0 && !invocation.flags.strict) log.warn(`The module declares no variable for ${unused.join(', ')}.`);
  return [
    ...(missing.length > 0 ? [fault('Missing inputs', `nothing sets the required ${missing.join(', ')}.`)] : []),
    ...(unused.length > 0 && invocation.flags.strict ? [unusedFault] : []),
  ];
}

/** State is read only if the inputs' names, or the module itself, rest on an output. */
async function resolveForInputs(configPath: string, inspection: Inspection): Promise<UnitConfig> {
  const { options } = await inspection.evaluation(configPath);
  return inspection.session.loader.resolve(configPath, { ...options, outputs: undefined }).catch((error: unknown) => {
    if (!(error instanceof UnknownValueError)) throw error;
    return inspection.session.loader.resolve(configPath, options);
  });
}

function report(
  faults: readonly { diagnostic: Diagnostic; file: string }[],
  { flags: { json, 'show-config-path': pathsOnly }, print }: Call,
): void {
  if (faults.length === 0) return;
  const files = [...new Set(faults.map(({ file }) => file))];
  if (json) print(`${JSON.stringify(pathsOnly ? files : faults.map(({ diagnostic }) => diagnosticToJson(diagnostic)))}\n`);
  else print(`${pathsOnly ? files.join('\n') : faults.map(({ diagnostic }) => formatDiagnostic(diagnostic)).join('\n\n')}\n`);
  throw new TfoError(
    `Found ${faults.length} ${faults.length === 1 ? 'fault' : 'faults'} in ${files.length} ${files.length === 1 ? 'file' : 'files'}.`,
  );
}
