/** Shares one lookup among all who ask for a key until its answer is too old. A failure is not kept. */
export class ExpiringCache<Answer> {
  readonly #entries = new Map<string, { readonly answer: Promise<Answer>; staleAt: number }>();
  readonly #lifeMs: (answer: Answer) => number;

  constructor(lifeMs: (answer: Answer) => number = () => Infinity) {
    this.#lifeMs = lifeMs;
  }

  get(key: string, lookUp: () => Promise<Answer>): Promise<Answer> {
    const known = this.#entries.get(key);
    if (known && Date.now() < known.staleAt) return known.answer;
    const entry = { answer: lookUp(), staleAt: Infinity };
    this.#entries.set(key, entry);
    entry.answer.then(
      (answer) => (entry.staleAt = Date.now() + this.#lifeMs(answer)),
      () => (entry.staleAt = 0),
    );
    return entry.answer;
  }
}
