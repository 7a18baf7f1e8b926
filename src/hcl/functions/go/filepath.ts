// The results of Go's path/filepath where node:path gives others.
import { basename, normalize, parse, sep } from 'node:path';

export function cleanPath(path: string): string {
  const normal = normalize(path);
  return normal.endsWith(sep) && normal !== parse(normal).root ? normal.slice(0, -1) : normal;
}

export function baseName(path: string): string {
  return path === '' ? '.' : basename(path) || sep;
}

/** Everything before the last separator, so "a/b/" gives "a/b". */
export function dirName(path: string): string {
  return cleanPath(path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf(sep)) + 1));
}
