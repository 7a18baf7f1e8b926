// Git sees nothing of a unit that a stack generates, only what it is made from.
import { dirname, join } from 'node:path';
import type { ConfigLoader } from '../../config/index.js';
import { readStack, stackFileName, type StackComponent } from '../../config/stack/index.js';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { isInside } from '../../host/paths.js';
import { remembered } from '../../host/remembered.js';
import type { Base } from './base.js';
import { originalOf, type Checkout } from './checkout.js';

/** A stack file and the block in it that generates a folder; the fault instead if the file cannot be evaluated. */
export interface Origin {
  readonly stackPath: string;
  readonly component: StackComponent | TfoError;
}

export class StackOrigins {
  private readonly stacks = new Map<string, Promise<readonly StackComponent[] | TfoError>>();
  private readonly above = new Map<string, readonly string[]>();

  constructor(private readonly loader: ConfigLoader) {}

  /** Where a folder comes from, outermost stack first. Empty for a folder that no stack generates. */
  async of(dir: string): Promise<Origin[]> {
    const origins: Origin[] = [];
    for (const stackPath of this.stacksAbove(dir)) {
      const components = await this.componentsOf(stackPath);
      const holds = (candidate: StackComponent): boolean => dir.startsWith(candidate.dir) && isInside(candidate.dir, dir);
      const component = components instanceof TfoError ? components : components.find(holds);
      if (component) origins.push({ stackPath, component });
    }
    return origins;
  }

  /** Everything that one stack file declares. */
  async declaredBy(stackPath: string): Promise<Origin[]> {
    const components = await this.componentsOf(stackPath);
    return (components instanceof TfoError ? [components] : components).map((component) => ({ stackPath, component }));
  }

  /** Whether the stack file at `oldPath`, in the base, gave the component the same source, values and autoinclude. */
  async isUnchanged(component: StackComponent, oldPath: string, { checkout, pathOf }: Base): Promise<boolean> {
    const old = isFile(oldPath) ? await this.componentsOf(oldPath) : [];
    const before = old instanceof TfoError ? undefined : old.find(({ dir }) => dir === pathOf(component.dir));
    const textOf = ({ source, files }: StackComponent): string => [source, ...[...files].flatMap(([name, { text }]) => [name, text])].join('\0');
    return before !== undefined && textOf(before).replaceAll(checkout.root, () => checkout.origin) === textOf(component);
  }

  /** Whether the working tree has certainly stopped declaring a folder that these stacks of a checkout generated. */
  async isGone(origins: readonly Origin[], checkout: Checkout): Promise<boolean> {
    for (const [depth, { stackPath, component }] of origins.entries()) {
      const path = originalOf(checkout, stackPath);
      // A nested stack file may just not be generated yet.
      if (!isFile(path)) return depth === 0;
      const current = await this.componentsOf(path);
      if (current instanceof TfoError || component instanceof TfoError) return false;
      if (!current.some(({ dir }) => dir === originalOf(checkout, component.dir))) return true;
    }
    return false;
  }

  private componentsOf(stackPath: string): Promise<readonly StackComponent[] | TfoError> {
    return remembered(this.stacks, stackPath, () =>
      readStack(this.loader, stackPath).catch((error: unknown) => (error instanceof TfoError ? error : Promise.reject(error))),
    );
  }

  private stacksAbove(dir: string): readonly string[] {
    const parent = dirname(dir);
    if (parent === dir) return [];
    return remembered(this.above, parent, () => [...this.stacksAbove(parent), ...[join(parent, stackFileName)].filter(isFile)]);
  }
}
