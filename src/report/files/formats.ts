export const reportFormats = ['csv', 'json', 'markdown', 'html', 'tfo'] as const;
export type ReportFormat = (typeof reportFormats)[number];

export interface ReportFile {
  /** Absolute. */
  readonly path: string;
  /** `schema` is the JSON Schema of the `json` format. */
  readonly format: ReportFormat | 'schema';
}

export const fullReportEnding = '.tfo.json';

/** CSV unless the name's ending says otherwise, as in Terragrunt. */
export function formatOfPath(path: string): ReportFormat {
  const name = path.toLowerCase();
  if (name.endsWith(fullReportEnding)) return 'tfo';
  if (name.endsWith('.json')) return 'json';
  return /\.(md|markdown)$/.test(name) ? 'markdown' : /\.html?$/.test(name) ? 'html' : 'csv';
}

/** Whether the report shows what units printed. */
export function needsOutput({ format }: ReportFile): boolean {
  return format === 'markdown' || format === 'html' || format === 'tfo';
}
