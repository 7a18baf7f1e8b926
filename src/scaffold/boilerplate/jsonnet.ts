import { dirname, resolve } from 'node:path';
import { errorMessage, TfoError } from '../../host/errors.js';
import { sprintf } from '../../template/format.js';
import { formatJson } from '../../template/json.js';
import type { TemplateMap } from '../../template/value.js';
import type { Renderer } from './renderer.js';

interface Machine {
  extString(name: string, value: string): Machine;
  evaluateSnippet(code: string): string;
}

// Texts and comments are matched too, so that an "import" inside one is passed over.
const importPattern =
  /\b(import|importstr)\s*(["'])(.*?)\2|\/\/.*|#.*|\/\*[^]*?\*\/|\|\|\|[^]*?\|\|\||@"(?:[^"]|"")*"|@'(?:[^']|'')*'|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;

/** Evaluates a file that is a function of `boilerplateVars`, or a plain value, and prints it as Jsonnet's own tool does. */
export async function renderJsonnet(path: string, variables: TemplateMap, renderer: Renderer): Promise<string> {
  const name = renderer.nameOf(path);
  const library = await import('@arakoodev/jsonnet').catch(() => {
    throw new TfoError(`${name} needs the optional package @arakoodev/jsonnet. Install tfo with its optional dependencies.`);
  });
  const machine = new (library.default as unknown as new () => Machine)()
    .extString('templateFolder', renderer.site.templateDir)
    .extString('outputFolder', renderer.site.outputDir);
  try {
    const { code, files } = bundle(path, renderer);
    const program = `${code} if std.isFunction(file_0) then file_0(boilerplateVars=${formatJson(variables)}) else file_0`;
    const printed = machine.evaluateSnippet(program);
    // The library returns a fault's text in the place of the result.
    if (!isJson(printed)) throw new Error(printed.trim().replace(/snippet:(\d+)/g, (_, line: string) => placeOf(Number(line), files)));
    return layOut(printed);
  } catch (error) {
    throw new TfoError(`${name}: ${errorMessage(error)}`);
  }
}

interface BundledFile {
  readonly name: string;
  readonly firstLine: number;
}

/** The library cannot read files, so each one becomes a local variable, and each import a use of it. */
function bundle(entry: string, renderer: Renderer): { code: string; files: BundledFile[] } {
  const paths = [entry];
  const files: BundledFile[] = [];
  let code = '';
  for (const [index, path] of paths.entries()) {
    const text = renderer.read(path).replace(importPattern, (whole, keyword?: string, _quote?: string, target?: string) => {
      if (!keyword) return whole;
      const imported = resolve(dirname(path), target!);
      if (keyword === 'importstr') return JSON.stringify(renderer.read(imported));
      return `file_${paths.includes(imported) ? paths.indexOf(imported) : paths.push(imported) - 1}`;
    });
    files.push({ name: renderer.nameOf(path), firstLine: code.split('\n').length });
    code += `${index === 0 ? 'local' : ','} file_${index} = (${text}\n)`;
  }
  return { code: `${code};`, files };
}

/** Jsonnet's own tool indents by three, puts a space in empty brackets and gives fractions 17 digits. */
function layOut(json: string): string {
  const lines = json
    .replace(/^( {4})+/gm, (margin) => ' '.repeat((margin.length / 4) * 3))
    .replace(/(\[|\{)\s*(\]|\})(?=,?$)/gm, '$1 $2')
    .replace(/(?<=^| )-?\d+\.\d+(?=,?$)/gm, (number) => sprintf('%.17g', [Number(number)]));
  return `${lines}\n`;
}

function placeOf(line: number, files: readonly BundledFile[]): string {
  const file = files.findLast(({ firstLine }) => firstLine <= line) ?? files[0]!;
  return `${file.name}:${line - file.firstLine + 1}`;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
