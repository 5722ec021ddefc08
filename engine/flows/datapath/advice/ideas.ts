// Reads a finished schedule for what holds it back, and proposes single additions to the datapath, the most promising
// first. These are only guesses; suggest.ts schedules each to see what it really saves.

import type { Operator } from '../../../base/operators.ts';
import type { Datapath, Part, Piece } from '../../../front/dp/model.ts';
import { controlKey, pinText, UNIT_OPERATIONS } from '../../../front/dp/parts.ts';
import { sourceText } from '../../../front/dp/text.ts';

import type { Block, Instruction } from '../../../ir/program.ts';
import { earliest, extended, type Timeline } from '../plan/timeline.ts';
import { type Link, overlap, type Transfer } from '../plan/transfer.ts';
import type { Schedule } from '../schedule.ts';
import { addOperation, addUnit, addWire, type Idea } from './edits.ts';

type Unit = Extract<Part, { kind: 'unit' }>;

export function ideasFor({ plans, workload, fabric }: Schedule): Idea[] {
  const { datapath } = fabric.network;
  const promise = new Map<string, { idea: Idea; weight: number }>();
  const credit = (ideas: Idea[], weight: number): void => {
    for (const idea of ideas)
      promise.set(idea.summary, { idea, weight: weight + (promise.get(idea.summary)?.weight ?? 0) });
  };
  for (const [index, { transfers }] of plans.entries()) {
    const { weight } = workload.tasks[index];
    let timeline: Timeline | undefined;
    for (const [at, transfer] of transfers.entries()) {
      const { ready, step } = earliest(timeline, transfer);
      timeline = extended(timeline, transfer);
      // What does not wait within its block may still keep two blocks from sharing a cycle.
      const urgency = step > ready ? weight : weight / 4;
      credit(bypasses(datapath, transfer, transfers.slice(0, at)), weight);
      credit(privateWires(datapath, transfer), urgency / 2);
      credit(privateUnits(datapath, transfer), urgency);
    }
    const block: Block | undefined = workload.program.blocks[index];
    const lacking = (block?.instructions ?? []).flatMap(operationOf).filter((name) => !fabric.operators.has(name));
    for (const name of lacking)
      credit(
        unitsOf(datapath).map((unit) => addOperation(datapath, unit, name)),
        weight,
      );
  }
  return [...promise.values()].sort((a, b) => b.weight - a.weight).map(({ idea }) => idea);
}

const unitsOf = ({ parts }: Datapath): Unit[] => parts.filter((part) => part.kind === 'unit');
const operationOf = (step: Instruction): Operator[] =>
  step.kind === 'operation' && UNIT_OPERATIONS.includes(step.operator) ? [step.operator] : [];
const sourceOf = ({ wires }: Datapath, { wire }: Link): Piece[] => wires[wire].source;

function partOf(source: Piece[]): string | undefined {
  const [piece] = source;
  return source.length === 1 && piece.kind === 'pin' && piece.low === 0 ? piece.pin.part : undefined;
}

/** Where a transfer reads what an earlier one wrote: a wire that skips the register. */
function bypasses(datapath: Datapath, transfer: Transfer, earlier: Transfer[]): Idea[] {
  return transfer.reads.flatMap((cell) => {
    const writer = earlier.findLast(({ writes }) => overlap(writes, [cell]));
    return (writer?.links ?? [])
      .filter(({ to }) => to.pin === 'd')
      .flatMap((into) =>
        transfer.links
          .filter((out) => partOf(sourceOf(datapath, out)) === into.to.part)
          .map((out) => addWire(datapath, sourceOf(datapath, into), out.to)),
      );
  });
}

/** Where a link shares a bus or a multiplexer with other pins: a wire of its own. */
function privateWires(datapath: Datapath, { links }: Transfer): Idea[] {
  const readersOf = (part?: string): number => datapath.wires.filter(({ source }) => partOf(source) === part).length;
  return links.flatMap((link) => {
    const driver = datapath.wires.find(({ sink }) => pinText(sink) === pinText(link.to));
    const source = sourceOf(datapath, link);
    const isDirect = !driver || sourceText(driver.source) === sourceText(source);
    const isShared =
      readersOf(partOf(driver?.source ?? [])) > 1 ||
      datapath.wires[link.wire].sink.part !== partOf(driver?.source ?? []);
    return !isDirect && isShared ? [addWire(datapath, source, link.to)] : [];
  });
}

/** A unit that does only what this transfer has a shared one do. */
function privateUnits(datapath: Datapath, { links, settings, status }: Transfer): Idea[] {
  return unitsOf(datapath).flatMap(({ name, width, operations }) => {
    const inputs = links
      .filter(({ to }) => to.part === name)
      .map((link) => ({ pin: link.to.pin, source: sourceOf(datapath, link) }));
    const output = links.find((link) => partOf(sourceOf(datapath, link)) === name);
    if (!output || inputs.length === 0) return [];
    const operation = operations[Number(settings.get(controlKey(name, 'operation')) ?? 0n)];
    const sorted = inputs.sort((a, b) => (a.pin < b.pin ? -1 : 1));
    return operation.startsWith('pass')
      ? []
      : [
          addUnit(datapath, {
            operation,
            width,
            inputs: sorted,
            sink: output.to.part === status ? undefined : output.to,
          }),
        ];
  });
}
