// The columns of the state table.
import type { Transfers } from '../../engine/flows/transfers.ts';
import type { Row } from './rows.ts';

export interface Signal {
  name: string;
  width: number;
  /** It is 0 in a row that leaves it out. */
  isEnable?: boolean;
  /** The part that it controls. */
  part?: string;
}

export const conditionsOf = (rows: Row[]): string[] => [...new Set(rows.flatMap(({ when }) => Object.keys(when)))];

/** The rows also hold the `_keep` columns, which are not among the controller's outputs. Each follows its signal. */
export function signalsOf({ controls, states }: Transfers): Signal[] {
  const named = states[0].rows[0].controls;
  // The rows of a generated datapath name only the signals that they set.
  if (controls.some(({ name }) => !Object.hasOwn(named, name)))
    return controls.map(({ name, width, part, role }) => ({ name, width, part, isEnable: role !== 'select' }));
  const parts = new Map(controls.map(({ name, part }) => [name, part]));
  let part: string | undefined;
  return Object.entries(named).map(([name, bits]) => {
    part = parts.get(name) ?? part;
    return { name, width: bits.length, part };
  });
}

/** A table with more columns than this has only those that the lit rows use. */
export const MOST_COLUMNS = 150;

export const bitsIn = ({ controls }: Row, { name, isEnable }: Signal): string =>
  controls[name] ?? (isEnable ? '0' : '-');

export const DONT_CARE = '–';

export function shownBits(bits: string, radix: 2 | 10): string {
  if (bits.includes('-')) return DONT_CARE;
  return radix === 2 ? bits : BigInt(`0b${bits}`).toString();
}
