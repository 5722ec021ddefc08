// Which registers, units, buses and memories each row of a schedule keeps busy.
import type { Run } from '../../electron/store/model.ts';
import type { Transfers } from '../../engine/flows/datapath/report.ts';
import type { Part } from '../../engine/front/dp/model.ts';
import { parseDatapath } from '../../engine/front/dp/parse.ts';
import { fileNamed } from '../state/store.ts';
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

/** Of the datapath as the run found it, with the parts that nothing uses. */
export function resourcesOf({ inputs }: Run, { controls }: Transfers): Resource[] {
  const file = fileNamed(inputs, inputs.settings.datapath);
  const parts = file ? parseDatapath({ path: file.name, text: file.text }).datapath.parts : [];
  const enables = new Map<string, string[]>();
  for (const { name, part, role } of controls) {
    if (['load', 'clear', 'write'].includes(role)) enables.set(part, [...(enables.get(part) ?? []), name]);
  }
  return GROUPS.flatMap((group) =>
    parts
      .filter(({ kind }) => GROUP_OF[kind] === group)
      .map(({ name }) => ({ name, group, enables: enables.get(name) ?? [] })),
  );
}

export function usesOf(row: Row, resources: Resource[]): Use[] {
  return resources.flatMap(({ name, group, enables }, column): Use[] => {
    const transfers = row.transfers.filter(({ parts }) => parts.includes(name)).map(({ text }) => text);
    if (transfers.length === 0) return [];
    if (group === 'unit' || group === 'bus') return [{ column, kind: 'busy', transfers }];
    return [{ column, kind: enables.some((enable) => row.controls[enable] === '1') ? 'written' : 'read', transfers }];
  });
}
