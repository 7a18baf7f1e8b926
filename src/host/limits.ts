// Bounds far above real use. Past one, tfo refuses with a clear error instead of running out of stack or memory.
export const limits = {
  /** Bytes in one configuration or data file. */
  fileBytes: 64 * 1024 * 1024,
  /** Names, literals and punctuation marks in one HCL or JSON text. */
  tokens: 5_000_000,
  /** Brackets, blocks and operators inside one another in a file, and levels of a decoded value. */
  nesting: 256,
  /** Operators or traversal steps in one unbracketed chain. */
  chainLength: 1000,
  /** Files that include one another, and stacks inside stacks. */
  includeDepth: 100,
  /** Alias expansions in one YAML document. */
  yamlAliases: 10_000,
  /** Elements in one computed collection. */
  collectionSize: 1_000_000,
  /** Elements in one computed value, counted through all its levels; a list counts as 2, a map as 5, 16 characters of a string as 1. */
  valueSize: 5_000_000,
  /** UTF-16 code units in one computed string. */
  stringLength: 64 * 1024 * 1024,
  /** Templates that render one another. */
  templateDepth: 64,
  /** Decimal digits between a number's first digit and its decimal point. */
  numberDigits: 10_000,
} as const;
