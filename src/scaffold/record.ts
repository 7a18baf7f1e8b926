// What `scaffold update` needs to know of a folder: in tfo's own file, or in the answers file of a Copier template.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { TfoError } from '../host/errors.js';
import { isDirectory, isFile } from '../host/files.js';
import { relativePosix } from '../host/paths.js';
import { redactedText } from '../host/secrets.js';
import { readTextFile } from '../host/text.js';
import { splitSource } from '../source/address.js';
import { maskSource } from '../source/url-text.js';
import { toTemplateValue, type TemplateMap, type TemplateValue } from '../template/value.js';
import { textEntry, type Entry } from './entries.js';
import { originOf, type Origin } from './fetch.js';
import { loadYaml } from './jinja/serialize.js';
import type { Value } from './jinja/value.js';
import { dumpYaml } from './jinja/yaml-writer.js';
import type { Session, Settings } from './session.js';

export const recordName = '.tfo-scaffold.yml';
const recordVersion = 1n;

export interface Recipe {
  readonly module?: Origin | undefined;
  readonly template?: Origin | undefined;
  readonly answers: ReadonlyMap<string, TemplateValue>;
  readonly settings: Settings;
  /** Digests of the files as they were rendered, when the source has no version to render them from again. */
  readonly digests?: ReadonlyMap<string, string> | undefined;
}

/** Every template that was applied to the folder. A Copier answers file has the last word on its own template. */
export function readRecipes(root: string, session: Session, answersFile?: string): Recipe[] {
  const own = readRecord(root, session);
  const names = isDirectory(root)
    ? readdirSync(root)
        .filter((name) => /^\.copier-answers.*\.ya?ml$/.test(name))
        .sort()
    : [];
  const files = new Set([...names, ...own.map(({ settings }) => settings.answersFile), answersFile]);
  const fromCopier = [...files].flatMap((file) => {
    const recipe = file === undefined ? undefined : readCopierAnswers(root, file, session);
    const mine = own.find(({ settings }) => settings.answersFile === file);
    return recipe ? [{ ...recipe, settings: mine?.settings ?? recipe.settings, digests: recipe.template?.revision ? undefined : mine?.digests }] : [];
  });
  return [...own.filter(({ settings }) => !fromCopier.some((other) => other.settings.answersFile === settings.answersFile)), ...fromCopier];
}

/** The record with `recipe` in the place of `replaced`; undefined if nothing needs recording. */
export function recordWith(recipe: Recipe, replaced: Recipe, root: string, session: Session, inAnswersFile: boolean): Entry | undefined {
  const { answersFile = '', ...others } = recipe.settings;
  const discoverable = inAnswersFile && /^\.copier-answers[^/]*\.ya?ml$/.test(answersFile) && !recipe.digests && !Object.values(others).some(isSet);
  const kept = readRecord(root, session).filter((other) => !sameTemplate(other, replaced) && !sameTemplate(other, recipe));
  const all = discoverable ? kept : [...kept, inAnswersFile ? { ...recipe, answers: new Map() } : recipe];
  if (all.length === 0) return undefined;
  const spell = (origin: Origin | undefined): unknown =>
    origin && present({ source: portableSource(origin, root), ref: origin.ref, revision: origin.revision });
  const templates = all.map(({ module, template, settings, answers, digests }) =>
    present({ module: spell(module), template: spell(template), settings: present({ ...settings }), answers, digests }),
  );
  const text = dumpYaml(toTemplateValue({ version: recordVersion, templates }) as Value, {
    indent: 2,
    width: Infinity,
    sortKeys: false,
    flowLeaves: false,
  });
  return textEntry(`# Written by tfo scaffold and read by tfo scaffold update. Commit it, and do not edit it.\n${text}`);
}

function sameTemplate(left: Recipe, right: Recipe): boolean {
  if (left.settings.answersFile ?? right.settings.answersFile) return left.settings.answersFile === right.settings.answersFile;
  // A folder holds one unit.
  if (left.module && right.module) return true;
  return !left.module && !right.module && withoutCredentials(left.template?.source ?? '') === withoutCredentials(right.template?.source ?? '');
}

/** A source as a file in `root` should name it: a relative path from there, and no credentials. */
export function portableSource({ source, relative }: Origin, root: string): string {
  if (!relative) return withoutCredentials(source);
  const { root: folder, subdir } = splitSource(source);
  const route = relativePosix(root, folder);
  return (/^(\.\.?(\/|$)|\w:)/.test(route) ? route : `./${route}`) + (subdir && `//${subdir}`);
}

function withoutCredentials(source: string): string {
  const [start = '', query = ''] = maskSource(source).split(/\?(.*)/s);
  const rest = query
    .split('&')
    .filter((parameter) => !parameter.includes(redactedText))
    .join('&');
  return start.replace(`:${redactedText}@`, '@').replace(`${redactedText}@`, '') + (rest && `?${rest}`);
}

function readRecord(root: string, session: Session): Recipe[] {
  const path = join(root, recordName);
  if (!isFile(path)) return [];
  const damaged = (): never => {
    throw new TfoError(`${path} is damaged. Restore it from version control, or delete it and scaffold again.`);
  };
  const mapOf = (value: unknown): TemplateMap => (value === undefined ? new Map() : value instanceof Map ? value : damaged());
  const record = mapOf(loadYaml(readTextFile(path), path));
  const [version, templates] = [record.get('version'), record.get('templates')];
  if (typeof version === 'bigint' && version > recordVersion) throw new TfoError(`${path} was written by a newer tfo.`);
  const originIn = (value: unknown): Origin | undefined => {
    if (value === undefined) return undefined;
    const [source, ref, revision] = ['source', 'ref', 'revision'].map((key) => mapOf(value).get(key)?.toString());
    return { ...originOf(source ?? damaged(), root, session), ref, revision };
  };
  return (Array.isArray(templates) ? templates : damaged())
    .map(mapOf)
    .map((item) => ({
      module: originIn(item.get('module')),
      template: originIn(item.get('template')),
      answers: mapOf(item.get('answers')),
      settings: Object.fromEntries(mapOf(item.get('settings'))) as Settings,
      digests: item.has('digests') ? (mapOf(item.get('digests')) as Map<string, string>) : undefined,
    }));
}

export function readCopierAnswers(root: string, answersFile: string, session: Session): Recipe | undefined {
  const path = join(root, answersFile);
  const values = isFile(path) ? (loadYaml(readTextFile(path), path) as TemplateValue) : undefined;
  if (!(values instanceof Map) || typeof values.get('_src_path') !== 'string') return undefined;
  const version = values.get('_commit')?.toString();
  const template = { ...originOf(String(values.get('_src_path')), root, session), ref: version, revision: version?.replace(/^.+-\d+-g/, '') };
  return { template, answers: new Map([...values].filter(([name]) => !String(name).startsWith('_'))), settings: { answersFile } };
}

function isSet(value: unknown): boolean {
  return value instanceof Map ? value.size > 0 : typeof value === 'object' && value !== null ? Object.keys(value).length > 0 : Boolean(value);
}

function present(fields: Readonly<Record<string, unknown>>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => isSet(value)));
}
