import { defineFlags, type FlagSpec } from './spec.js';

/** Terragrunt shares providers through a local server, on request. tfo always shares them, and needs no server. */
const serverFlag = (name: string, type: FlagSpec['type']): FlagSpec => ({ type, aliases: [`terragrunt-${name}`], describe: 'No effect', inert: true });

/** For commands that fetch modules or run `init`. */
export const sourceFlags = defineFlags({
  'source-update': { type: 'boolean', aliases: ['terragrunt-source-update'], describe: 'Download and copy modules again; state files stay' },
  'provider-cache-dir': {
    type: 'string',
    value: 'DIR',
    aliases: ['terragrunt-provider-cache-dir'],
    describe: "Keep the providers that units share here instead of in tfo's cache",
  },
  'no-auto-provider-cache-dir': { type: 'boolean', describe: 'Let each unit download its own providers' },
  'provider-cache': serverFlag('provider-cache', 'boolean'),
  'provider-cache-hostname': serverFlag('provider-cache-hostname', 'string'),
  'provider-cache-port': serverFlag('provider-cache-port', 'string'),
  'provider-cache-token': serverFlag('provider-cache-token', 'string'),
  'provider-cache-registry-names': serverFlag('provider-cache-registry-names', 'list'),
});
