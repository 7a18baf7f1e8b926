import type { Task, Variables } from './model.js';

const texts = new WeakMap<Task | Variables, string>();

/** Whether the name occurs anywhere in what the user wrote. */
export function mentions(part: Task | Variables, name: string): boolean {
  const plain = (_: string, value: unknown): unknown => (value instanceof Map ? [...value] : typeof value === 'bigint' ? 0 : value);
  if (!texts.has(part)) texts.set(part, JSON.stringify(part, plain));
  return texts.get(part)!.includes(name);
}
