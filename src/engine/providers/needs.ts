// What can be told before `init` about the providers that it will install.
import { sourceText, type Attribute } from '../../hcl/index.js';
import { attributesOf, providerNames, readModuleTree, settingBlocks, type TfModule } from '../module.js';

export interface ProviderNeeds {
  /** The last part of each provider's address, such as "aws". */
  readonly types: readonly string[];
  /** Calls of remote modules, or files that don't parse, may need others. */
  readonly mayNeedMore: boolean;
  /** Equal for modules that get the same providers. */
  readonly signature: string;
}

export function providerNeeds(workingDir: string): ProviderNeeds {
  const modules = readModuleTree(workingDir);
  const types = new Set<string>();
  const texts = new Set<string>();
  for (const module of modules) {
    const required = requirements(module);
    for (const name of providerNames(module)) {
      const text = textOf(required.get(name));
      types.add(/source"?\s*[=:]\s*"[^"]*\/([^"/]+)"/.exec(text)?.[1]?.toLowerCase() ?? name);
      texts.add(`${name} ${text}`);
    }
  }
  const remote = modules.flatMap(({ calls }) => calls.filter(({ source }) => !/^\.\.?([\\/]|$)/.test(source ?? '')));
  for (const { block } of remote) texts.add(['source', 'version'].map((name) => textOf(attributesOf(block.body).get(name))).join(' '));
  return { types: [...types], mayNeedMore: remote.length > 0 || modules.some(({ complete }) => !complete), signature: [...texts].sort().join('\n') };
}

function requirements(module: TfModule): Map<string, Attribute> {
  return new Map(settingBlocks(module.blocks, { required_providers: 0 }).flatMap(({ body }) => [...attributesOf(body)]));
}

function textOf(attribute: Attribute | undefined): string {
  return attribute ? sourceText(attribute).replace(/\s+/g, ' ') : '';
}
