// Takes two versions of a text; gives, for a line of the first, the line of the second that it has become.
// Lines that are unique in both are tied first and the ties spread to equal neighbours (Heckel's method), so moved lines
// are followed too. A line that was edited is looked for among the new lines in its place.
import { pairBy } from './pairs.ts';

/** The share of two lines' letter pairs that must agree for one to be an edit of the other. */
const LEAST_LIKENESS = 0.55;
/** How far into a block of new lines an edited line is looked for. */
const REACH = 50;

export const trimmedLines = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());

function letterPairs(line: string): Set<string> {
  const letters = ` ${line.replace(/\s+/g, '')} `;
  return new Set(Array.from({ length: letters.length - 1 }, (_, at) => letters.slice(at, at + 2)));
}

function likeness(first: string, second: string): number {
  if (first === '' || second === '') return 0;
  // As when a remark is typed after it, or taken away.
  if (first.length > 3 && second.length > 3 && (first.startsWith(second) || second.startsWith(first))) return 0.9;
  const [a, b] = [letterPairs(first), letterPairs(second)];
  return (2 * [...a].filter((pair) => b.has(pair)).length) / (a.size + b.size);
}

function tiesBetween(before: string[], after: string[]): Map<number, number> {
  const numbered = (lines: string[]): number[] => [...lines.keys()];
  const ties = new Map<number, number>();
  pairBy(
    ties,
    numbered(before),
    numbered(after),
    (at) => before[at] || undefined,
    (at) => after[at] || undefined,
  );
  ties.set(-1, -1).set(before.length, after.length);
  const taken = new Set(ties.values());
  const spread = (at: number, step: number): void => {
    const to = (ties.get(at - step) ?? Number.NaN) + step;
    if (ties.has(at) || taken.has(to) || before[at] !== after[to]) return;
    ties.set(at, to);
    taken.add(to);
  };
  for (const at of numbered(before)) spread(at, 1);
  for (const at of numbered(before).reverse()) spread(at, -1);
  return ties;
}

/** `original` is what the line said when it was first pointed at, since typing may have worn it down to a letter. */
export type LineFollower = (line: number, original?: string) => number | undefined;

export function followLines(from: string, to: string): LineFollower {
  const [before, after] = [trimmedLines(from), trimmedLines(to)];
  const ties = tiesBetween(before, after);
  const taken = new Set(ties.values());
  /** The lines of both texts that are untied between this one and the nearest tie in one direction. */
  const gap = (at: number, step: number): { rivals: number[]; candidates: number[] } => {
    const [rivals, candidates]: number[][] = [[], []];
    let edge = at + step;
    for (; !ties.has(edge) && rivals.length < REACH; edge += step) rivals.push(edge);
    const start = ties.get(edge);
    if (start === undefined) return { rivals, candidates };
    for (let next = start - step; !taken.has(next) && candidates.length < REACH; next -= step) candidates.push(next);
    return { rivals, candidates };
  };
  return (line, original = '') => {
    const at = line - 1;
    if (at >= before.length) return undefined;
    const tied = ties.get(at);
    if (tied !== undefined) return tied + 1;
    const gaps = [gap(at, -1), gap(at, 1)];
    const score = (next: number): number =>
      Math.max(likeness(before[at], after[next]), likeness(original, after[next]));
    const [best] = gaps.flatMap(({ candidates }) => candidates).sort((a, b) => score(b) - score(a));
    if (best === undefined || score(best) < LEAST_LIKENESS) return undefined;
    const isRivalled = gaps.some(({ rivals }) => rivals.some((i) => likeness(before[i], after[best]) > score(best)));
    return isRivalled ? undefined : best + 1;
  };
}
