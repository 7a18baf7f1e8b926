import type { ConfigLoader } from '../../config/index.js';
import type { Logger } from '../../host/logger.js';

export interface AtlantisOptions {
  readonly loader: ConfigLoader;
  readonly log: Logger;
  /** Absolute; project folders are written relative to it. */
  readonly root: string;
  /** Absolute globs of the folders to look in; the root if there are none. */
  readonly filters: readonly string[];
  /** The text of the file that is being replaced, and its name for messages. */
  readonly previous: { readonly name: string; readonly text: string } | undefined;
  readonly preserveWorkflows: boolean;
  readonly preserveProjects: boolean;
  readonly automerge: boolean;
  readonly parallel: boolean;
  /** For projects whose locals say nothing. */
  readonly defaults: Settings;
  readonly ignoreParents: boolean;
  readonly ignoreDependencyBlocks: boolean;
  readonly cascade: boolean;
  /** Add every file that tfo knows a unit reads. */
  readonly trackReads: boolean;
  readonly createWorkspace: boolean;
  readonly createProjectName: boolean;
  readonly executionOrderGroups: boolean;
  readonly dependsOn: boolean;
  /** Names of files that each make their folder one project. */
  readonly projectFiles: readonly string[];
  readonly useProjectMarkers: boolean;
  /** Whether units in, and outside, such folders are projects too. */
  readonly innerUnits: boolean;
  readonly outerUnits: boolean;
}

/** What the `atlantis_*` locals set. */
export interface Settings {
  readonly workflow?: string;
  readonly terraformVersion?: string;
  readonly applyRequirements?: readonly string[];
  readonly autoplan?: boolean;
  readonly skip?: boolean;
  readonly isProject?: boolean;
  readonly extraDependencies?: readonly string[];
}
