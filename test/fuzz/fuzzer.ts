// A mutation fuzzer. Any input must give a result or a TfoError, in bounded time.
import { createContext, Script } from 'node:vm';
import { TfoError } from '../../src/host/errors.js';

export interface Target {
  /** Valid inputs to start from. */
  seeds: string[];
  /** Pieces of the language to splice in. */
  words: string[];
  /** Throws a TfoError to refuse the input. Any other exception is a fault. */
  check(input: string): void;
}

export interface Budget {
  seed: number;
  seconds?: number;
  inputs?: number;
}

const hangMs = 10_000;
const corpusSize = 2000;
const longestKept = 600;
const awkward = ['\0', '\r', '\r\n', '\n', '\t', ' ', '\\', '\u00a0', '\u201c', '\ufeff', 'e\u0301', '😀', '__proto__', 'constructor', '0', '-1', '99999999999999999999'];

export function fuzz(target: Target, { seed, seconds = Infinity, inputs: most = Infinity }: Budget) {
  const random = randomIntegers(seed);
  const attempt = guard(target);
  const corpus = [...target.seeds];
  const words = [...target.words, ...target.words, ...awkward];
  const faults = new Map<string, { input: string; problem: string }>();
  const deadline = Date.now() + seconds * 1000;
  let [inputs, accepted] = [0, 0];
  for (; inputs < most && Date.now() < deadline; inputs++) {
    const pool = random(3) === 0 ? target.seeds : corpus;
    let input = target.seeds[inputs] ?? pool[random(pool.length)]!;
    for (let count = inputs < target.seeds.length ? 0 : 1 + random(3); count > 0; count--) input = mutate(input, words, corpus, random);
    const outcome = attempt(input);
    if (outcome === 'accepted') {
      accepted++;
      if (input.length <= longestKept) corpus[corpus.length < corpusSize ? corpus.length : random(corpusSize)] = input;
    } else if (outcome !== 'refused' && !faults.has(outcome.kind)) {
      const sameFault = (shorter: string) => (attempt(shorter) as Fault).kind === outcome.kind;
      const small = outcome.kind === 'hang' ? input : shrink(input, sameFault);
      faults.set(outcome.kind, { input: small, problem: small === input ? outcome.problem : (attempt(small) as Fault).problem });
    }
  }
  return { inputs, accepted, faults: [...faults.values()] };
}

interface Fault {
  /** The same for inputs that fail at one place. */
  kind: string;
  problem: string;
}

/** Only a script's timeout can stop a loop that never ends. */
function guard(target: Target) {
  const context = createContext({ check: target.check, input: '' });
  const script = new Script('check(input)');
  return (input: string): 'accepted' | 'refused' | Fault => {
    context.input = input;
    try {
      script.runInContext(context, { timeout: hangMs, displayErrors: false });
      return 'accepted';
    } catch (error) {
      if (error instanceof TfoError && error.message !== '') return 'refused';
      const { code, name, message, stack = '' } = error as NodeJS.ErrnoException;
      if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return { kind: 'hang', problem: `no answer in ${hangMs} ms` };
      const place = stack.split('\n').filter((line) => line.startsWith('    at ')).slice(0, 2).map((line) => line.trim()).join(' ');
      return { kind: `${name} ${place}`, problem: `${name}: ${message.slice(0, 300)} ${place}` };
    }
  };
}

function mutate(input: string, words: string[], corpus: string[], random: (bound: number) => number) {
  const start = random(input.length + 1);
  const end = Math.min(input.length, start + random(random(4) === 0 ? 30 : 4));
  const word = words[random(words.length)]!;
  const splice = (text: string, until = end) => (input.slice(0, start) + text + input.slice(until)).replace(/\p{Surrogate}/gu, '');
  switch (random(8)) {
    case 0:
      return splice('');
    case 1:
      return splice(word);
    case 2: {
      const other = corpus[random(corpus.length)]!;
      const from = random(other.length + 1);
      return splice(other.slice(from, from + random(60)));
    }
    case 3:
      // Long runs find deep recursion and backtracking.
      return splice((random(2) === 0 ? word : input.slice(start, end)).repeat(random(200) === 0 && input.length < longestKept ? 20_000 : 2), start);
    case 4:
    case 5: {
      // Replacing a whole word or string mostly keeps the input valid, which reaches the later stages.
      const atoms = input.length > longestKept * 2 ? [] : [...input.matchAll(/"[^"\n]*"|[\w.]+/g)];
      const atom = atoms[random(atoms.length)];
      return atom ? input.slice(0, atom.index) + word + input.slice(atom.index + atom[0].length) : splice(word);
    }
    default:
      return splice(word, start);
  }
}

function shrink(input: string, stillFails: (input: string) => boolean) {
  let current = input;
  let tries = 2000;
  for (let size = current.length >> 1; size > 0; size >>= 1) {
    for (let start = 0; start < current.length && tries-- > 0; ) {
      const shorter = current.slice(0, start) + current.slice(start + size);
      if (stillFails(shorter)) current = shorter;
      else start += size;
    }
  }
  return current;
}

/** Integers from 0 up to a bound, by a xorshift generator. */
function randomIntegers(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  return (bound: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}
