import manifest from '../../package.json' with { type: 'json' };

const tfoVersion: string = manifest.version;

/** The Terragrunt release whose behaviour tfo follows; `terragrunt_version_constraint` is checked against it. */
export const terragruntVersion = '1.1.3';

export const versionLine: string = `tfo version v${tfoVersion}\n`;
