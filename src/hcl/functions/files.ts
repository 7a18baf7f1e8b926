import { isUtf8 } from 'node:buffer';
import { closeSync, openSync } from 'node:fs';
import { isAbsolute, join, posix, resolve } from 'node:path';
import { errorCode, errorMessage } from '../../host/errors.js';
import { statIfExists } from '../../host/files.js';
import { toPosix } from '../../host/paths.js';
import { decodeText, readWithinLimit, tooLarge } from '../../host/text.js';
import type { CallContext, HclFunction } from '../eval/scope.js';
import { BOOL, LimitError, setType, setValue, STRING, stringValue, ValueError } from '../value/index.js';
import { digest } from './crypto.js';
import { defineFunction } from './define.js';
import { baseName, dirName } from './go/filepath.js';
import { globFiles } from './go/glob.js';
import { hostOf } from './host.js';
import { param } from './parameters.js';
import { stringTransform } from './strings.js';

function onPath(body: (path: string, context: CallContext) => string): HclFunction {
  return defineFunction({ params: [param.string('path')], result: STRING, body: ([path], context) => body(path, context) });
}

function onContent(transform: (bytes: Buffer) => string): HclFunction {
  return onPath((path, context) => transform(readRecorded(locate(path, context), context)));
}

export const fileFunctions = {
  basename: stringTransform(baseName),
  dirname: stringTransform(dirName),
  abspath: onPath((path, context) => toPosix(isAbsolute(path) ? resolve(path) : resolve(hostOf(context).currentDir(), path))),
  pathexpand: onPath(expandHome),

  file: onPath((given, context) => {
    const path = locate(given, context);
    const bytes = readRecorded(path, context);
    // A UTF-8 byte-order mark is content, as in TF: it may be on its way into a resource.
    return isUtf8(bytes) ? bytes.toString() : decodeFile(bytes, path);
  }),
  filebase64: onContent((bytes) => bytes.toString('base64')),
  filemd5: onContent(digest('md5', 'hex')),
  filesha1: onContent(digest('sha1', 'hex')),
  filesha256: onContent(digest('sha256', 'hex')),
  filesha512: onContent(digest('sha512', 'hex')),
  filebase64sha256: onContent(digest('sha256', 'base64')),
  filebase64sha512: onContent(digest('sha512', 'base64')),

  fileexists: defineFunction({
    params: [param.string('path')],
    result: BOOL,
    body([given], context) {
      const path = locate(given, context);
      hostOf(context).record({ kind: 'probe', path });
      const stats = accessing(path, () => statIfExists(path));
      if (stats && !stats.isFile()) {
        throw new ValueError(`${JSON.stringify(path)} is ${stats.isDirectory() ? 'a directory, ' : ''}not a regular file`);
      }
      return stats !== undefined;
    },
  }),

  fileset: defineFunction({
    params: [param.string('path'), param.string('pattern')],
    result: setType(STRING),
    body([path, given], context) {
      const dir = absolute(path, context);
      const pattern = posix.normalize(`./${given}`);
      hostOf(context).record({ kind: 'glob', dir, pattern });
      return setValue(accessing(dir, () => globFiles(dir, pattern)).map(stringValue), STRING);
    },
  }),
};

/** The absolute path that a file function's argument names. */
export function locate(path: string, context: CallContext): string {
  return absolute(expandHome(path, context), context);
}

export function readRecorded(path: string, context: CallContext): Buffer {
  hostOf(context).record({ kind: 'read', path });
  return accessing(path, () => {
    const stats = statIfExists(path);
    if (!stats) throw new ValueError(`no file exists at ${JSON.stringify(path)}`);
    if (stats.isDirectory()) throw new ValueError(`${JSON.stringify(path)} is a directory, not a file`);
    const fd = openSync(path, 'r');
    try {
      const bytes = readWithinLimit(fd);
      if (!bytes) throw new LimitError(tooLarge(path));
      return bytes;
    } finally {
      closeSync(fd);
    }
  });
}

export function decodeFile(bytes: Buffer, path: string): string {
  try {
    return decodeText(bytes, JSON.stringify(path));
  } catch (error) {
    throw new ValueError(`${errorMessage(error)} For binary content, use filebase64`);
  }
}

function absolute(path: string, context: CallContext): string {
  return isAbsolute(path) ? resolve(path) : resolve(hostOf(context).baseDir(), path);
}

function expandHome(path: string, context: CallContext): string {
  if (!path.startsWith('~')) return path;
  if (!/^~($|[/\\])/.test(path)) throw new ValueError("another user's home folder cannot be expanded");
  return resolve(join(hostOf(context).homeDir(), path.slice(1)));
}

/** Makes a system error one that `try` can catch. */
function accessing<T>(path: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    const code = errorCode(error);
    throw code === undefined ? error : new ValueError(`cannot read ${JSON.stringify(path)}: ${code === 'EACCES' ? 'permission denied' : code}`);
  }
}
