// Three-way merges. Each takes what a window started from (`base`), what it made of that (`mine`) and what is stored
// now (`theirs`), and gives a value with the changes of both.
import { diff3Merge } from 'node-diff3';
import { mergeList, mergeRecord, mergeValue } from '../../engine/base/merge.ts';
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

/** Changes to neighbouring lines count as a clash in diff3, but are none as long as no line has come or gone. */
function lineByLine(base: string[], mine: string[], theirs: string[]): string[] | undefined {
  const apart = (line: string, i: number): boolean => mine[i] === line || theirs[i] === line || mine[i] === theirs[i];
  if (mine.length !== base.length || theirs.length !== base.length || !base.every(apart)) return undefined;
  return base.map((line, i) => mergeValue(line, mine[i], theirs[i]));
}

/** Nothing, if both changed one line differently, or one added or removed a line beside the other's change. */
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
  const merged = regions.map(({ ok, conflict }) => (conflict ? lineByLine(conflict.o, conflict.a, conflict.b) : ok));
  if (merged.includes(undefined)) return undefined;
  const [lines] = versions;
  return [lines.slice(0, head), merged.flatMap((region) => region ?? []), lines.slice(lines.length - tail)]
    .flat()
    .join('\n');
}

export const mergeSettings = (base: Settings, mine: Settings, theirs: Settings): Settings => ({
  flow: mergeValue(base.flow, mine.flow, theirs.flow),
  sources: mergeList(base.sources, mine.sources, theirs.sources),
  datapath: mergeValue(base.datapath, mine.datapath, theirs.datapath),
  vectors: mergeValue(base.vectors, mine.vectors, theirs.vectors),
  options: mergeRecord(base.options, mine.options, theirs.options),
  autoRun: mergeValue(base.autoRun, mine.autoRun, theirs.autoRun),
});
