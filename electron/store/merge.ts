// Three-way merges. Each takes what a window started from (`base`), what it made of that (`mine`) and what is stored
// now (`theirs`), and gives a value with the changes of both.
import { isDeepStrictEqual } from 'node:util';
import { diff3Merge } from 'node-diff3';
import type { Layout } from '../../engine/draw/layout.ts';
import type { Settings } from './model.ts';

/** The comparison of lines is cubic at worst, in a table of repeated lines, and it runs while the file is locked. */
const MOST_STEPS = 1e9;

function stepsToCompare(lines: string[]): number {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  const repeats = [...counts.values()].reduce((sum, count) => sum + count * count, 0);
  return repeats * lines.length;
}

/** How many lines all the versions share at the start (`at` counts up) or at the end. */
function sharedLines(versions: string[][], most: number, at: (count: number) => number): number {
  let count = 0;
  while (count < most && versions.every((lines) => lines.at(at(count)) === versions[0].at(at(count)))) count++;
  return count;
}

/** Nothing, if both changed the same or neighbouring lines differently. */
export function mergeText(base: string, mine: string, theirs: string): string | undefined {
  if (theirs === base || theirs === mine) return mine;
  if (mine === base) return theirs;
  const versions = [mine, base, theirs].map((text) => text.split('\n'));
  const shortest = Math.min(...versions.map((lines) => lines.length));
  const head = sharedLines(versions, shortest, (count) => count);
  const tail = sharedLines(versions, shortest - head, (count) => -1 - count);
  const middles = versions.map((lines) => lines.slice(head, lines.length - tail));
  if (middles.some((lines) => stepsToCompare(lines) > MOST_STEPS)) return undefined;
  const regions = diff3Merge(middles[0], middles[1], middles[2], { excludeFalseConflicts: true });
  if (regions.some(({ conflict }) => conflict)) return undefined;
  const [lines] = versions;
  return [lines.slice(0, head), regions.flatMap(({ ok }) => ok ?? []), lines.slice(lines.length - tail)]
    .flat()
    .join('\n');
}

/** Where both changed it, the later edit wins. */
const mergeValue = <T>(base: T, mine: T, theirs: T): T => (isDeepStrictEqual(base, mine) ? theirs : mine);

function mergeRecord<T>(...versions: [Record<string, T>, Record<string, T>, Record<string, T>]): Record<string, T> {
  const [base, mine, theirs] = versions.map((record) => new Map(Object.entries(record)));
  const entries = [...new Set([...mine.keys(), ...theirs.keys()])].flatMap((key): [string, T][] => {
    const value = mergeValue(base.get(key), mine.get(key), theirs.get(key));
    return value === undefined ? [] : [[key, value]];
  });
  return Object.fromEntries(entries);
}

function mergeList(base: string[], mine: string[], theirs: string[]): string[] {
  const [inBase, inMine, inTheirs] = [base, mine, theirs].map((list) => new Set(list));
  const stays = (item: string): boolean => !inBase.has(item) || (inMine.has(item) && inTheirs.has(item));
  return [...new Set(mergeValue(base, [...mine, ...theirs], theirs))].filter(stays);
}

export const mergeLayout = (base: Layout, mine: Layout, theirs: Layout): Layout => ({
  ...mine,
  parts: mergeRecord(base.parts, mine.parts, theirs.parts),
  pinned: mergeList(base.pinned, mine.pinned, theirs.pinned),
  labelled: mergeList(base.labelled, mine.labelled, theirs.labelled),
});

export const mergeSettings = (base: Settings, mine: Settings, theirs: Settings): Settings => ({
  flow: mergeValue(base.flow, mine.flow, theirs.flow),
  sources: mergeList(base.sources, mine.sources, theirs.sources),
  datapath: mergeValue(base.datapath, mine.datapath, theirs.datapath),
  vectors: mergeValue(base.vectors, mine.vectors, theirs.vectors),
  options: mergeRecord(base.options, mine.options, theirs.options),
  autoRun: mergeValue(base.autoRun, mine.autoRun, theirs.autoRun),
});
