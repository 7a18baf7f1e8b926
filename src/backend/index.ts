// State backends. All of this is small: the code for a cloud loads when that cloud is first used.
export { Bootstrapper, type BootstrapperOptions } from './bootstrap.js';
export { stateLocation, workspaceOf } from './location.js';
export { readState } from './read-state.js';
export { parseState, readStateFile } from './state-file.js';
export { backendConfigArguments, backendFileText, tfBackendConfig } from './tf-config.js';
export type * from './types.js';
