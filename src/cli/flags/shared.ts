import { globalFlags } from './global.js';
import { runFlags } from './run.js';
import type { FlagGroup } from './spec.js';

/** The flags that may stand before a command's name. */
export const sharedFlags: FlagGroup = { ...globalFlags, ...runFlags };
