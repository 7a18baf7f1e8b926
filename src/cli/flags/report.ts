import { reportFormats } from '../../report/files/formats.js';
import { defineFlags } from './spec.js';

/** What is said of a finished run. */
export const reportFileFlags = defineFlags({
  'report-file': { type: 'list', value: 'FILE', describe: 'Write a report: .csv, .json, .md, .html, or .tfo.json for `report merge`' },
  'report-format': { type: 'string', choices: reportFormats, describe: "The report's format, whatever its file is named" },
  'report-schema-file': { type: 'string', value: 'FILE', describe: 'Write the JSON Schema of the JSON report' },
  'summary-disable': { type: 'boolean', describe: 'Show no summary at the end' },
  'summary-per-unit': { type: 'boolean', describe: 'List every unit in the summary, also in a long run' },
});

/** How a run is shown and reported. */
export const reportFlags = defineFlags({
  output: {
    type: 'string',
    choices: ['prefixed', 'grouped', 'errors-only'],
    describe: "Show units' lines as they come (default), each unit's together when it ends, or only those of failed units",
  },
  'tf-forward-stdout': { type: 'boolean', aliases: ['terragrunt-forward-tf-stdout'], describe: "Show TF's output as it is, not as log lines" },
  ...reportFileFlags,
});
