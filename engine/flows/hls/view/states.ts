// Takes a bound design; gives its states with their transfers, and the parts and wires that those use. A state has a
// row for each exit and one for going on, and a row lists the work that its own outcome needs.
import { type Position, present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import { type Generated, partsOnWire } from '../../../draw/generated.ts';
import { type Program, RESULT_PORT } from '../../../ir/program.ts';
import { START } from '../../../verify/ports.ts';
import type { Pipeline, Transfer, TransferRow, Transfers } from '../../transfers.ts';
import type { Storage } from '../bind/registers.ts';
import type { Stage } from '../bind/stages.ts';
import type { Bound } from '../design.ts';
import type { Exit, Node } from '../graph/node.ts';
import type { Hardware } from '../rtl/index.ts';
import { exitCycleOf } from '../schedule/region.ts';
import { Netlist, settingsOf, wiresOf } from './netlist.ts';
import { type Step, Steps } from './steps.ts';

interface Row {
  when: Record<string, boolean>;
  next: number;
  steps: Step[];
}

const loopPosition = ({ scheduled: { region } }: Stage): Position => region.loop?.position ?? region.exits[0].position;

const isEffect = ({ kind }: Node): boolean => kind === 'store' || kind === 'write';

/** By state: what happens if no exit is taken. */
function stayingSteps(stage: Stage, steps: Steps, { chains, cells }: Storage): Map<number, Step[]> {
  const at = loopPosition(stage);
  const isAction = (node: Node): boolean =>
    isEffect(node) || (node.kind !== 'cell' && stage.lastsUntil(node) > stage.cycleOf(node));
  const all = [
    ...stage.nodes.flatMap((node) => [
      ...(isAction(node) ? [steps.action(node)] : []),
      ...(chains.get(node) ?? []).flatMap((tenant, link) =>
        steps.load(tenant, node, stage.lastsUntil(node) + (link === 0 ? 0 : link * stage.interval), at),
      ),
    ]),
    ...stage.updates().flatMap(({ node, next, cycle }) => steps.load(cells.get(node.cell), next, cycle, at)),
    ...(stage.repeat ? [steps.repeat(stage.repeat.condition, stage.interval - 1, at)] : []),
  ];
  const byState = new Map<number, Step[]>();
  for (const step of all) append(byState, stage.stateAt(step.cycle), step);
  return byState;
}

/** The rows of each of the stage's states. Its exits exclude one another. */
function rowsOf(stage: Stage, netlist: Netlist, storage: Storage, entries: Map<number, number>): Row[][] {
  const steps = new Steps(netlist, stage, storage);
  const staying = stayingSteps(stage, steps, storage);
  const cycleOf = (exit: Exit): number => exitCycleOf(stage.scheduled, exit);
  const exits = new Map<number, Exit[]>();
  for (const exit of stage.exits) append(exits, stage.stateAt(cycleOf(exit)), exit);
  const leaving = (exit: Exit): Omit<Row, 'when'> => {
    const [cycle, at] = [cycleOf(exit), exit.position];
    const own = exit.effects.filter((node) => isEffect(node) && stage.cycleOf(node) === cycle);
    // Earlier iterations of a pipelined loop may still be writing.
    const isEarlier = (node: Node): boolean =>
      isEffect(node) && stage.cycleOf(node) > cycle && stage.stateAt(stage.cycleOf(node)) === stage.stateAt(cycle);
    const effects = [...own, ...(stage.repeat ? stage.nodes.filter(isEarlier) : [])];
    const loads = [...exit.assignments].flatMap(([cell, node]) =>
      storage.cells.has(cell)
        ? steps.load(storage.cells.get(cell), node, cycle, at)
        : steps.assignment(netlist.partOf(RESULT_PORT), node, cycle, at),
    );
    const ending = exit.kind === 'return' ? [{ text: 'done <- 1', position: at, cycle, links: [], needs: [] }] : [];
    const next = present(entries.get(exit.target), 'the region after an exit');
    return { next, steps: [...effects.map((node) => steps.action(node)), ...loads, ...ending] };
  };
  return Array.from({ length: stage.stateCount }, (_, index) => {
    const state = stage.firstState + index;
    const tested = [...(exits.get(state) ?? [])];
    const last = index === stage.stateCount - 1 && !stage.repeat ? tested.pop() : undefined;
    const tests = tested.map((exit) => steps.test(exit.condition, cycleOf(exit), exit.position));
    const otherwise = last ? leaving(last) : { next: stage.stateAt(index + 1), steps: staying.get(state) ?? [] };
    const row = ({ next, steps: own }: Omit<Row, 'when'>, asked: typeof tests, holds: boolean): Row => ({
      when: Object.fromEntries(asked.map(({ status, value }) => [status, value === holds])),
      next,
      steps: [...asked.map(({ step }) => step), ...own],
    });
    return [...tested.map((exit, i) => row(leaving(exit), [tests[i]], true)), row(otherwise, tests, false)];
  });
}

/** Each step after those that it needs, and those of an iteration's earlier cycles first. */
function inOrder(roots: Step[]): Step[] {
  const [opened, ordered] = [new Set<Step>(), new Set<Step>()];
  const pending = roots.toReversed();
  for (let step = pending.pop(); step; step = pending.pop()) {
    if (opened.has(step)) ordered.add(step);
    else pending.push(step, ...step.needs.filter((need) => !opened.has(need)).reverse());
    opened.add(step);
  }
  return [...ordered].sort((a, b) => a.cycle - b.cycle);
}

function transferOf({ text, position, links, cycle }: Step, isPipelined: boolean): Transfer {
  const wires = [...new Set(links.flatMap(wiresOf))];
  const parts = [...new Set(wires.flatMap(partsOnWire))];
  return { text, position, parts, wires, ...(isPipelined && { cycle }) };
}

/** Notes each signal in `signals`. A select that the data decides within the row is left out. */
function controlsOf(steps: Step[], signals: Map<string, Transfers['controls'][number]>): TransferRow['controls'] {
  const values = new Map<string, string | undefined>();
  for (const { part, role, bits } of steps.flatMap(({ links }) => links.flatMap(settingsOf))) {
    const name = `${part}_${role}`;
    signals.set(name, { name, part, role, width: bits.length });
    values.set(name, values.has(name) && values.get(name) !== bits ? undefined : bits);
  }
  return Object.fromEntries([...values].flatMap(([name, bits]) => (bits === undefined ? [] : [[name, bits]])));
}

function pipelineOf(stage: Stage, stateNames: string[]): Pipeline {
  const states = stateNames.slice(stage.firstState, stage.firstState + stage.stateCount);
  return { position: loopPosition(stage), states, latency: stage.scheduled.length };
}

export function describeDesign(
  behaviour: Program,
  bound: Bound,
  hardware: Hardware,
): { transfers: Transfers; schematic: Generated } {
  const { stages, storage } = bound;
  const { stateNames, harness } = hardware;
  const netlist = new Netlist(behaviour, bound, hardware);
  const entries = new Map(stages.map(({ scheduled, firstState }) => [scheduled.region.head, firstState]));
  const table = stages.flatMap((stage) => rowsOf(stage, netlist, storage, entries).map((rows) => ({ stage, rows })));
  const waiting = new Set(harness.waits?.at.map(({ code }) => Number(code)) ?? [0]);
  if (behaviour.style === 'function') {
    const started = table[0].rows.map((row) => ({ ...row, when: { [START]: true, ...row.when } }));
    table[0].rows = [...started, { when: { [START]: false }, next: 0, steps: [] }];
  }
  const wires = netlist.finish();
  const signals = new Map<string, Transfers['controls'][number]>();
  const states = table.map(({ stage, rows }, state) => ({
    name: stateNames[state],
    waits: waiting.has(state),
    rows: rows.map(({ when, next, steps: roots }) => {
      const steps = inOrder(roots);
      const transfers = steps.map((step) => transferOf(step, stage.repeat !== undefined));
      return { when, next: stateNames[next], controls: controlsOf(steps, signals), transfers };
    }),
  }));
  const pipelines = stages.filter(({ repeat }) => repeat).map((stage) => pipelineOf(stage, stateNames));
  return {
    transfers: { controls: [...signals.values()], states, pipelines },
    schematic: { name: behaviour.name, stateSignal: hardware.stateSignal, parts: netlist.parts, wires },
  };
}
