// Go's names for systems and processors.
import { endianness } from 'node:os';

// Task adds __test__, a system that nothing runs on.
const systems =
  '__test__ aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris wasip1 windows zos'.split(' ');
const processors = '386 amd64 arm arm64 loong64 mips mips64 mips64le mipsle ppc ppc64 ppc64le riscv64 s390 s390x sparc64 wasm'.split(' ');
const goNames: Readonly<Record<string, string>> = { win32: 'windows', sunos: 'solaris', x64: 'amd64', ia32: '386', mipsel: 'mipsle' };

export function currentSystem(): string {
  return goNames[process.platform] ?? process.platform;
}

export function currentProcessor(): string {
  return process.arch === 'ppc64' && endianness() === 'LE' ? 'ppc64le' : (goNames[process.arch] ?? process.arch);
}

/** A system, a processor, or `system/processor`. */
export function isPlatform(text: string): boolean {
  const [first = '', second, ...rest] = text.split('/');
  if (second === undefined) return systems.includes(first) || processors.includes(first);
  return systems.includes(first) && processors.includes(second) && rest.length === 0;
}

/** An empty list means everywhere. */
export function runsHere(platforms: readonly string[]): boolean {
  const here = [currentSystem(), currentProcessor(), `${currentSystem()}/${currentProcessor()}`];
  return platforms.length === 0 || platforms.some((platform) => here.includes(platform));
}
