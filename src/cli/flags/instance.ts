import { defineFlags } from './spec.js';

/** Which deployment of the units a command is about. */
export const instanceFlags = defineFlags({
  context: { type: 'string', value: 'NAME', variables: ['TFT_CONTEXT'], describe: 'Use the settings, var files and state of contexts/NAME' },
  edition: { type: 'string', value: 'NAME', variables: ['TFT_EDITION'], describe: 'Work on a disposable copy in a TF workspace of this name' },
});
