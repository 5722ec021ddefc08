// Where each variable and memory is read and written, and which implied values nothing reads.
import type { Block, Instruction, Operand } from '../../../ir/program.ts';
import { filtered, predecessorsOf } from './blocks.ts';

export type Access = Extract<Instruction, { kind: 'get' | 'set' | 'load' | 'store' }>;

const isAccess = (step: Instruction): step is Access => 'variable' in step || 'memory' in step;
export const nameIn = (access: Access): string => ('variable' in access ? access.variable : access.memory);
export const isRead = (access: Access): boolean => 'result' in access;
export const dataOf = (access: Access): Operand => ('result' in access ? access.result : access.operand);

/** For each variable or memory, its accesses in each block that has any. */
export function accessesIn(blocks: Block[]): Map<string, Map<number, Access[]>> {
  const all = new Map<string, Map<number, Access[]>>();
  for (const [index, { instructions }] of blocks.entries()) {
    for (const access of instructions.filter(isAccess)) {
      const byBlock = all.get(nameIn(access)) ?? new Map<number, Access[]>();
      const inBlock = byBlock.get(index) ?? [];
      inBlock.push(access);
      all.set(nameIn(access), byBlock.set(index, inBlock));
    }
  }
  return all;
}

/** The blocks from whose end one of `uses` can be reached, without passing through a block where `stops` holds. */
export function leadingTo(predecessors: number[][], uses: number[], stops: (block: number) => boolean): Set<number> {
  const found = new Set(uses.flatMap((block) => predecessors[block]));
  for (const block of found) if (!stops(block)) for (const earlier of predecessors[block]) found.add(earlier);
  return found;
}

/** Drops each set for which `isOptional` holds and whose value no get can see. */
export function withoutUnreadSets(blocks: Block[], isOptional: (set: Access) => boolean): Block[] {
  const predecessors = predecessorsOf(blocks);
  const unread = new Set<Instruction>();
  for (const byBlock of accessesIn(blocks).values()) {
    const optional = (access: Access): boolean => access.kind === 'set' && isOptional(access);
    if (![...byBlock.values()].some((accesses) => accesses.some(optional))) continue;
    const readers = [...byBlock].filter(([, accesses]) => isRead(accesses[0])).map(([block]) => block);
    const liveAfter = leadingTo(predecessors, readers, (block) => byBlock.has(block));
    for (const [block, accesses] of byBlock) {
      for (const [i, access] of accesses.entries()) {
        if (optional(access) && !(i + 1 < accesses.length ? isRead(accesses[i + 1]) : liveAfter.has(block)))
          unread.add(access);
      }
    }
  }
  return filtered(blocks, (instruction) => !unread.has(instruction));
}
