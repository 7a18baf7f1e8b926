import type { Environment } from '../../host/environment.js';

export type Fold = (title: string) => { readonly open: string; readonly close: string };

/** The markers that make a CI system's log fold a block, if this is one that has them. */
export function foldFor(env: Environment): Fold | undefined {
  if (env['GITHUB_ACTIONS'] === 'true') {
    return (title) => ({ open: `::group::${oneLine(title).replaceAll('%', '%25')}\n`, close: '::endgroup::\n' });
  }
  if (env['GITLAB_CI'] !== 'true') return undefined;
  let sections = 0;
  return (title) => {
    const id = `${Math.floor(Date.now() / 1000)}:tfo_${process.pid}_${++sections}`;
    return { open: `\x1b[0Ksection_start:${id}[collapsed=true]\r\x1b[0K${oneLine(title)}\n`, close: `\x1b[0Ksection_end:${id}\r\x1b[0K\n` };
  };
}

function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}
