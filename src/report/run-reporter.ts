import type { RunEvent, RunListener, RunStart, UnitResult } from '../run/events.js';
import { noPaint, paint } from './color.js';
import { needsOutput, type ReportFile } from './files/formats.js';
import type { Log } from './log.js';
import { Excerpt } from './output/excerpt.js';
import { outputMode, type OutputMode, type OutputModeName } from './output/modes.js';
import { UnitOutput } from './output/unit-output.js';
import { Progress } from './progress.js';

export interface ReporterOptions {
  readonly output?: OutputModeName;
  /** Programs' output is shown as they wrote it, not as log lines. */
  readonly forwardOutput?: boolean;
  readonly summary?: 'none' | 'every-unit';
  readonly files?: readonly ReportFile[];
}

// What a run keeps of its units' output for reports, in characters.
const excerptBudget = { run: 16_000_000, smallest: 8_000, largest: 1_000_000 };

/** Shows the events of one run after another, and writes their report files. */
export function createRunReporter(log: Log, options: ReporterOptions = {}): RunListener {
  let view: RunView | undefined;
  return (event) => {
    if (event.type !== 'run-start') return view?.accept(event);
    view = new RunView(event, log, options);
    return undefined;
  };
}

class RunView {
  readonly #startedAt = Date.now();
  readonly #outputs = new Map<string, UnitOutput>();
  readonly #excerpts = new Map<string, Excerpt>();
  readonly #mode: OutputMode;
  #progress: Progress | undefined;
  /** Settles when all blocks so far are written; they go one at a time. */
  #blocks: Promise<unknown> = Promise.resolve();
  #pause: { readonly over: Promise<void>; readonly end: () => void } | undefined;

  constructor(private readonly run: RunStart, private readonly log: Log, private readonly options: ReporterOptions) {
    // Held output would hide TF's prompts.
    this.#mode = outputMode(run.single ? 'prefixed' : (options.output ?? 'prefixed'), log);
    if (!run.single && Progress.suits(log)) this.#progress = new Progress(log, run);
    this.#progress?.show();
  }

  async accept(event: Exclude<RunEvent, RunStart>): Promise<void> {
    switch (event.type) {
      case 'unit-start':
        return this.#progress?.started(event.unit.name);
      case 'output':
        if (this.#pause) await this.#pause.over;
        return this.#outputOf(event.unit.name).accept(event);
      case 'unit-end':
        return this.#endUnit(event.result);
      case 'pause':
        return this.#startPause();
      case 'resume':
        this.#pause?.end();
        this.#pause = undefined;
        return this.#progress?.show();
      case 'run-end':
        return this.#endRun(event.results, event.interrupted);
    }
  }

  #outputOf(name: string): UnitOutput {
    let output = this.#outputs.get(name);
    if (output) return output;
    const { log, run, options } = this;
    const { format, customFormat, disabled = false } = log.options;
    const raw = options.forwardOutput || disabled || (!customFormat && (format === 'bare' || (run.single && format === undefined)));
    if (options.files?.some(needsOutput)) {
      const share = Math.floor(excerptBudget.run / run.units.length);
      this.#excerpts.set(name, new Excerpt(Math.min(excerptBudget.largest, Math.max(excerptBudget.smallest, share))));
    }
    output = new UnitOutput({ log, outlet: this.#mode(), alone: run.single, raw, excerpt: this.#excerpts.get(name) });
    this.#outputs.set(name, output);
    return output;
  }

  async #startPause(): Promise<void> {
    this.#progress?.hide();
    let end = (): void => {};
    this.#pause ??= { over: new Promise((resolve) => (end = resolve)), end };
    if (this.run.single) for (const output of this.#outputs.values()) await output.flush();
  }

  async #endUnit(result: UnitResult): Promise<void> {
    this.#progress?.ended(result);
    const output = this.#outputs.get(result.unit.name);
    if (!output) return;
    this.#outputs.delete(result.unit.name);
    const written = this.#blocks.then(() => this.#pause?.over).then(() => output.close(result));
    this.#blocks = written.catch(() => {});
    await written;
  }

  async #endRun(results: readonly UnitResult[], interrupted: boolean): Promise<void> {
    const { run, log, options: { summary, files = [] } } = this;
    await this.#blocks;
    for (const output of this.#outputs.values()) await output.flush();
    this.#progress?.hide();
    this.#progress = undefined;
    const showsSummary = !run.single && summary !== 'none';
    if (!showsSummary && files.length === 0) return;
    const times = { startedAt: this.#startedAt, endedAt: Date.now(), interrupted };
    const report = (await import('./run-report.js')).buildReport(run, results, times, (name) => this.#excerpts.get(name)?.toString());
    if (showsSummary) {
      const { formatSummary } = await import('./summary.js');
      const isJson = log.options.format === 'json' && !log.options.disabled;
      const text = formatSummary(report, { paint: !isJson && log.hasColor('stderr') ? paint : noPaint, everyUnit: summary === 'every-unit' });
      await log.terminal.write('stderr', isJson ? `${log.formatter({ level: 'info' }, 'stderr')(text)}\n` : `\n${text}\n`);
    }
    if (files.length > 0) (await import('./files/write.js')).writeReportFiles(report, files);
  }
}
