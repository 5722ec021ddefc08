// Phrases that several of the reader's messages share.
import { counted } from '../../base/wording.ts';
import { UNIT_OPERATIONS } from './parts.ts';

export const bitsText = (width: number): string => counted(width, 'bit');

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(row[j - 1] + 1, rows[i - 1][j] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The end of a message: the nearest known name if one is near enough, or else `otherwise`. */
export function suggestion(name: string, known: Iterable<string>, otherwise = ''): string {
  let nearest: string | undefined;
  let least = Math.min(2, Math.floor((name.length + 1) / 3)) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? otherwise : `; did you mean '${nearest}'?`;
}

/** A long list loses its middle. */
export function shortList(names: string[], separator = ', '): string {
  return (names.length > 16 ? [...names.slice(0, 12), '...', ...names.slice(-2)] : names).join(separator);
}

export function operationProblem(name: string, earlier: string[]): string | undefined {
  if (earlier.includes(name)) return `the operation '${name}' is listed twice`;
  if (UNIT_OPERATIONS.includes(name)) return undefined;
  const all = `; a unit has ${UNIT_OPERATIONS.join(' ')}, and a module can define any other`;
  return `there is no operation '${name}'${suggestion(name, UNIT_OPERATIONS, all)}`;
}

/** Signed and unsigned values both fit. */
export function fitProblem(value: bigint, width: number): string | undefined {
  const fits = value === BigInt.asUintN(width, value) || value === BigInt.asIntN(width, value);
  return fits ? undefined : `${value} does not fit in ${bitsText(width)}`;
}

export function sliceProblem(what: string, available: number, low: number, width: number): string | undefined {
  if (low >= 0 && width >= 1 && low + width <= available) return undefined;
  return `${what} has no bit ${low + width - 1}: it is ${bitsText(available)} wide, counted from 0`;
}
