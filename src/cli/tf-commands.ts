/** For completion and for telling a typo from a command. Other words reach TF too. */
export const tfCommands: readonly string[] = [
  'apply', 'console', 'destroy', 'env', 'fmt', 'force-unlock', 'get', 'graph', 'import', 'init', 'login', 'logout', 'metadata', 'modules', 'output',
  'plan', 'providers', 'query', 'refresh', 'show', 'stacks', 'state', 'taint', 'test', 'untaint', 'validate', 'workspace',
];
