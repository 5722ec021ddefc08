// Gives each array a stretch of a RAM: the one that bears its name, else the emptiest that is wide enough.
import { instructionsOf } from '../../../ir/edit.ts';
import type { Memory, Program } from '../../../ir/program.ts';
import type { ArrayPlace } from '../route/derivations.ts';
import { type Bank, inputsOf, type Network } from '../route/network.ts';
import { isNamedLike } from './names.ts';

/** Arrays that no RAM can take are left out. With `packed`, they fill the last RAM first instead of spreading. */
export function placeArrays(
  program: Program,
  { banks }: Network,
  extended: boolean,
  packed: boolean,
): Map<string, ArrayPlace> {
  const stored = new Set(instructionsOf(program).flatMap((step) => (step.kind === 'store' ? [step.memory] : [])));
  const rams = banks.filter(({ kind }) => kind === 'ram');
  const used = new Map(rams.map((bank) => [bank, 0]));
  const usedOf = (bank: Bank): number => used.get(bank) ?? 0;
  const namesake = (memory: Memory): Bank | undefined => banks.find(({ part }) => isNamedLike(program, memory, part));
  const places = new Map<string, ArrayPlace>();
  for (const memory of program.memories.toSorted(
    (a, b) => Number(!namesake(a)) - Number(!namesake(b)) || b.depth - a.depth,
  )) {
    const { name, width, depth } = memory;
    const isWritable = ({ data }: Bank): boolean => data !== undefined && inputsOf(data).length > 0;
    const fits = (bank: Bank): boolean =>
      bank.width >= width && usedOf(bank) + depth <= bank.size && (isWritable(bank) || !stored.has(name));
    const candidates = rams.filter((bank) => fits(bank) && (namesake(memory) ?? bank) === bank);
    // A table that is only read leaves the writable RAMs to others.
    const bank = packed
      ? candidates.at(-1)
      : candidates.sort(
          (a, b) => usedOf(a) - usedOf(b) || Number(isWritable(a)) - Number(isWritable(b)) || a.width - b.width,
        )[0];
    if (!bank) continue;
    places.set(name, { bank, base: usedOf(bank), depth, length: extended ? bank.width : width });
    used.set(bank, usedOf(bank) + depth);
  }
  return places;
}
