// INI files as sops writes them: sections of aligned `name = value` lines, and `;` comments above what they describe.
import { TfoError } from '../../host/errors.js';
import type { Entry, Leaf, Mapping, SopsFile, SopsFormat } from './tree.js';

export const iniFormat: SopsFormat = {
  read: readIni,
  write: ([document]) => document!.entries.map(writeSection).filter(Boolean).join('\n'),
};

const unnamedSection = 'DEFAULT';

function readIni(source: string, path: string): SopsFile {
  const text = source.replaceAll('\r\n', '\n');
  const item =
    /\s*(?:[;#][;# ]*(?<comment>.*)|\[(?<section>.*)\] *|(?:`(?<quotedKey>[^`]*)`|(?<key>[^=:\n]+?)) *[=:] *(?<value>"""[^]*?"""|.*))(?:\n|$)/y;
  const sections: { key: string; value: { kind: 'mapping'; entries: Entry[] } }[] = [
    { key: unnamedSection, value: { kind: 'mapping', entries: [] } },
  ];
  const metadata = new Map<string, string>();
  let comments: string[] = [];
  for (const end = text.trimEnd().length; item.lastIndex < end;) {
    const start = item.lastIndex;
    const found = item.exec(text)?.groups;
    if (!found) throw new TfoError(`${path}:${text.slice(0, start).split('\n').length}: this line is no section, setting or comment.`);
    if (found['comment'] !== undefined) {
      comments.push(found['comment']);
      continue;
    }
    if (found['section'] !== undefined) sections.push({ key: found['section'], value: { kind: 'mapping', entries: [] } });
    const section = sections.at(-1)!;
    if (found['value'] !== undefined) {
      const [key, value] = [found['quotedKey'] ?? found['key']!, unquote(found['value'].trimEnd())];
      if (section.key === 'sops') metadata.set(key, value.replaceAll('\\n', '\n'));
      section.value.entries.push({ key, value: { kind: 'str', text: value } });
    }
    if (comments.length > 0) section.value.entries.push({ value: { kind: 'comment', text: comments.join('\n') } });
    comments = [];
  }
  return { documents: [{ kind: 'mapping', entries: sections.filter(({ key }) => key !== 'sops') }], metadata };
}

function unquote(value: string): string {
  return /^("""|`|")([^]*)\1$/.exec(value)?.[2] ?? value;
}

function writeSection({ key: name, value }: Entry): string {
  const rows = (value as Mapping).entries.map(({ key, value: leaf }) => ({
    key: key !== undefined && /["=:]/.test(key) ? `\`${key}\`` : key,
    leaf: leaf as Leaf,
  }));
  const width = Math.max(0, ...rows.map(({ key }) => key?.length ?? 0));
  const lines = [name === unnamedSection ? '' : `[${name}]\n`];
  for (const { key, leaf } of rows) {
    // In the tree a comment follows what it describes.
    if (key === undefined)
      lines.splice(
        -1,
        0,
        leaf.text
          .split('\n')
          .map((line) => `${/^[;#]/.test(line) ? line[0] : ';'} ${line.replace(/^[;#]/, '').trim()}\n`)
          .join(''),
      );
    else lines.push(`${key.padEnd(width)} = ${quote(leaf)}\n`);
  }
  return lines.join('');
}

function quote({ kind, text }: Leaf): string {
  if (kind === 'bool') return text.toLowerCase();
  if (/[\n`]/.test(text)) return `"""${text}"""`;
  if (/[#;]/.test(text)) return `\`${text}\``;
  return text === text.trim() ? text : `"${text}"`;
}
