// Sets the behaviour's calls beside the source that it was made from, one after another, and says what came of it.
import type { Call, Disagreement, Lapse, Oracle, OracleSession, Ruling } from '../ir/oracle.ts';
import { hasOverflowed } from './ports.ts';

/** An oracle, or why there is none. */
export type Source = Oracle | { language?: string; unavailable: string };

/** Runs are indices, as in a mismatch. */
export interface SourceComparison {
  language: string;
  /** `agrees` needs a run that is defined and agrees; `differs` needs all runs up to that one to be defined. */
  status: 'agrees' | 'differs' | 'unchecked';
  /** The runs that are defined and agree. */
  runs: number;
  /** Why it is `unchecked`, or why it ended before the last run. */
  reason?: string;
  difference?: Disagreement & { run: number };
  /** The runs that were kept although the source is undefined on them, and whether each gave the same results. */
  lapses: (Lapse & { run: number; agrees: boolean })[];
}

export class SourceJudge {
  private readonly language: string;
  private readonly session?: OracleSession;
  private readonly rulings: Ruling[] = [];
  /** Once it has ended, the source's statics may no longer be the behaviour's. */
  private ending?: { run: number; reason?: string; difference?: Disagreement };

  constructor(source: Source) {
    this.language = source.language ?? 'source';
    if ('unavailable' in source) this.ending = { run: 0, reason: source.unavailable };
    else this.session = source.begin();
  }

  /** Takes the call as the next run. With `screen`, one that is undefined is not taken, and the reason is given. */
  consider(call: Call, screen: boolean): Lapse | undefined {
    if (this.ending || !this.session) return undefined;
    const run = this.rulings.length;
    if (hasOverflowed(call.outputs)) {
      this.ending = { run, reason: `run ${run + 1} overflowed the stack` };
      return undefined;
    }
    const ruling = this.session.call(call);
    const { lapse, difference, failure } = ruling;
    if (lapse && screen) {
      this.session.undo();
      return lapse;
    }
    this.rulings.push(ruling);
    if (!difference && !failure) return undefined;
    const tainted = this.rulings.findIndex((earlier) => earlier.lapse);
    if (lapse) this.session.undo();
    else if (failure) this.ending = { run, reason: `run ${run + 1} could not be run: ${failure}` };
    else if (tainted < 0) this.ending = { run, difference };
    else
      this.ending = {
        run,
        reason: `run ${run + 1} differs, which proves nothing after the undefined run ${tainted + 1}`,
      };
    return undefined;
  }

  /** What the first `count` runs showed. A difference counts wherever it was found. */
  result(count: number): SourceComparison {
    const { language, ending } = this;
    const rulings = this.rulings.slice(0, count);
    const isSame = ({ difference, failure }: Ruling): boolean => !difference && !failure;
    const runs = rulings.filter((ruling) => !ruling.lapse && isSame(ruling)).length;
    const lapses = rulings.flatMap((ruling, run) =>
      ruling.lapse ? [{ ...ruling.lapse, run, agrees: isSame(ruling) }] : [],
    );
    const found = { language, runs, lapses };
    if (ending?.difference)
      return { status: 'differs', ...found, difference: { ...ending.difference, run: ending.run } };
    const reason = ending && ending.run < Math.max(count, 1) ? ending.reason : undefined;
    if (runs > 0) return { status: 'agrees', ...found, reason };
    return {
      status: 'unchecked',
      ...found,
      reason: reason ?? (lapses.length > 0 ? 'it is undefined on every run' : 'there was no run'),
    };
  }
}

/** Replays runs that were chosen without the source, such as those of a `Verification`. */
export function compareWithSource(source: Source, runs: Call[]): SourceComparison {
  const judge = new SourceJudge(source);
  for (const run of runs) judge.consider(run, false);
  return judge.result(runs.length);
}
