import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toStrings } from '../../template/functions/convert.js';
import type { TemplateMap } from '../../template/value.js';
import { parseYaml } from '../../template/yaml.js';

export interface Readme {
  readonly title?: string | undefined;
  readonly description?: string | undefined;
  readonly tags?: readonly string[] | undefined;
  /** Without its front matter. */
  readonly doc?: string | undefined;
}

const longestDescription = 200;

/** Front matter wins over the first heading and the first paragraph. A README that cannot be understood is no reason to hide its module. */
export function readReadme(dir: string): Readme {
  const name = readdirSync(dir)
    .sort()
    .reverse()
    .find((file) => /^readme\.(md|adoc)$/i.test(file) && lstatSync(join(dir, file)).isFile());
  if (!name) return {};
  const text = readFileSync(join(dir, name), 'utf8')
    .replace(/^\ufeff/, '')
    .replaceAll('\r\n', '\n');
  const head = /^\s*(?:---\n([^]*?)\n---|<!--\s*frontmatter\s*\n([^]*?)-->)[ \t]*\n*/i.exec(text);
  const fields = frontMatter(head?.[1] ?? head?.[2] ?? '');
  const doc = text.slice(head?.[0].length ?? 0);
  const prose = doc
    .replace(/<!--[^]*?-->|^```[^]*?^```|^\/{4}$[^]*?^\/{4}$/gm, '')
    .replace(/!\[[^\]]*\]\([^)]*\)|<[^>]+>/g, '')
    .replace(/\[([^\]]*)\]\([^)]*\)/g, '$1');
  const paragraph = prose
    .replace(/^(?:[#=]+ |:[\w-]+:|image:|\|).*$|^.+\n[=-]{3,}$/gm, '')
    .split(/\n\s*\n/)
    .find((one) => /\p{L}/u.test(one));
  const summary = paragraph?.replace(/[*`]/g, '').replace(/\s+/g, ' ').trim();
  const tags = fields.has('tags') ? toStrings(fields.get('tags')!) : [];
  return {
    title: fields.get('name')?.toString() ?? (/^[#=] +(.+)$/m.exec(prose) ?? /^(.+)\n={3,}$/m.exec(prose))?.[1]?.trim(),
    description:
      fields.get('description')?.toString().trim() ??
      (summary && summary.length > longestDescription ? `${summary.slice(0, longestDescription).replace(/ \S*$/, '')}…` : summary),
    tags: tags.length > 0 ? tags : undefined,
    doc,
  };
}

function frontMatter(text: string): TemplateMap {
  try {
    const fields = parseYaml(text, 'README');
    return fields instanceof Map ? fields : new Map();
  } catch {
    return new Map();
  }
}
