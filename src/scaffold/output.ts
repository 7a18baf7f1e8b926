import { basename, join } from 'node:path';
import { TfoError } from '../host/errors.js';
import { isDirectory, isFile, statIfExists } from '../host/files.js';
import { interruptedExitCode } from '../host/interrupts.js';
import { isInside, relativePosix } from '../host/paths.js';
import { escapeRegExp } from '../host/regexp.js';
import { scratchDir } from '../host/scratch.js';
import type { Answers } from './answers.js';
import { describeCommand, mayRun, runCommand, type TemplateCommand } from './commands.js';
import { checkInside, fileEntry, folderEntry, Journal, listTree, readEntry, sameContent, textEntry, type Entry, type Tree } from './entries.js';
import { askConsent } from './questions.js';
import type { Action, Session } from './session.js';

/**
 * Where a template renders to. Entries stay in memory until the end, or until a command has to see them; what has been
 * written by then can be rolled back. A rehearsal works on an empty temporary folder that stands for `root`.
 */
export class Output {
  /** Paths that are written only if nothing is there. */
  readonly onlyIfAbsent = new Set<string>();
  /** Paths whose existence the template asked about. It may leave such a file out only because it is there already. */
  readonly lookedFor = new Set<string>();
  private readonly disk: string;
  private readonly journal: Journal;
  private readonly pending: Tree = new Map([['.', folderEntry]]);
  private readonly rendered: Tree = new Map();
  private readonly verbs = new Map<string, Action['verb']>();
  private readonly commands: Action[] = [];

  constructor(
    readonly root: string,
    private readonly session: Session,
    private readonly answers: Answers,
    rehearsal = false,
  ) {
    this.disk = rehearsal ? join(scratchDir('scaffold'), basename(root)) : root;
    this.journal = new Journal(this.disk);
  }

  get actions(): Action[] {
    return [...[...this.verbs].map(([subject, verb]) => ({ verb, subject })), ...this.commands];
  }

  /** `path` is absolute. A later entry replaces an earlier one. */
  add(path: string, entry: Entry, onlyIfAbsent = false): void {
    if (!isInside(this.root, path)) checkInside(this.root, path);
    const name = relativePosix(this.root, path);
    const guarded = entry.kind === 'file' && this.answers.holdsSecret(entry.content) ? { ...entry, mode: entry.mode & 0o700 } : entry;
    this.pending.set(name, guarded);
    this.rendered.set(name, guarded);
    if (onlyIfAbsent) this.onlyIfAbsent.add(name);
  }

  /** Changes the text of a file that was added, as commands have left it since. */
  edit(path: string, change: (text: string) => string): void {
    const name = relativePosix(this.root, path);
    const entry = this.pending.get(name) ?? readEntry(join(this.disk, name));
    if (entry?.kind === 'file' && this.verbs.get(name) !== 'keep') this.add(path, textEntry(change(entry.content.toString()), entry.mode));
  }

  /** A file anywhere, as it will be once everything so far is written. */
  read(path: string): Buffer | undefined {
    const entry = this.pending.get(relativePosix(this.root, path));
    if (entry?.kind === 'file') return entry.content;
    const found = this.places(path).find(isFile);
    return found === undefined ? undefined : fileEntry(found).content;
  }

  exists(path: string): boolean {
    this.lookedFor.add(relativePosix(this.root, path));
    return this.pending.has(relativePosix(this.root, path)) || this.places(path).some((place) => statIfExists(place));
  }

  /** The absolute paths of the files that have been added. */
  paths(): string[] {
    return [...this.rendered].flatMap(([name, entry]) => (entry.kind === 'file' ? [join(this.root, name)] : []));
  }

  /** Returns what a shell call printed, and undefined if the command was not run. */
  async run(command: TemplateCommand): Promise<string | undefined> {
    if (this.session.dryRun) this.commands.push({ verb: 'run', subject: describeCommand(command) });
    const moved = this.redirect(command);
    if (this.session.dryRun || !(await mayRun(moved, this.session))) return undefined;
    await this.flush();
    this.commands.push({ verb: 'run', subject: describeCommand(command) });
    return runCommand(moved, this.session);
  }

