// What the flow says of its result.
import { type Diagnostic, note } from '../../base/diagnostics.ts';
import { counted } from '../../base/wording.ts';
import type { Finding } from '../../fsm/model.ts';
import type { Hdl } from '../../rtl/hdl.ts';
import type { Rename } from '../../rtl/names.ts';
import type { Estimate } from '../../tech/estimate.ts';
import { labelledLines, renamedPortsText } from '../output.ts';
import type { Encoding } from './encode.ts';

export interface FsmReport {
  flow: 'fsm';
  /** The module's name in the HDL. */
  top: string;
  name: string;
  hdl: Hdl;
  encoding: Encoding;
  states: number;
  originalStates: number;
  minimized: boolean;
  /** It is proved that no machine for this table has fewer states. */
  optimal: boolean;
  /** None has fewer than this. Only if minimized. */
  lowerBound?: number;
  /** For each original state, the states that stand for it; none if it was dropped as unreachable. */
  stateMap: Record<string, string[]>;
  codes: Record<string, string>;
  estimate: Estimate;
  /** Of the original: its transitions, those that can be reached and were simulated, and the cycles that took. */
  checked: { transitions: number; taken: number; cycles: number };
  renamed: Rename[];
}

const MOST_OF_A_KIND = 5;

/** The first few warnings of each kind, and how many more there are. Errors are all given. */
export function briefly(findings: Finding[]): Diagnostic[] {
  const totals = new Map<string, number>();
  for (const { kind } of findings) totals.set(kind, (totals.get(kind) ?? 0) + 1);
  const seen = new Map<string, number>();
  return findings.flatMap(({ kind, severity, message, position }) => {
    const earlier = seen.get(kind) ?? 0;
    seen.set(kind, earlier + 1);
    if (severity === 'error' || earlier < MOST_OF_A_KIND) return [{ severity, message, position }];
    const more = (totals.get(kind) ?? 0) - earlier - 1;
    if (earlier > MOST_OF_A_KIND) return [];
    return [{ severity, message, position }, ...(more > 0 ? [note(position, `and ${more} more of this kind`)] : [])];
  });
}

export function summaryOf(report: FsmReport): string[] {
  const { top, name, states, originalStates, minimized, optimal, lowerBound, estimate, checked } = report;
  const proof = optimal ? 'the fewest possible' : `not proved the fewest; at least ${lowerBound} are needed`;
  const walk = minimized ? 'does all that the table specifies, for every input; ' : '';
  return [
    `${top}: ${counted(states, 'state')}, in ${report.encoding} code`,
    ...labelledLines([
      ['minimized', minimized ? `from ${originalStates}; ${proof}` : undefined],
      ['estimate', `${estimate.area} um^2, ${estimate.delay} ns on osu035`],
      [
        'checked',
        `${walk}${checked.taken} of ${counted(checked.transitions, 'transition')} can be reached, and were simulated`,
      ],
      ['renamed', renamedPortsText(report.renamed, name)],
    ]),
  ];
}
