// Decrypts the values of a sops file and checks that nothing in it was changed.
import { isUtf8 } from 'node:buffer';
import { createDecipheriv, createHash } from 'node:crypto';
import { RE2JS } from 're2js';
import { TfoError } from '../../host/errors.js';
import { mapLeaves, type Leaf, type Mapping, type SopsFile } from './tree.js';

const sealed = /^ENC\[AES256_GCM,data:(.*),iv:(.+),tag:(.+),type:(str|int|float|bool|bytes|time|comment)\]$/;

export function isSealed(leaf: Leaf): boolean {
  return sealed.test(leaf.text);
}

export function decryptDocuments({ documents, metadata }: SopsFile, dataKey: Uint8Array, file: string): Mapping[] {
  const onlySealed = metadata.get('mac_only_encrypted')?.toLowerCase() === 'true';
  const mustBeSealed = sealingRule(metadata);
  const mac = createHash('sha512');
  if (onlySealed) mac.update(createHash('sha256').update('sops').digest());

  const visit = (leaf: Leaf, path: readonly string[]): Leaf => {
    if (leaf.kind === 'null') return leaf;
    if (leaf.kind === 'comment') return openComment(leaf, dataKey, path);
    if (!mustBeSealed(leaf, path) || leaf.text === '') {
      if (!onlySealed) mac.update(leaf.text);
      return leaf;
    }
    const opened = open(leaf.text, dataKey, `${path.join(':')}:`);
    if (!opened) throw new TfoError(`Cannot decrypt ${file}: the value of ${path.join('.')} was changed, moved or added without sops.`);
    if (!isUtf8(opened.bytes))
      throw new TfoError(`Cannot decrypt ${file}: the value of ${path.join('.')} is not UTF-8 text. Encode it as base64 first.`);
    if (opened.kind !== 'comment') mac.update(opened.bytes);
    return { kind: opened.kind, text: opened.bytes.toString() };
  };
  const plain = documents.map((document) => mapLeaves(document, visit));

  const recorded = open(metadata.get('mac') ?? '', dataKey, (metadata.get('lastmodified') ?? '').replace(/\.\d+/, ''));
  if (recorded?.bytes.toString() !== mac.digest('hex').toUpperCase()) {
    throw new TfoError(`Cannot decrypt ${file}: its MAC does not match, so it was changed without sops.`);
  }
  return plain;
}

function sealingRule(metadata: SopsFile['metadata']): (leaf: Leaf, path: readonly string[]) => boolean {
  if (metadata.get('encrypted_comment_regex') || metadata.get('unencrypted_comment_regex')) return isSealed;
  for (const [name, marksSealed] of [
    ['encrypted', true],
    ['unencrypted', false],
  ] as const) {
    const [suffix, pattern] = [metadata.get(`${name}_suffix`), metadata.get(`${name}_regex`)];
    const regex = pattern ? RE2JS.compile(pattern) : undefined;
    if (regex) return (_, path) => path.some((key) => regex.matcher(key).find()) === marksSealed;
    if (suffix) return (_, path) => path.some((key) => key.endsWith(suffix)) === marksSealed;
  }
  return (_, path) => !path.some((key) => key.endsWith('_unencrypted'));
}

/** A comment between two levels of a YAML file may belong to either. One that opens with neither was never encrypted. */
function openComment(leaf: Leaf, dataKey: Uint8Array, path: readonly string[]): Leaf {
  for (let depth = path.length; depth >= 0; depth--) {
    const opened = open(leaf.text, dataKey, `${path.slice(0, depth).join(':')}:`);
    if (opened) return { kind: 'comment', text: opened.bytes.toString() };
  }
  return leaf;
}

function open(text: string, dataKey: Uint8Array, context: string): { kind: Leaf['kind']; bytes: Buffer } | undefined {
  const [, data, iv, tag, type] = sealed.exec(text) ?? [];
  if (type === undefined) return undefined;
  try {
    const decipher = createDecipheriv('aes-256-gcm', dataKey, Buffer.from(iv!, 'base64'), { authTagLength: 16 });
    decipher.setAAD(Buffer.from(context)).setAuthTag(Buffer.from(tag!, 'base64'));
    return {
      kind: type === 'bytes' ? 'str' : (type as Leaf['kind']),
      bytes: Buffer.concat([decipher.update(data!, 'base64'), decipher.final()]),
    };
  } catch {
    return undefined;
  }
}
