/** Whether a path (with `/`) is, or lies in, something that holds TF state. tfo never deletes such a thing. */
export function isStatePath(path: string): boolean {
  return /\.tfstate(\.(\d+\.)?backup|\.d)?(\/|$)/.test(path);
}
