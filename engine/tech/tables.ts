// A `case` as logic: for each bit of its result, the rows that agree on that bit share one condition.
import { append } from '../base/groups.ts';
import { constantValue, type Net, type Netlist, type Word, ZERO } from './netlist.ts';

/** The subject's value in decimal, and the word for it. */
export type Row = [match: string, word: Word];

/** `height` also counts rows that leave the word alone. */
export function lowerTable(netlist: Netlist, subject: Word, rows: Row[], fallback: Word, height: number): Word {
  const known = constantValue(subject)?.toString();
  if (known !== undefined) return rows.find(([match]) => match === known)?.[1] ?? fallback;
  const values = 2 ** subject.length;
  const conditions = new Map<string, Net>();
  const matches = (list: string[]): Net => {
    const key = list.length === 1 ? list[0] : list.join();
    const condition = conditions.get(key) ?? netlist.matches(subject, list, Math.min(height, values));
    conditions.set(key, condition);
    return condition;
  };
  return (rows.length === values ? rows[0][1] : fallback).map((usual, bit) => {
    const groups = new Map<Net, string[]>();
    for (const [match, word] of rows) if (word[bit] !== usual) append(groups, word[bit], match);
    const choices: [Net, Net][] = [];
    for (const [net, list] of groups) choices.push([matches(list), net]);
    if (choices.length <= 1) return choices.length === 0 ? usual : netlist.select(...choices[0], usual);
    if (usual !== ZERO) choices.push([netlist.not(matches([...groups.values()].flat())), usual]);
    return netlist.oneOf(choices);
  });
}
