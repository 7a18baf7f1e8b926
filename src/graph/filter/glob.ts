// The globs of the filter language. Unlike a shell's, `**` crosses `/` wherever it stands, as in `source=**acme/net**`.

// A test of one character, or a run of them. `folders` is the `**/` of `a/**/b`, which may match nothing.
type Step = ((character: string) => boolean) | 'name' | 'anything' | 'folders';

/** Knows `*`, `**`, `?`, `[a-z]`, `[!a]` and `\`. A text equal to the pattern always matches. Time is pattern × text, whatever the pattern. */
export function compileGlob(pattern: string): (text: string) => boolean {
  const wild = pattern.search(/[*?[\\]/);
  if (wild < 0) return (text) => text === pattern;
  const start = pattern.slice(0, wild);
  const steps = stepsOf(pattern.slice(wild), start.endsWith('/'));
  return (text) => text.startsWith(start) && (text === pattern || matches(steps, Array.from(text.slice(wild))));
}

function stepsOf(pattern: string, afterSlash: boolean): Step[] {
  const tokens = pattern.match(/\*\*+\/?|\[!?[^\][]+\]|\\?[^]/gu) ?? [];
  return tokens.flatMap((token, index): Step[] => {
    if (token === '*') return ['name'];
    if (token === '?') return [(character) => character !== '/'];
    if (token.startsWith('**')) {
      if (!token.endsWith('/')) return ['anything'];
      return (index === 0 ? afterSlash : tokens[index - 1]!.endsWith('/')) ? ['folders'] : ['anything', (character) => character === '/'];
    }
    if (token.length > 2 && token.startsWith('[')) return [classStep(token.slice(1, -1))];
    const literal = token.length > 1 && token.startsWith('\\') ? token.slice(1) : token;
    return [(character) => character === literal];
  });
}

function classStep(body: string): Step {
  const negated = body.startsWith('!');
  const ranges = [...body.slice(negated ? 1 : 0).matchAll(/([^])(?:-([^]))?/gu)].map(([, low, high]) => [low!, high ?? low!] as const);
  return (character) => ranges.some(([low, high]) => low <= character && character <= high) !== negated;
}

function matches(steps: readonly Step[], text: readonly string[]): boolean {
  // reached[i]: the steps so far can consume exactly the first i characters.
  let reached = new Uint8Array(text.length + 1).fill(1, 0, 1);
  for (const step of steps) {
    const first = reached.indexOf(1);
    if (first < 0) return false;
    const next = typeof step === 'function' ? new Uint8Array(text.length + 1) : reached;
    for (let end = first + 1; end <= text.length; end++) {
      const character = text[end - 1]!;
      if (typeof step === 'function') next[end] = reached[end - 1] && step(character) ? 1 : 0;
      else if (step === 'anything' || (step === 'folders' ? character === '/' : next[end - 1] && character !== '/')) next[end] = 1;
    }
    reached = next;
  }
  return reached[text.length] === 1;
}
