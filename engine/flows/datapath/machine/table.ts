// Writes the finished machine down as a state table, checking as it goes that no cycle asks two things of one part.
import { present } from '../../../base/diagnostics.ts';
import type { Layout } from '../plan/agenda.ts';
import type { Workload } from '../plan/tasks.ts';
import { agree, overlap, type Transfer } from '../plan/transfer.ts';
import type { Cell } from '../route/contents.ts';
import type { Row, State, StateTable } from '../state-table.ts';
import type { Holds } from './hold.ts';
import { type Arm, type Step, stepsFrom } from './machine.ts';

export function statesOf(first: Step, holds: Holds): State[] {
  const numbers = new Map(stepsFrom(first).map((step, index) => [step, index]));
  const rowOf = (arm: Arm): Row => {
    const transfers = [...new Map(arm.transfers.map((transfer) => [transfer.key, transfer])).values()];
    checkCycle(transfers);
    return {
      when: arm.when.map(({ test, value }) => ({ condition: present(test.status, 'a status'), value })),
      controls: present(holds.controls.get(arm), "an arm's controls"),
      transfers: transfers.flatMap(({ notes }) => notes),
      next: present(numbers.get(arm.next), 'a next state'),
    };
  };
  return [...numbers].map(([{ waits, arms }, index]) => ({ name: `S${index}`, waits, rows: arms.map(rowOf) }));
}

function checkCycle(transfers: Transfer[]): void {
  for (const [index, one] of transfers.entries()) {
    const clash = transfers
      .slice(0, index)
      .find((other) => !agree(one.settings, other.settings) || overlap(one.writes, other.writes));
    if (clash) throw new Error(`"${one.notes[0].text}" and "${clash.notes[0].text}" clash in one cycle`);
  }
}

export function initialWords(
  { program, tasks, first }: Workload,
  { homes, arrays, latches }: Layout,
): StateTable['initial'] {
  const wordOf = (
    { id, bank }: Cell,
    value: bigint,
    { width, signed }: { width: number; signed: boolean },
  ): StateTable['initial'][number] => ({
    part: bank.part,
    word: id - bank.first,
    value: BigInt.asUintN(bank.width, signed ? BigInt.asIntN(width, value) : value),
  });
  const variables = [...tasks[first].before.keys()].map((variable) =>
    wordOf(present(homes.get(variable), 'a home'), variable.initial ?? 0n, variable),
  );
  const elements = program.memories.flatMap((memory) => {
    const { bank, base } = present(arrays.get(memory.name), 'an array');
    return (memory.initial ?? []).map((value, index) => wordOf({ id: bank.first + base + index, bank }, value, memory));
  });
  const flags = program.ports.flatMap((port) => {
    const bank = latches.get(port.name);
    return bank ? [wordOf({ id: bank.first, bank }, port.initial ?? 0n, port)] : [];
  });
  return [...variables, ...elements, ...flags].filter(({ value }) => value !== 0n);
}
