import { defineFlags } from './spec.js';

const noEffect = 'Accepted for Terragrunt; has no effect';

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
  'provider-cache': { type: 'boolean', aliases: ['terragrunt-provider-cache'], describe: noEffect },
  'provider-cache-hostname': { type: 'string', value: 'HOST', aliases: ['terragrunt-provider-cache-hostname'], describe: noEffect },
  'provider-cache-port': { type: 'string', value: 'PORT', aliases: ['terragrunt-provider-cache-port'], describe: noEffect },
  'provider-cache-token': { type: 'string', value: 'TOKEN', aliases: ['terragrunt-provider-cache-token'], describe: noEffect },
  'provider-cache-registry-names': { type: 'list', value: 'HOST', aliases: ['terragrunt-provider-cache-registry-names'], describe: noEffect },
  'no-cas': { type: 'boolean', describe: noEffect },
  'cas-clone-depth': { type: 'string', value: 'N', describe: noEffect },
});
