import { maskSource } from '../../source/url-text.js';
import type { Component } from './discover.js';

/** A repository's text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\x00-\x08\x0b-\x1f\x7f-\x9f]/g, '');
}

export function formatTable(components: readonly Component[], numbered: boolean): string {
  const rows = components.map(({ title, kind, version = '', description = '', dir, source }, index) =>
    (numbered ? [`${index + 1})`, title, kind, dir, description.slice(0, 70)] : [title, kind, version, maskSource(source), description]).map((cell) =>
      printable(cell).replace(/\s+/g, ' '),
    ),
  );
  const all = numbered ? rows : [['NAME', 'KIND', 'VERSION', 'SOURCE', 'DESCRIPTION'], ...rows];
  const widths = all[0]?.map((_, column) => Math.max(...all.map((row) => row[column]!.length))) ?? [];
  return all
    .map(
      (row) =>
        `${row
          .map((cell, column) => cell.padEnd(widths[column]!))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

/** The fields of Terragrunt's catalog schema. */
export function formatJsonLines(components: readonly Component[]): string {
  const line = ({ kind, title, description, tags, repository, dir, version, url, source, doc }: Component): string =>
    JSON.stringify({
      kind,
      title,
      description,
      tags,
      source: repository,
      dir: dir || undefined,
      version,
      url,
      component_source: maskSource(source),
      doc,
    });
  return components.map((component) => `${line(component)}\n`).join('');
}

export function formatMarkdown(components: readonly Component[]): string {
  const plain = (text: string): string =>
    printable(text)
      .replace(/\s+/g, ' ')
      .replace(/[\\`*_[\]<>|#&]/g, '\\$&');
  const section = ({ kind, title, description, tags, repository, dir, version, url, source, doc }: Component): string => {
    const fields = {
      Kind: kind,
      Source: repository,
      Directory: dir,
      Version: version,
      URL: url,
      'Component source': maskSource(source),
      Tags: tags?.join(', '),
    };
    const table = [
      '| Field | Value |',
      '| --- | --- |',
      ...Object.entries(fields).flatMap(([name, value]) => (value ? `| ${name} | ${plain(value)} |` : [])),
    ];
    const fence = '`'.repeat(Math.max(2, ...(doc?.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
    return [
      `## ${plain(title)}`,
      description && plain(description),
      table.join('\n'),
      doc && `${fence}markdown\n${printable(doc).trimEnd()}\n${fence}`,
    ]
      .filter(Boolean)
      .join('\n\n');
  };
  return `${['# Catalog', ...components.map(section)].join('\n\n')}\n`;
}
