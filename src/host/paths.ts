import { isAbsolute, relative, sep } from 'node:path';

/** A path with `/`, as state keys, globs and reports spell it on every platform. */
export function toPosix(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

/** `to` as seen from `from`, with `/`; "." when they are the same. */
export function relativePosix(from: string, to: string): string {
  return toPosix(relative(from, to)) || '.';
}

/** Whether `path` is `folder` or lies below it, judged by name alone. */
export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}
