// `.fsm` text while one edit is made to it. Changes are gathered against the text as it was read, and applied together.
// Each line keeps an identity through the edits, by which renamings are found.
import { fail, type Position, startOf } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import type { StateMachine } from '../model.ts';
import { type Line, readText } from './read.ts';
import type { Statement } from './statements.ts';
import type { Token } from './tokens.ts';

type Span = Pick<Token, 'start' | 'end'>;

export const refuseEdit = (message: string): never => fail(startOf(''), message);

/** Where the statement ends, before any comment. */
export const endOf = ({ tokens }: Line): number => tokens.at(-1)?.end ?? 0;

export class Draft {
  readonly text: string;
  readonly machine: StateMachine;
  readonly lines: Line[];
  /** For each line, its number before the first edit; none for a new one. */
  readonly origins: (number | undefined)[];
  private readonly splices = new Map<Line, (Span & { text: string })[]>();
  private readonly removed = new Set<Line>();
  /** By the number of the line that they follow. */
  private readonly inserted = new Map<number, string[]>();

  constructor(text: string, origins?: (number | undefined)[]) {
    const { machine, lines } = readText({ path: '', text });
    this.text = text;
    this.machine = machine;
    this.lines = lines;
    this.origins = origins ?? lines.map(({ number }) => number);
  }

  lineOf({ position }: { position: Position }): Line {
    return this.lines[position.line - 1];
  }

  /** The lines with statements of these kinds, even those that name what does not exist. */
  all<Kind extends Statement['kind']>(...kinds: Kind[]): (Statement & { kind: Kind; line: Line })[] {
    const isWanted = (statement?: Statement): statement is Statement & { kind: Kind } =>
      kinds.some((kind) => kind === statement?.kind);
    return this.lines.flatMap((line) => (isWanted(line.statement) ? [{ ...line.statement, line }] : []));
  }

  replace(line: Line, { start, end }: Span, text: string): void {
    append(this.splices, line, { start, end, text });
  }

  /** Its comment stays. */
  remove(line: Line): void {
    this.removed.add(line);
  }

  removeWithTags(line: Line): void {
    for (const each of [line, ...line.tagLines]) this.remove(each);
  }

  /** Below the line and its tags; at the top if there is no line. */
  insertAfter(line: Line | undefined, texts: string[]): void {
    for (const text of texts) append(this.inserted, (line?.tagLines.at(-1) ?? line)?.number ?? 0, text);
  }

  /** Below the last statement of the first of these kinds that has any; as a new paragraph if that is not the first. */
  insertAmong(kinds: Statement['kind'][], texts: string[]): void {
    const lasts = kinds.map((kind) => this.all(kind).at(-1)?.line);
    const last = lasts.find((line) => line !== undefined);
    this.insertAfter(last, last === lasts[0] ? texts : ['', ...texts]);
  }

  applied(): Draft {
    const added = (number: number): [string, undefined][] =>
      (this.inserted.get(number) ?? []).map((text) => [text, undefined]);
    const lines = this.lines.flatMap((line, at): [string, number | undefined][] => {
      if (!this.removed.has(line)) return [[this.spliced(line), this.origins[at]], ...added(line.number)];
      const comment = line.text.slice(endOf(line)).trim();
      return comment ? [[comment, undefined], ...added(line.number)] : added(line.number);
    });
    const all = [...added(0), ...lines];
    return new Draft(
      all.map(([text]) => text).join('\n'),
      all.map(([, origin]) => origin),
    );
  }

  private spliced(line: Line): string {
    const splices = (this.splices.get(line) ?? []).sort((a, b) => a.start - b.start);
    let [result, at] = ['', 0];
    for (const { start, end, text } of splices) [result, at] = [result + line.text.slice(at, start) + text, end];
    return result + line.text.slice(at);
  }
}
