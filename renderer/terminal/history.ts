// The lines that have been entered, kept in the browser's storage.

const KEY = 'kumiko.terminal.history';
const MOST_LINES = 500;

type Memory = Pick<Storage, 'getItem' | 'setItem'>;

export class History {
  private readonly memory: Memory;
  /** While the user looks back: the lines, ending with the one that was being typed, and the one that is shown. */
  private walk?: { lines: string[]; index: number };

  constructor(memory: Memory) {
    this.memory = memory;
  }

  add(line: string): void {
    this.leave();
    const lines = this.lines();
    if (line.trim() === '' || lines.at(-1) === line) return;
    try {
      this.memory.setItem(KEY, [...lines, line].slice(-MOST_LINES).join('\n'));
    } catch {
      // Full storage must not keep the command from running.
    }
  }

  /** Gives the line to show in place of `shown`. */
  step(by: -1 | 1, shown: string): string {
    const earlier = this.lines();
    this.walk ??= { lines: [...earlier, shown], index: earlier.length };
    const { lines, index } = this.walk;
    lines[index] = shown;
    this.walk.index = Math.min(Math.max(index + by, 0), lines.length - 1);
    return lines[this.walk.index];
  }

  leave(): void {
    this.walk = undefined;
  }

  private lines(): string[] {
    return this.memory.getItem(KEY)?.split('\n') ?? [];
  }
}
