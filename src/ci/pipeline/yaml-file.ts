import { parseDocument, stringify } from 'yaml';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';

export function formatPipeline(pipeline: object, command: string, mostBytes: number, advice: string): string {
  const text = `# Written by "tfo ${command}". Change its flags or template, not this file.\n${stringify(pipeline, { lineWidth: 0, aliasDuplicateObjects: false, compat: 'yaml-1.1' })}`;
  const bytes = Buffer.byteLength(text);
  if (bytes > mostBytes) throw new TfoError(`The file would have ${bytes} bytes, and the platform takes ${mostBytes}. ${advice}`);
  return text;
}

/** `reserved` are the keys that generated jobs need for themselves. */
export function readTemplate(path: string, reserved: readonly string[]): Record<string, unknown> {
  if (!isFile(path)) throw new TfoError(`The template ${path} does not exist.`);
  const document = parseDocument(readTextFile(path), { merge: true });
  const fault = document.errors[0] ?? document.warnings[0];
  if (fault) throw new TfoError(`${path}:${fault.linePos?.[0].line ?? 1}: ${fault.message.replace(/ at line \d+.*/s, '')}`);
  const template: unknown = document.toJS() ?? {};
  if (typeof template !== 'object' || Array.isArray(template)) throw new TfoError(`${path}:1: a template holds the settings of a job, as "name: value" lines.`);
  const taken = reserved.find((key) => key in template!);
  if (taken) throw new TfoError(`${path}: a template cannot set "${taken}", because tfo sets it for each job.`);
  return template as Record<string, unknown>;
}
