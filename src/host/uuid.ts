/** The name-based UUID of RFC 9562. `node:crypto` loads on the first call, since most runs hash nothing. */
export function uuidV5(namespace: Uint8Array, name: string): string {
  const bytes = process.getBuiltinModule('node:crypto').createHash('sha1').update(namespace).update(name).digest();
  bytes[6] = (bytes[6]! & 0x0f) | 0x50;
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
