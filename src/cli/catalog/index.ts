// Every command, by subject. Each loads only when it is called.
import type { CommandEntry } from '../command.js';
import { backendCommands } from './backend.js';
import { ciCommands } from './ci.js';
import { configCommands } from './config.js';
import { graphCommands } from './graph.js';
import { languageCommands } from './language.js';
import { reportCommands } from './report.js';
import { runCommands, toolCommands } from './run.js';
import { scaffoldCommands } from './scaffold.js';
import { sourcesCommands } from './sources.js';
import { taskCommands } from './task.js';

export const commandCatalog: readonly CommandEntry[] = [
  ...runCommands,
  ...graphCommands,
  ...configCommands,
  ...languageCommands,
  ...backendCommands,
  ...sourcesCommands,
  ...ciCommands,
  ...reportCommands,
  ...scaffoldCommands,
  ...taskCommands,
  ...toolCommands,
];
