import { defineFlags } from './spec.js';

/** How a run is shown and reported. */
export const reportFlags = defineFlags({});
