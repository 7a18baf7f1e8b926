// Terragrunt lists what it copied in Go's gob format: a description of struct { Path string; IsDir bool }, then values.

export interface ManifestEntry {
  readonly path: string;
  readonly isDir: boolean;
}

const typeId = 65;

export function encodeManifest(files: readonly string[]): Buffer {
  const field = (name: string, type: number): number[] => [1, ...text(name), 1, ...unsigned(type * 2), 0];
  const [stringType, boolType] = [6, 1];
  const identity = [1, ...text('fileManifestEntry'), 1, ...unsigned(typeId * 2), 0];
  const description = [...unsigned(typeId * 2 - 1), 3, 1, ...identity, 1, 2, ...field('Path', stringType), ...field('IsDir', boolType), 0, 0];
  const messages = [description, ...files.map((file) => [...unsigned(typeId * 2), 1, ...text(file), 0])];
  return Buffer.concat(messages.map((message) => Buffer.from([...unsigned(message.length), ...message])));
}

/** Gives the entries before any damage. */
export function decodeManifest(bytes: Buffer): ManifestEntry[] {
  const entries: ManifestEntry[] = [];
  let offset = 0;
  const next = (): number => {
    const first = bytes[offset++] ?? 0;
    if (first < 0x80) return first;
    let value = 0;
    for (let count = 256 - first; count > 0; count--) value = value * 256 + (bytes[offset++] ?? 0);
    return value;
  };
  while (offset < bytes.length) {
    const end = next() + offset;
    if (end > bytes.length) break;
    // An odd number is a negative type id, which starts a description.
    if (next() % 2 === 0 && next() === 1) {
      const length = next();
      const path = bytes.toString('utf8', offset, Math.min((offset += length), end));
      if (offset < end) entries.push({ path, isDir: next() === 1 });
    }
    offset = end;
  }
  return entries;
}

function unsigned(value: number): number[] {
  if (value < 0x80) return [value];
  const bytes: number[] = [];
  for (let rest = value; rest > 0; rest >>>= 8) bytes.unshift(rest & 0xff);
  return [256 - bytes.length, ...bytes];
}

function text(value: string): number[] {
  const bytes = Buffer.from(value);
  return [...unsigned(bytes.length), ...bytes];
}
