// What given-datapath synthesis tells scripts and people about its result. docs/outputs.md lists the fields.

import { counted } from '../../base/wording.ts';
import type { Datapath } from '../../front/dp/model.ts';
import { wireText } from '../../front/dp/text.ts';
import type { WrittenHdl } from '../../rtl/hdl.ts';
import { type CheckSummary, checkText, rounded } from '../../verify/summary.ts';
import { cyclesText, labelledLines, renamedPortsText } from '../output.ts';
import type { Transfers } from '../transfers.ts';
import type { Edit } from './advice/edits.ts';
import type { Advice } from './advice/suggest.ts';
import { outdatedText } from './edited/format.ts';
import type { Hardware } from './hardware/index.ts';
import type { DatapathOptions } from './options.ts';
import { wordName } from './plan/actions.ts';
import type { Binding } from './prepare/ports.ts';
import type { Variant } from './prepare/prepare.ts';
import type { Schedule } from './schedule.ts';
import type { StateTable } from './state-table.ts';

export interface DatapathReport extends Pick<DatapathOptions, 'method' | 'control' | 'hdl'> {
  flow: 'datapath';
  top: string;
  datapath: string;
  states: number;
  estimate: { area: number; delay: number };
  pruned: string[];
  /** Where each variable and array lives. */
  placement: { name: string; line: number; place: string }[];
  /** How the behaviour had to be rewritten to fit. */
  rewrites: string[];
  renamed: { module: string; kind: string; from: string; to: string }[];
  verification: CheckSummary;
  suggestions: (Omit<Edit, 'datapath'> & { cyclesSaved: number; cycles: number; states: number })[];
  /** Absent if no suggestions were asked for, or no run finished to measure them by. */
  suggestionSearch?: { cycles: number; ideas: number; tried: number };
  /** Only if the controller came from a file. Rows go by their lines in it. */
  edited?: {
    file: string;
    /** What has changed since it was synthesized. */
    outdated: ('behaviour' | 'datapath')[];
    /** The rows that are not as synthesis made them. */
    changed: number[];
    /** The rows that needed checking, and that no run came to. */
    unchecked: number[];
  };
}

export interface Findings {
  binding: Binding;
  options: DatapathOptions;
  table: StateTable;
  /** Absent for an edited controller, which may keep the variables anywhere. */
  schedule?: Schedule;
  hardware: Hardware;
  written: WrittenHdl;
  check: CheckSummary;
  estimate: { area: number; delay: number };
  advice?: Advice;
  edited?: DatapathReport['edited'];
}

const REWRITES: Partial<Record<keyof Variant, string>> = {
  namedFlags: "flags became part of the controller's state",
  recounted: 'for loops count before they test',
  branching: 'computed bits became branches',
  unrolled: 'loops of known length were unrolled',
  loops: 'operations that no unit does became loops',
  scalars: 'small arrays became separate variables',
  repeated: 'outputs are kept in variables and shown again',
};

export function reportOf({
  binding,
  options,
  table,
  schedule,
  hardware,
  written,
  check,
  estimate,
  advice,
  edited,
}: Findings): DatapathReport {
  const { method, control, hdl } = options;
  return {
    flow: 'datapath',
    top: written.top,
    datapath: binding.datapath.name,
    method,
    control,
    hdl,
    states: table.states.length,
    estimate: { area: rounded(estimate.area), delay: rounded(estimate.delay) },
    pruned: hardware.pruned,
    placement: schedule ? placementOf(schedule) : [],
    rewrites: Object.entries(REWRITES).flatMap(([key, text]) => (schedule && key in schedule.variant ? [text] : [])),
    renamed: written.renames,
    verification: check,
    suggestions: (advice?.suggestions ?? []).map(({ edit: { datapath: _, ...edit }, saved, cycles, states }) => ({
      ...edit,
      cyclesSaved: rounded(saved),
      cycles: rounded(cycles),
      states,
    })),
    suggestionSearch: advice && { cycles: rounded(advice.cycles), ideas: advice.ideas, tried: advice.tried },
    ...(edited && { edited }),
  };
}

function placementOf({ layout, workload }: Schedule): DatapathReport['placement'] {
  const variables = [...layout.homes].flatMap(([{ sourceName, position }, cell]) =>
    sourceName ? [{ name: sourceName, line: position.line, place: wordName(cell) }] : [],
  );
  const arrays = workload.program.memories.flatMap(({ name, sourceName, position }) => {
    const array = layout.arrays.get(name);
    return array
      ? [
          {
            name: sourceName ?? name,
            line: position.line,
            place: `${array.bank.part}[${array.base}..${array.base + array.depth - 1}]`,
          },
        ]
      : [];
  });
  return [...variables, ...arrays].sort((a, b) => a.line - b.line);
}

export type { Transfers };

export function transfersOf({ wires }: Datapath, table: StateTable, hardware: Hardware): Transfers {
  const texts = wires.map(wireText);
  const states = table.states.map(({ name, waits, rows }, state) => ({
    name,
    waits,
    rows: rows.map(({ when, next, transfers }, row) => ({
      when: Object.fromEntries(when.map(({ condition, value }) => [condition, value])),
      next: table.states[next].name,
      controls: hardware.rowControls(state, row),
      transfers: transfers.map(({ text, position, parts, wires: used }) => ({
        text,
        position,
        parts,
        wires: used.map((index) => texts[index]),
      })),
    })),
  }));
  return { controls: hardware.controls, states };
}

function editedText({ file, changed, outdated }: NonNullable<DatapathReport['edited']>): string {
  const version = outdated.length > 0 ? `, ${outdatedText(outdated)}` : '';
  return `${file}, with ${counted(changed.length, 'row')} changed${version}`;
}

export function summaryOf(report: DatapathReport): string[] {
  const { top, datapath, states, control, verification, estimate, pruned, rewrites, suggestions, renamed } = report;
  const lines: [string, string | undefined][] = [
    ['edited', report.edited && editedText(report.edited)],
    ['cycles', cyclesText(verification)],
    ['check', checkText(verification)],
    ['estimate', `${Math.round(estimate.area)} um^2, ${estimate.delay} ns on osu035`],
    ['pruned', [...pruned.slice(0, 4), ...(pruned.length > 4 ? [`${pruned.length - 4} more`] : [])].join(', ')],
    ['rewritten', rewrites.join('; ')],
    ['renamed', renamedPortsText(renamed, top)],
    [
      'try',
      suggestions[0] &&
        `${suggestions[0].summary} saves ${suggestions[0].cyclesSaved} of ${report.suggestionSearch?.cycles} cycles on sample runs`,
    ],
  ];
  return [
    `${top} on ${datapath}: ${counted(states, 'state')}, ${control === 'microcode' ? 'microcoded' : 'hardwired'}`,
    ...labelledLines(lines),
  ];
}
