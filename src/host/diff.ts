/** A unified diff between `old/<name>` and `new/<name>`, which `patch -p1` applies. */
export async function unifiedDiff(name: string, before: string, after: string): Promise<string> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import('diff');
  const [from, to] = [`old/${name}`, `new/${name}`];
  return `diff ${from} ${to}\n${createTwoFilesPatch(from, to, before, after, undefined, undefined, { context: 3, headerOptions: FILE_HEADERS_ONLY })}`;
}
