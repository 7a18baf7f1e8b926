/** For text and for quoted attributes. Line breaks are escaped too: in Markdown an empty line ends HTML. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"'\r\n]/g, (char) => `&#${char.charCodeAt(0)};`);
}
