import { configFlags } from './config.js';
import { selectionFlags } from './selection.js';
import { defineFlags } from './spec.js';

const inert = { type: 'boolean', describe: 'No effect', inert: true } as const;

/** What `find`, `list` and `dag graph` share. */
export const listingFlags = defineFlags({
  'queue-construct-as': { type: 'string', value: 'COMMAND', aliases: ['as'], describe: 'Sort and exclude as a run of this TF command would' },
  external: { type: 'boolean', describe: 'Also show dependencies outside the working directory' },
  'no-hidden': { type: 'boolean', describe: 'Skip folders whose name starts with a dot' },
  hidden: inert,
  'backend-bootstrap': inert,
  'backend-require-bootstrap': inert,
  'disable-bucket-update': inert,
  'no-discovery-auth-provider-cmd': inert,
  ...selectionFlags,
  ...configFlags,
});