  async flush(): Promise<void> {
    const clashes: string[] = [];
    for (const [name, entry] of this.pending) {
      checkInside(this.disk, join(this.disk, name));
      if (entry.kind === 'folder') continue;
      const earlier = this.verbs.get(name);
      if (earlier === 'create' || earlier === 'overwrite' || earlier === 'keep') continue;
      const existing = readEntry(join(this.disk, name));
      const verb = !existing ? 'create' : sameContent(existing, entry) ? 'identical' : this.onlyIfAbsent.has(name) ? 'keep' : 'overwrite';
      this.verbs.set(name, verb);
      if (verb === 'overwrite') clashes.push(name);
    }
    if (this.session.dryRun) return;
    await this.confirm(clashes);
    if (this.session.interrupts().interrupted) throw new TfoError('Interrupted.', { exitCode: interruptedExitCode });
    for (const [name, entry] of this.pending) {
      if (this.verbs.get(name) !== 'keep' && this.verbs.get(name) !== 'identical') this.journal.put(name, entry);
    }
    this.pending.clear();
  }

  /** Writes one of tfo's own files, which needs no consent. Without an entry, removes it. */
  putOwn(name: string, entry: Entry | undefined): void {
    this.journal.put(name, entry);
  }

  rollBack(): void {
    this.journal.rollBack();
  }

  /** The files and links that the template made, as its commands left them. A rehearsal also has those that the commands made. */
  async result(): Promise<Tree> {
    const entries = new Map(this.rendered);
    if (this.commands.length > 0 && !this.session.dryRun) {
      await this.flush();
      const names = [...entries.keys(), ...(this.disk === this.root ? [] : await this.madeByCommands())];
      for (const name of names.filter((one) => this.verbs.get(one) !== 'keep')) entries.set(name, readEntry(join(this.disk, name)) ?? folderEntry);
    }
    return new Map([...entries].filter(([, entry]) => entry.kind !== 'folder'));
  }

  /** Leaves out what the new project would not commit: downloads, caches and state. */
  private async madeByCommands(): Promise<string[]> {
    const { default: ignore } = await import('ignore');
    const patterns = [
      '.terraform',
      '.terragrunt-cache',
      'node_modules',
      '.venv',
      '*.tfstate*',
      String(this.read(join(this.root, '.gitignore')) ?? ''),
    ];
    const ignored = ignore({ ignorecase: false }).add(patterns.join('\n'));
    return listTree(this.disk, { followLinks: false, enter: (folder) => !ignored.ignores(`${folder}/`) }).filter((name) => !ignored.ignores(name));
  }

  private async confirm(clashes: readonly string[]): Promise<void> {
    const { session } = this;
    for (const name of clashes) {
      if (session.overwrite) return;
      if (!session.user) {
        throw new TfoError(
          `These files in ${this.root} would be overwritten:\n  ${clashes.join('\n  ')}\nPass --overwrite to replace them, or use "tfo scaffold update" to merge.`,
        );
      }
      const answer = await askConsent(session.user, `Overwrite ${name}?`);
      if (answer === 'no') this.verbs.set(name, 'keep');
      session.overwrite = answer === 'all';
    }
  }

  private places(path: string): string[] {
    return isInside(this.root, path) && isDirectory(this.disk) ? [join(this.disk, relativePosix(this.root, path)), path] : [path];
  }

  /** In a rehearsal, a command is given the temporary folder wherever it names the output folder. */
  private redirect(command: TemplateCommand): TemplateCommand {
    if (this.disk === this.root) return command;
    // The template may itself lie in the output folder, and stays where it is.
    const folders = new RegExp(`(${isInside(this.root, command.home) ? escapeRegExp(command.home) : '(?!)'})|${escapeRegExp(this.root)}(?![\\w.-])`, 'g');
    const move = (text: string): string => text.replace(folders, (_, home?: string) => home ?? this.disk);
    const env = Object.fromEntries(Object.entries(command.env ?? {}).map(([name, value]) => [name, move(value)]));
    return { ...command, env, cwd: move(command.cwd), words: typeof command.words === 'string' ? move(command.words) : command.words.map(move) };
  }
}
