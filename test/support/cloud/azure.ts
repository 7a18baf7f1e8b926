// Azurite's blob service, which checks signatures as Azure does.
import { spawn } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { createRequire } from 'node:module';
import { onTestFinished } from 'vitest';
import { makeTempDir } from '../repo.js';

export async function startAzure() {
  const [account, key] = ['acmestate', Buffer.from('a key for a local server').toString('base64')];
  const main = createRequire(import.meta.url).resolve('azurite/dist/src/blob/main.js');
  const args = ['--disableTelemetry', '--silent', '--inMemoryPersistence', '--blobHost', '127.0.0.1', '--blobPort', '0'];
  const child = spawn(process.execPath, [main, ...args], { cwd: makeTempDir(), env: { AZURITE_ACCOUNTS: `${account}:${key}` }, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const origin = await new Promise<string>((resolve, reject) => {
    child.once('exit', (code) => reject(new Error(`Azurite exited with ${code}`)));
    child.stdout.on('data', (text) => {
      const address = /listens on (http:\S+)/.exec(String(text))?.[1];
      if (address) resolve(address);
    });
  });
  const url = `${origin}/${account}`;

  /** An account SAS token. */
  function sas(expires = '2999-01-01T00:00:00Z') {
    const fields = { sp: 'rwc', ss: 'b', srt: 'co', se: expires, sv: '2019-12-12' };
    const signed = [account, fields.sp, fields.ss, fields.srt, '', fields.se, '', '', fields.sv, ''].join('\n');
    return String(new URLSearchParams({ ...fields, sig: createHmac('sha256', Buffer.from(key, 'base64')).update(signed).digest('base64') }));
  }

  async function put(container: string, blob: string, body: string) {
    await fetch(`${url}/${container}?restype=container&${sas()}`, { method: 'PUT' });
    const reply = await fetch(`${url}/${container}/${encodeURI(blob)}?${sas()}`, { method: 'PUT', body, headers: { 'x-ms-blob-type': 'BlockBlob' } });
    if (!reply.ok) throw new Error(await reply.text());
  }

  return { account, key, sas, put, env: { TFO_AZURE_BLOB_ENDPOINT: url } };
}
