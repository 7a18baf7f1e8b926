import { TfoError } from '../../host/errors.js';
import { didYouMean } from '../../host/suggest.js';
import type { User } from '../session.js';
import { searchComponents, type Component } from './discover.js';
import { formatTable, printable } from './listing.js';

/** Lets the user search and read until they pick one. Undefined if they leave. */
export async function pickComponent(all: readonly Component[], user: User): Promise<Component | undefined> {
  let shown = all;
  user.say(formatTable(shown, true));
  for (;;) {
    const answer = (await user.ask('NUMBER scaffolds, ?NUMBER shows its README, other text searches, Enter lists all, q leaves: ')).trim();
    if (answer === 'q') return undefined;
    const [, reading, number] = /^(\?)?\s*(\d+)$/.exec(answer) ?? [];
    const chosen = shown[Number(number) - 1];
    if (chosen && !reading) return chosen;
    const found = chosen ? shown : searchComponents(all, answer);
    if (found.length > 0) shown = found;
    user.say(chosen ? printable(chosen.doc ?? 'It has no README.') : found.length > 0 ? formatTable(shown, true) : `Nothing matches "${answer}".`);
  }
}

/** The one with this title or folder. */
export function findComponent(all: readonly Component[], name: string): Component {
  const exact = all.filter(({ dir, source }) => dir === name || source === name);
  const found = exact.length > 0 ? exact : all.filter(({ title, dir }) => title.toLowerCase() === name.toLowerCase() || dir.endsWith(`/${name}`));
  if (found.length === 0)
    throw new TfoError(
      `The catalog has nothing named "${name}".${didYouMean(
        name,
        all.flatMap(({ title, dir }) => [title, dir]),
      )}`,
    );
  if (found.length > 1) throw new TfoError(`More than one entry is named "${name}". Pick one by its source:\n${formatTable(found, false).trimEnd()}`);
  return found[0]!;
}
