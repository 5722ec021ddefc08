// A signal is one variable as long as nothing reads it between an assignment and the next wait. Within a block, reads
// are put before assignments to keep that so. The signals for which it still fails are reported, with the waits at
// which each must take its next value.
import { formatPosition } from '../../../base/diagnostics.ts';
import { type Block, type Instruction, successors } from '../../../ir/program.ts';
import type { Plan } from '../context.ts';
import type { Notes } from '../emitter.ts';
import { type Access, accessesIn, dataOf, isRead } from './accesses.ts';

const timed = (accesses: Access[] | undefined, { untimed }: Notes): Access[] =>
  (accesses ?? []).filter((access) => !untimed.has(dataOf(access)));

function lateReads(accesses: Access[]): Access[] {
  const first = accesses.findIndex((access) => !isRead(access));
  return first < 0 ? [] : accesses.slice(first).filter(isRead);
}

export function withReadsFirst(blocks: Block[], notes: Notes): Block[] {
  const before = new Map<Instruction, Instruction[]>();
  const moved = new Set<Instruction>();
  const last = blocks.map((): Instruction[] => []);
  for (const [name, byBlock] of accessesIn(blocks)) {
    for (const [block, all] of notes.signals.has(name) ? byBlock : []) {
      const accesses = timed(all, notes);
      const late = lateReads(accesses);
      const writes = accesses.filter((access) => !isRead(access));
      // A get can move up. A load may need an index that is not there yet, so the stores move down instead.
      if (late[0]?.kind === 'get') before.set(writes[0], late);
      else if (late.length > 0 && accesses.length === all.length) last[block].push(...writes);
      else continue;
      for (const access of late[0].kind === 'get' ? late : writes) moved.add(access);
    }
  }
  return blocks.map(({ instructions, terminator }, index) => ({
    instructions: [
      ...instructions.flatMap((step) => (moved.has(step) ? [] : [...(before.get(step) ?? []), step])),
      ...last[index],
    ],
    terminator,
  }));
}

export function signalsReadTooEarly(blocks: Block[], notes: Notes): Plan['updates'] {
  const updates: Plan['updates'] = new Map();
  for (const [name, byBlock] of accessesIn(blocks)) {
    const key = notes.signals.get(name);
    if (key === undefined) continue;
    const inBlock = (block: number): Access[] => timed(byBlock.get(block), notes);
    const dirty = new Set([...byBlock.keys()].filter((block) => !inBlock(block).every(isRead)));
    let tooEarly = [...dirty].some((block) => lateReads(inBlock(block)).length > 0);
    const waits = new Set<string>();
    for (const block of dirty) {
      const { terminator } = blocks[block];
      if (terminator.kind === 'wait') waits.add(formatPosition(terminator.position));
      for (const next of terminator.kind === 'wait' ? [] : successors(blocks[block])) {
        tooEarly ||= inBlock(next).some(isRead);
        dirty.add(next);
      }
    }
    if (tooEarly) updates.set(key, waits);
  }
  return updates;
}
