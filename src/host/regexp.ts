/** A pattern that matches the text itself, in JavaScript's and in Go's syntax. */
export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
