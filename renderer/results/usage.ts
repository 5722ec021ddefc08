// Which registers, units, buses and memories each row of a schedule keeps busy.
import type { Run } from '../../electron/store/model.ts';
import { append } from '../../engine/base/groups.ts';
import { type Generated, partsOnWire } from '../../engine/draw/generated.ts';
import type { Pipeline, Transfers } from '../../engine/flows/transfers.ts';
import type { Part } from '../../engine/front/dp/model.ts';
import { parseDatapath } from '../../engine/front/dp/parse.ts';
import { fileNamed } from '../state/store.ts';
import { generatedOf } from './generated.ts';
import type { Row } from './rows.ts';

const GROUPS = ['register', 'memory', 'unit', 'bus'] as const;
type Group = (typeof GROUPS)[number];

const GROUP_OF: Partial<Record<Part['kind'], Group>> = {
  reg: 'register',
  regfile: 'memory',
  ram: 'memory',
  unit: 'unit',
  part: 'unit',
  bus: 'bus',
};

export interface Resource {
  name: string;
  group: Group;
  /** The control signals that make it take a new value. */
  enables: string[];
}

export interface Use {
  /** An index into the resources. */
  column: number;
  kind: 'read' | 'written' | 'busy';
  transfers: string[];
}

function drawnParts({ inputs }: Run): Omit<Resource, 'enables'>[] {
  const file = fileNamed(inputs, inputs.settings.datapath);
  const parts = file ? parseDatapath({ path: file.name, text: file.text }).datapath.parts : [];
  return GROUPS.flatMap((group) =>
    parts.filter(({ kind }) => GROUP_OF[kind] === group).map(({ name }) => ({ name, group })),
  );
}

/** The registers come last, since there may be hundreds. */
const generatedParts = ({ parts }: Generated): Omit<Resource, 'enables'>[] =>
  (['unit', 'memory', 'register'] as const).flatMap((group) =>
    parts.filter(({ kind }) => kind === group).map(({ name }) => ({ name, group })),
  );

/** Of the datapath as the run found it, with the parts that nothing uses; or of the one that it made. */
export function resourcesOf(run: Run, { controls }: Transfers): Resource[] {
  const generated = generatedOf(run);
  const enables = new Map<string, string[]>();
  for (const { name, part, role } of controls) {
    if (['load', 'clear', 'write'].includes(role)) enables.set(part, [...(enables.get(part) ?? []), name]);
  }
  const parts = generated ? generatedParts(generated) : drawnParts(run);
  return parts.map((part) => ({ ...part, enables: enables.get(part.name) ?? [] }));
}

export function usesOf(row: Row, resources: Resource[]): Use[] {
  const touching = new Map<string, string[]>();
  for (const transfer of row.transfers) {
    for (const part of transfer.parts) append(touching, part, transfer.text);
  }
  return resources.flatMap(({ name, group, enables }, column): Use[] => {
    const transfers = touching.get(name);
    if (!transfers) return [];
    if (group === 'unit' || group === 'bus') return [{ column, kind: 'busy', transfers }];
    return [{ column, kind: enables.some((enable) => row.controls[enable] === '1') ? 'written' : 'read', transfers }];
  });
}

/** For each unit and memory of a pipelined loop, the transfers that give it operands in each cycle of an iteration. */
export function pipelineUses(
  { states }: Pipeline,
  rows: Row[],
  resources: Resource[],
): Map<string, Map<number, string[]>> {
  const working = resources.filter(({ group }) => group !== 'register');
  const uses = new Map(working.map(({ name }) => [name, new Map<number, string[]>()]));
  const transfers = rows.filter(({ state }) => states.includes(state.name)).flatMap((row) => row.transfers);
  for (const { text, wires, cycle = 0 } of transfers) {
    for (const wire of wires) {
      const byCycle = uses.get(partsOnWire(wire).at(-1) ?? '');
      if (byCycle && !byCycle.get(cycle)?.includes(text)) append(byCycle, cycle, text);
    }
  }
  return new Map([...uses].filter(([, { size }]) => size > 0));
}
