import { basename, dirname, extname, parse, sep } from 'node:path';
import { toPosix } from '../../host/paths.js';
import { own, PyObject, tuple, type Value } from './value.js';

/** An absolute path as Python's `Path`, less the methods that touch the disk. */
export function pathObject(path: string): PyObject {
  const same = (): Value => pathObject(path);
  const members: Record<string, () => Value> = {
    name: () => basename(path),
    stem: () => parse(path).name,
    suffix: () => extname(path),
    parent: () => pathObject(dirname(path)),
    parts: () => tuple(path.split(sep).map((part) => part || sep)),
    as_posix: () => () => toPosix(path),
    resolve: () => same,
    absolute: () => same,
  };
  return new PyObject({ get: (name) => own(members, name)?.() }, path);
}
