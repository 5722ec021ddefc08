// The conversation in the terminal: keys make lines, lines go to the host one at a time, and logs appear above the line.
import type { Host } from '../../electron/host/api.ts';
import { complete } from './complete.ts';
import type { History } from './history.ts';
import { drawn, ERASE_ROW, edited, type Line, lineOf, textOf } from './line-editor.ts';

const WORD = 'kumiko ';
const KEYS = { enter: '\r', tab: '\t', interrupt: '\x03', clear: '\x0c', up: '\x1b[A', down: '\x1b[B' };
const CLEAR = '\x1b[H\x1b[2J\x1b[3J';

export interface Surroundings {
  screen: { write(text: string): void; readonly cols: number };
  host: Pick<Host, 'call'>;
  history: History;
  fileNames(): string[];
  newJobName(): string;
  /** Settles when the host has the window's edits. */
  stored(): Promise<void>;
  /** Cancels a run that a button or an edit started. */
  cancelRun(): void;
}

interface Job {
  name: string;
  cancelled: boolean;
}

const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

export class Prompt {
  private readonly around: Surroundings;
  private line: Line = lineOf('');
  /** Lines that were entered while a command ran. */
  private queue: string[] = [];
  private job?: Job;
  private failed = false;

  constructor(around: Surroundings) {
    this.around = around;
  }

  /** Takes whole lines. */
  print(text: string): void {
    this.around.screen.write(ERASE_ROW + text);
    this.redraw();
  }

  redraw(): void {
    const { screen } = this.around;
    screen.write(drawn(this.job ? '' : this.mark(), this.line, screen.cols - WORD.length - 2));
  }

  /** Takes a key or a paste. Each whole line of a paste is entered. */
  input(data: string): void {
    const [first, ...rest] = data.split(KEYS.enter);
    this.press(first);
    for (const piece of rest) {
      this.enter();
      this.line = edited(this.line, piece);
    }
    this.redraw();
  }

  private mark(): string {
    return `\x1b[90m${WORD}\x1b[${this.failed ? 31 : 34};1m›\x1b[0m `;
  }

  private press(key: string): void {
    if (key === KEYS.interrupt) this.interrupt();
    else if (key === KEYS.clear) this.print(CLEAR);
    else if (key === KEYS.tab) this.completeWord();
    else if (key === KEYS.up || key === KEYS.down)
      this.line = lineOf(this.around.history.step(key === KEYS.up ? -1 : 1, textOf(this.line)));
    else this.line = edited(this.line, key);
  }

  private completeWord(): void {
    const { text, choices } = complete(this.line.before.join(''), this.around.fileNames());
    this.line = lineOf(printable(text), this.line.after);
    if (choices.length > 0) this.print(`${printable(choices.join('  '))}\n`);
  }

  private interrupt(): void {
    const { job, line } = this;
    [this.line, this.queue] = [lineOf(''), []];
    this.around.history.leave();
    this.print(`${job ? '' : this.mark()}${textOf(line)}^C\n`);
    if (job) {
      job.cancelled = true;
      // If the host cannot be reached, the command's own call says so.
      this.around.host.call('job.cancel', { job: job.name }).catch(() => {});
    } else if (textOf(line) === '') this.around.cancelRun();
  }

  private enter(): void {
    const text = textOf(this.line);
    this.line = lineOf('');
    this.around.history.add(text);
    this.queue.push(text);
    if (!this.job) void this.runQueue();
  }

  private async runQueue(): Promise<void> {
    for (let line = this.queue.shift(); line !== undefined; line = this.queue.shift()) {
      this.print(`${this.mark()}${line}\n`);
      if (line.trim() === '') continue;
      this.job = { name: this.around.newJobName(), cancelled: false };
      this.failed = (await this.run(line, this.job)) !== 0;
      this.job = undefined;
    }
    this.redraw();
  }

  private async run(line: string, job: Job): Promise<number> {
    const { host, stored } = this.around;
    try {
      await stored();
      return job.cancelled ? 1 : (await host.call('terminal.run', { job: job.name, line })).exitCode;
    } catch (failure) {
      this.print(`\x1b[31merror:\x1b[0m ${printable(failure instanceof Error ? failure.message : String(failure))}\n`);
      return 1;
    }
  }
}
