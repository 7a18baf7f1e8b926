import { isAbsolute, posix } from 'node:path';
import { Minimatch } from 'minimatch';
import { toPosix } from '../host/paths.js';
import { cleanGlob } from './filter/evaluate.js';
import type { UnitRef } from './selection.js';

/** Tests whether a unit lies in or below a folder that the glob matches. A folder's exact name matches too, whatever characters it holds. */
export function inOrBelow(glob: string, workingDir: string): (unit: UnitRef) => boolean {
  const pattern = cleanGlob(glob);
  const matcher = new Minimatch(pattern, { dot: true, nonegate: true, nocomment: true });
  const answers = new Map<string, boolean>();
  const covers = (folder: string): boolean => {
    let answer = answers.get(folder);
    if (answer === undefined) {
      // The slash lets `prod/**` match prod itself.
      answer = folder === pattern || matcher.match(`${folder}/`);
      if (!answer && !['.', '..', ''].includes(posix.basename(folder))) answer = covers(posix.dirname(folder));
      answers.set(folder, answer);
    }
    return answer;
  };
  if (isAbsolute(glob)) return ({ name }) => covers(posix.join(toPosix(workingDir), name));
  return ({ name }) => covers(name) || (pattern === '**' && name === '.');
}
