// Sets the behaviour's calls beside the source that it was made from, one after another, and says what came of it.
import { counted } from '../base/wording.ts';
import type { Call, Disagreement, Lapse, Oracle, OracleSession, Ruling } from '../ir/oracle.ts';
import { hasOverflowed } from './ports.ts';

/** An oracle, or why there is none. */
export type Source = Oracle | { language?: string; unavailable: string };

/** Runs are indices, as in a mismatch. */
export interface SourceComparison {
  language: string;
  /** `agrees` needs a run that is defined and agrees; `differs` needs statics that no earlier run has put in doubt. */
  status: 'agrees' | 'differs' | 'unchecked';
  /** The runs that are defined and agree. */
  runs: number;
  /** Why some runs were not compared, other than for a lapse. */
  reason?: string;
  difference?: Disagreement & { run: number };
  /** The runs that were kept although the source is undefined on them, and whether each gave the same results. */
  lapses: (Lapse & { run: number; agrees: boolean })[];
}

export class SourceJudge {
  private readonly language: string;
  private readonly hasStatics: boolean = false;
  private readonly session?: OracleSession;
  private readonly rulings: Ruling[] = [];
  private ending?: { run: number; reason?: string; difference?: Disagreement };

  constructor(source: Source) {
    this.language = source.language ?? 'source';
    if ('unavailable' in source) this.ending = { run: 0, reason: source.unavailable };
    else [this.session, this.hasStatics] = [source.begin(), source.hasStatics];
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
    if (failure || (lapse && (screen || difference))) this.session.undo();
    if (lapse && screen) return lapse;
    if (difference && !lapse) this.ending = this.verdictOn(run, difference);
    this.rulings.push(ruling);
    return undefined;
  }

  /** After a run that was undefined or did not end, the source's statics may no longer be the behaviour's. */
  private verdictOn(run: number, difference: Disagreement): SourceJudge['ending'] {
    const doubtful = this.hasStatics ? this.rulings.findIndex(({ lapse, failure }) => lapse || failure) : -1;
    if (doubtful < 0) return { run, difference };
    return {
      run,
      reason: `run ${run + 1} differs, which proves nothing, since run ${doubtful + 1} may have left other statics`,
    };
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
    const unrun = rulings.filter(({ lapse, failure }) => failure && !lapse);
    const reasons = [
      unrun.length > 0 && `${counted(unrun.length, 'run')} could not be run: ${unrun[0].failure}`,
      ending && ending.run < Math.max(count, 1) && ending.reason,
    ];
    const reason = reasons.filter((text) => text).join('; ') || undefined;
    if (runs > 0) return { status: 'agrees', ...found, reason };
    return { status: 'unchecked', ...found, reason: reason ?? (lapses.length > 0 ? undefined : 'there was no run') };
  }
}

/** Replays runs that were chosen without the source, such as those of a `Verification`. */
export function compareWithSource(source: Source, runs: Call[]): SourceComparison {
  const judge = new SourceJudge(source);
  for (const run of runs) judge.consider(run, false);
  return judge.result(runs.length);
}
