// Which stored values the work that is still to do relies on. It follows each demand back through the operations that
// have not been done, to the cells that hold their operands.
import type { Contents, Holding } from '../route/contents.ts';
import type { Fabric, Need } from '../route/derivations.ts';
import type { Bank } from '../route/network.ts';
import { type Atom, holds, isAtomBit, operandsOf, type Pattern, type Word, ZERO } from '../values/words.ts';

export interface Reliance {
  /** Each pattern that is relied on, with the cells that hold it. */
  held: { pattern: Pattern; holders: Holding[] }[];
  /** The atoms that are still to be computed or read. */
  missing: Set<Atom>;
}

/** The low bits of these results depend only on the low bits of their operands. */
const FROM_LOW_BITS: ReadonlySet<string> = new Set(['add', 'sub', 'mul', 'and', 'or', 'xor', 'not']);

const significant = ({ bits }: Word): number => bits.length - (bits[bits.length - 1] === ZERO ? 1 : 0);

function canMove({ distances }: Fabric, from: Bank, to: Bank, length: number): boolean {
  return distances.between(from.node, to.node, length) < Infinity;
}

/** A value in a bank with no way out serves only the units behind that bank. */
function hasWayOut(fabric: Fabric, bank: Bank, length: number): boolean {
  return (
    bank.kind === 'regfile' ||
    fabric.network.banks.some((other) => other !== bank && canMove(fabric, bank, other, length))
  );
}

/** `ghosts` are values that a transfer is about to overwrite, counted as if they were still there. */
export function relianceOf(contents: Contents, demands: readonly Need[], ghosts: readonly Holding[] = []): Reliance {
  const { values, fabric } = contents.derivations;
  const reliance: Reliance = { held: [], missing: new Set() };
  const seen = new Set<Pattern>();
  const holdersOf = (pattern: Pattern): Holding[] =>
    ghosts.length === 0
      ? contents.holdersOf(pattern)
      : [...contents.holdersOf(pattern), ...ghosts.filter((ghost) => holds(ghost.pattern, pattern))];

  const visit = (pattern: Pattern, demand?: Need): void => {
    if (seen.has(pattern) && !demand) return;
    seen.add(pattern);
    const { length } = pattern.bits;
    const holders = holdersOf(pattern);
    if (holders.length > 0) reliance.held.push({ pattern, holders });
    const serves = ({ bank }: Holding): boolean =>
      demand ? fabric.distances.between(bank.node, demand.node, length) < Infinity : hasWayOut(fabric, bank, length);
    if (pattern.constant || holders.some(serves)) return;
    for (const [atom, piece] of values.piecesOf(pattern)) {
      if (piece === pattern) visitAtom(atom, piece, holders.length > 0);
      else visit(piece);
    }
  };

  const visitAtom = (atom: Atom, piece: Pattern, isHeld: boolean): void => {
    if (!isHeld) reliance.missing.add(atom);
    for (const word of operandsOf(atom)) {
      const length = FROM_LOW_BITS.has(atom.kind) ? Math.min(piece.bits.length, significant(word)) : significant(word);
      visit(values.low(word, length));
    }
    if (isHeld || atom.kind !== 'variable') return;
    // The variable is gone, but its bits may live on in another order.
    const sharing = ({ pattern }: Holding): boolean =>
      pattern.bits.some((bit) => isAtomBit(bit) && piece.bits.includes(bit));
    for (const holding of [...contents.holdings, ...ghosts].filter(sharing))
      reliance.held.push({ pattern: piece, holders: [holding] });
  };

  for (const demand of demands) visit(demand.pattern, demand);
  return reliance;
}

/** Whether something relies on the holding that no other cell, input or constant could give instead. */
export function isPrecious(contents: Contents, { held }: Reliance, holding: Holding): boolean {
  const { values, fabric } = contents.derivations;
  return held.some(({ pattern, holders }) => {
    if (!holders.includes(holding)) return false;
    if (pattern.constant && fabric.distances.toConstant(pattern.bits, holding.bank.node) < Infinity) return false;
    if (contents.inputsOpen && values.wholeAtom(pattern)?.kind === 'input') return false;
    const stands = (other: Holding): boolean => other !== holding && contents.holdings.includes(other);
    return !holders.some((other) => stands(other) && canMove(fabric, other.bank, holding.bank, pattern.bits.length));
  });
}

export const isReliedOn = ({ held }: Reliance, holding: Holding): boolean =>
  held.some(({ holders }) => holders.includes(holding));
