// Opens a sops file's data key with the user's age keys, looked for where sops looks.
import { join } from 'node:path';
import { capture } from '../../host/capture.js';
import { homeDir, type Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { registerSecret } from '../../host/secrets.js';
import { readTextFile } from '../../host/text.js';
import { splitWords } from '../../host/words.js';
import type { SopsFile } from './tree.js';

/** Undefined when no age key at hand fits, or when the data key is split among several key groups. */
export async function openDataKey({ metadata }: SopsFile, env: Environment): Promise<Uint8Array | undefined> {
  const names = [...metadata.keys()];
  if (names.some((name) => name.startsWith('key_groups__list_1'))) return undefined;
  for (const name of names.filter((candidate) => /^(key_groups__list_0__map_)?age__list_\d+__map_enc$/.test(candidate))) {
    const identities = await findIdentities(env, metadata.get(name.replace(/enc$/, 'recipient')));
    if (identities.length === 0) continue;
    const { Decrypter, armor } = await import('age-encryption');
    for (const identity of identities) {
      try {
        const decrypter = new Decrypter();
        decrypter.addIdentity(identity);
        return await decrypter.decrypt(armor.decode(metadata.get(name)!));
      } catch {
        // This key is not that recipient's; the next may be.
      }
    }
  }
  return undefined;
}

async function findIdentities(env: Environment, recipient: string | undefined): Promise<string[]> {
  const files = [env['SOPS_AGE_KEY_FILE'], join(configDir(env), 'sops', 'age', 'keys.txt')].filter((path) => path !== undefined).filter(isFile);
  const texts = [env['SOPS_AGE_KEY'] ?? '', ...files.map(readKeyFile), await askKeyCommand({ ...env, SOPS_AGE_RECIPIENT: recipient })];
  const identities = texts.flatMap((text) => text.replace(/^\s*#.*/gm, '').match(/AGE-SECRET-KEY-[A-Z\d-]+/g) ?? []);
  identities.forEach(registerSecret);
  return identities;
}

function readKeyFile(path: string): string {
  try {
    return readTextFile(path);
  } catch (error) {
    // A key file that is itself encrypted is no text; the sops binary can ask for its passphrase.
    if (error instanceof TfoError) return '';
    throw error;
  }
}

async function askKeyCommand(env: Environment): Promise<string> {
  const [program, ...args] = splitWords(env['SOPS_AGE_KEY_CMD'] ?? '');
  if (!program) return '';
  const result = await capture(program, args, { env, interactive: true });
  return result.exitCode === 0 ? result.stdout : '';
}

function configDir(env: Environment): string {
  if (process.platform === 'win32') return env['APPDATA'] || join(homeDir(env), 'AppData', 'Roaming');
  return env['XDG_CONFIG_HOME'] || join(homeDir(env), ...(process.platform === 'darwin' ? ['Library', 'Application Support'] : ['.config']));
}
