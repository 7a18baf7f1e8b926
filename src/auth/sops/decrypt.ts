import { capture } from '../../host/capture.js';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { registerSecret } from '../../host/secrets.js';
import { readTextFile } from '../../host/text.js';
import { ExpiringCache } from '../expiring-cache.js';
import { openDataKey } from './age.js';
import { decryptDocuments, isSealed } from './cipher.js';
import { formatOf, formats, type FormatName } from './formats.js';
import { mapLeaves, type Leaf, type Mapping } from './tree.js';

const decrypted = new ExpiringCache<string>();

/** The text that `sops decrypt` prints. Age keys are built in; any other kind needs the sops binary. */
export async function decryptSopsFile(path: string, env: Environment): Promise<string> {
  if (!isFile(path)) throw new TfoError(`Cannot decrypt ${path}: there is no such file.`);
  const text = readTextFile(path);
  // A unit must not get a secret only because another unit's keys opened it.
  const keyring = Object.entries(env).filter(([name]) =>
    /^(SOPS_|AWS_|GOOGLE_|CLOUDSDK_|AZURE_|VAULT_|GNUPGHOME$|HOME$|XDG_CONFIG_HOME$)/.test(name),
  );
  return decrypted.get(JSON.stringify([path, keyring, text]), () => decrypt(path, text, env));
}

async function decrypt(path: string, text: string, env: Environment): Promise<string> {
  const name = formatOf(path);
  const format = formats[name];
  const file = format.read(text, path);
  if (!file.metadata.has('mac'))
    throw new TfoError(`Cannot decrypt ${path}: it holds no sops metadata, so it is not an encrypted ${name} file.`);
  const dataKey = await openDataKey(file, env);
  if (dataKey) {
    const plain = decryptDocuments(file, dataKey, path);
    registerValues(file.documents, plain);
    return format.write(plain);
  }
  const output = await runSops(path, name, env);
  if (name === 'binary') registerSecret(output);
  else registerValues(file.documents, format.read(output, path).documents);
  return output;
}

async function runSops(path: string, format: FormatName, env: Environment): Promise<string> {
  const cause = 'no age key in SOPS_AGE_KEY, SOPS_AGE_KEY_FILE, SOPS_AGE_KEY_CMD or sops/age/keys.txt opens it';
  const result = await capture('sops', ['--decrypt', '--input-type', format, '--output-type', format, path], { env }).catch(
    (error: unknown) => {
      throw new TfoError(`Cannot decrypt ${path}: ${cause}, and other kinds of key need the sops binary on the PATH.`, { cause: error });
    },
  );
  if (result.exitCode !== 0) throw new TfoError(`Cannot decrypt ${path}: sops exited with ${result.exitCode}.\n${result.stderr.trim()}`);
  return result.stdout;
}

/** Registers what lies under the keys that were encrypted; values that the file leaves readable are no secret. */
function registerValues(encrypted: readonly Mapping[], plain: readonly Mapping[]): void {
  const sealedPaths = new Set<string>();
  forEachValue(encrypted, (leaf, path) => isSealed(leaf) && sealedPaths.add(path));
  forEachValue(plain, (leaf, path) => !/^(true|false)$/i.test(leaf.text) && sealedPaths.has(path) && registerSecret(leaf.text));
}

function forEachValue(documents: readonly Mapping[], visit: (leaf: Leaf, path: string) => unknown): void {
  for (const document of documents) {
    mapLeaves(document, (leaf, path) => {
      if (leaf.kind !== 'comment') visit(leaf, path.join(':'));
      return leaf;
    });
  }
}
