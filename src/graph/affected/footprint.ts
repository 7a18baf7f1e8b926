// Everything on disk that a unit's result rests on.
import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { ConfigLoader, Read } from '../../config/index.js';
import { stackFileName } from '../../config/stack/names.js';
import { readModule, readModuleTree, type TfModule } from '../../engine/module.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, isFile } from '../../host/files.js';
import { remembered } from '../../host/remembered.js';
import { readTextFile } from '../../host/text.js';
import { parseSource } from '../../source/address.js';
import { entriesOf, unitFileName, type FoundConfig } from '../walk.js';
import { isLeftByRuns } from './compare.js';

export interface Footprint {
  /** What its configuration reads. */
  readonly reads: readonly Read[];
  /** Files and whole folders that TF reads besides the unit's folder: local modules at any depth, and the data that they name. */
  readonly modules: readonly string[];
  /** Why something may be missing. */
  readonly doubts: readonly string[];
}

type ModuleUse = Pick<Footprint, 'modules' | 'doubts'>;

export interface Contents {
  readonly files: readonly string[];
  /** Symbolic links to files or folders. */
  readonly links: readonly string[];
}

export class Footprints {
  private readonly footprints = new Map<string, Promise<Footprint>>();
  private readonly sources = new Map<string, ModuleUse>();
  private readonly generatedCalls = new Map<string, string[]>();
  private readonly folders = new Map<string, Contents>();

  constructor(private readonly loader: ConfigLoader) {}

  of(node: FoundConfig): Promise<Footprint> {
    return remembered(this.footprints, node.configPath, () => this.ofUnit(node));
  }

  /** The files at or below a path, through links, without the folders of other units. */
  contents(path: string): Contents {
    return remembered(this.folders, path, () => (isDirectory(path) ? listFolder(path) : { files: isFile(path) ? [path] : [], links: [] }));
  }

  private async ofUnit({ type, configPath, dir }: FoundConfig): Promise<Footprint> {
    const { reads, source, doubts } = await this.loader.reads(configPath);
    // Its blocks are no unit's, and `StackOrigins` judges them.
    if (type === 'stack') return { reads, modules: [], doubts: [] };
    try {
      const sourceDir = localSourceDir(source, dir);
      const uses = [useOf(overlaidTree(readModule(dir), sourceDir ?? dir))];
      if (sourceDir !== undefined) uses.push(remembered(this.sources, sourceDir, () => useOf(readModuleTree(sourceDir))));
      for (const path of [configPath, ...reads.filter(({ kind }) => kind === 'include' || kind === 'config').map((read) => read.path)]) {
        for (const called of remembered(this.generatedCalls, path, () => moduleSourcesIn(path))) {
          if (called.includes('${')) uses.push({ modules: [], doubts: [`${path} generates a call of the module ${called}`] });
          else uses.push(useOf(readModuleTree(resolve(sourceDir ?? dir, called))));
        }
      }
      const modules = [...new Set(uses.flatMap((use) => use.modules))].filter((path) => path !== dir);
      return { reads, modules, doubts: [...doubts, ...uses.flatMap((use) => use.doubts)] };
    } catch (error) {
      if (!(error instanceof TfoError)) throw error;
      return { reads, modules: [], doubts: [...doubts, error.message] };
    }
  }
}

/** The folder of a source that is a path, with its `//` part applied. */
export function localSourceDir(source: string | undefined, unitDir: string): string | undefined {
  const address = source ? parseSource(source, unitDir) : undefined;
  return address?.kind === 'local' ? join(address.location, address.subdir) : undefined;
}

/** The sources, unless plainly remote, of `module` blocks in a config's text, where only a `generate` block can hold one. */
function moduleSourcesIn(configPath: string): string[] {
  const [, ...blocks] = (isFile(configPath) ? readTextFile(configPath) : '').split(/^[ \t]*module[ \t]+"/m);
  return blocks.flatMap((block) => /^[ \t]*source[ \t]*=[ \t]*"(.*)"/m.exec(block)?.[1] ?? []).filter((source) => /^(\.|\/|\$\{)/.test(source));
}

/** A unit's own TF files are copied over its source, so their relative paths start there. */
function overlaidTree(own: TfModule, runsIn: string): TfModule[] {
  const called = own.calls.flatMap(({ source }) => (source?.startsWith('.') ? readModuleTree(resolve(runsIn, source)) : []));
  return [{ ...own, dir: runsIn }, ...called];
}

function useOf(tree: readonly TfModule[]): ModuleUse {
  return {
    modules: tree.flatMap((module) => [module.dir, ...namedPaths(module, tree[0]!.dir)]),
    doubts: tree.filter((module) => !module.complete).map((module) => `a TF file in ${module.dir} does not parse`),
  };
}

/** Paths that the module's text spells out. One that goes on with an interpolation stands for its whole folder. */
function namedPaths(module: TfModule, runsIn: string): string[] {
  const called = new Set(module.calls.map((call) => call.source));
  const paths = /(?:\$\{path\.(module|root|cwd)\}\/|\bpath\.(module|root|cwd),\s*"|"(?=\.\.\/))([^"$%*\n]*)(.?)/g;
  return module.files.flatMap(({ text }) =>
    [...text.matchAll(paths)].flatMap(([, inTemplate, inCall, rest = '', next]) => {
      const anchor = inTemplate ?? inCall;
      if (!anchor && called.has(rest)) return [];
      return [resolve(anchor === 'module' ? module.dir : runsIn, next === '"' ? rest : dirname(`${rest}_`))];
    }),
  );
}

function listFolder(root: string): Contents {
  const [files, links]: [string[], string[]] = [[], []];
  const seen = new Set([realpathSync.native(root)]);
  const pending = [root];
  for (const dir of pending) {
    const entries = entriesOf(dir).filter(({ name }) => !isLeftByRuns(name));
    if (dir !== root && entries.some(({ name }) => name === unitFileName || name === stackFileName)) continue;
    for (const entry of entries) {
      const path = join(dir, entry.name);
      if (entry.isSymbolicLink()) links.push(path);
      if (entry.isDirectory()) pending.push(path);
      else if (!entry.isSymbolicLink() || !isDirectory(path)) files.push(path);
      else if (seen.size < seen.add(realpathSync.native(path)).size) pending.push(path);
    }
  }
  return { files, links };
}
