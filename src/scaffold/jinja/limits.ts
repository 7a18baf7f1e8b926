import { limits } from '../../host/limits.js';

/** Refuses a length of text, or of a list, that no template needs. */
export function checkLength(length: number, kind: 'text' | 'list'): number {
  const most = kind === 'text' ? limits.stringLength : limits.collectionSize;
  if (length > most) throw new Error(`the result would hold more than ${most} ${kind === 'text' ? 'characters' : 'items'}`);
  return length;
}

export function checkSize<Sized extends string | unknown[]>(value: Sized): Sized {
  checkLength(value.length, typeof value === 'string' ? 'text' : 'list');
  return value;
}
