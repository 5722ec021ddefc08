// The columns of the state table.
import type { Transfers } from '../../engine/flows/datapath/report.ts';
import type { Row } from './rows.ts';

export interface Signal {
  name: string;
  width: number;
  /** The part that it controls. */
  part?: string;
}

export const conditionsOf = (rows: Row[]): string[] => [...new Set(rows.flatMap(({ when }) => Object.keys(when)))];

/** The rows also hold the `_keep` columns, which are not among the controller's outputs. Each follows its signal. */
export function signalsOf({ controls, states }: Transfers): Signal[] {
  const parts = new Map(controls.map(({ name, part }) => [name, part]));
  let part: string | undefined;
  return Object.entries(states[0].rows[0].controls).map(([name, bits]) => {
    part = parts.get(name) ?? part;
    return { name, width: bits.length, part };
  });
}

export const DONT_CARE = '–';

export function shownBits(bits: string, radix: 2 | 10): string {
  if (bits.includes('-')) return DONT_CARE;
  return radix === 2 ? bits : BigInt(`0b${bits}`).toString();
}
