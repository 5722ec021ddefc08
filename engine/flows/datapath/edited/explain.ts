// Takes a check that an edited controller has failed; runs it again, beside the synthesized controller if that can
// still be made, and tells what happened.
import type { Diagnostic } from '../../../base/diagnostics.ts';
import type { StateMachine } from '../../../fsm/model.ts';
import type { Program } from '../../../ir/program.ts';
import { type Verification, type VerifyOptions, verify } from '../../../verify/index.ts';
import { mismatchText } from '../../../verify/summary.ts';
import { buildHardware } from '../hardware/index.ts';
import { harnessOf, type OutputTiming, outputTimingOf } from '../measure.ts';
import type { Binding } from '../prepare/ports.ts';
import { type Method, type Schedule, schedule } from '../schedule.ts';
import type { StateTable } from '../state-table.ts';
import { type Course, departureOf } from './departure.ts';
import { type Departure, type Difference, differenceDiagnostics, type Step } from './difference.ts';
import type { Controller, EditedRow } from './read.ts';
import { type Cycle, recording } from './watch.ts';
import type { Wiring } from './wiring.ts';
import { originsOf } from './write.ts';

export interface Edit {
  machine: StateMachine;
  controller: Controller;
  behaviour: Program;
  binding: Binding;
  wiring: Wiring;
  method: Method;
  keepUnused: boolean;
}

type Mismatch = Omit<Difference, 'steps' | 'more' | 'departure'>;

const MOST_STEPS = 500;
const MOST_CYCLES_COMPARED = 100_000;

/** Checks a table again, as a design that has the names that it was built with. */
function replay(
  edit: Edit,
  table: StateTable,
  timing: OutputTiming,
  options: VerifyOptions,
  take?: (cycle: Cycle) => boolean,
): Verification {
  const { behaviour, binding, keepUnused } = edit;
  const [{ name }, { ports, datapath }] = [behaviour, binding];
  const hardware = buildHardware(name, ports, datapath, table, { control: 'hardwired', keepUnused });
  const watcher = take && recording({ name, datapath, table, hardware, nameIn: (_, wanted) => wanted }, take);
  return verify(behaviour, hardware.design, harnessOf(hardware, timing), { ...options, watcher });
}

/** The first run in which a controller that is synthesized now differs from the behaviour; infinity if there is none. */
export function synthesizedFailsAt(edit: Edit, options: VerifyOptions): number {
  const fresh = schedule(edit.behaviour, edit.binding, edit.method);
  const verification =
    fresh.kind === 'schedule' ? replay(edit, fresh.table, outputTimingOf(fresh), options) : undefined;
  return verification?.mismatch?.run ?? Number.POSITIVE_INFINITY;
}

/** Synthesis gives the same table each time, unless Kumiko itself has changed; the digests in the file show that. */
function originalOf({ controller, behaviour, binding, method, wiring }: Edit): Schedule | undefined {
  const original = controller.outdated.length === 0 ? schedule(behaviour, binding, method) : undefined;
  if (original?.kind !== 'schedule') return undefined;
  const known = new Set(originsOf(original.table, wiring.points).map(String));
  const isSame = controller.table.states.every(({ origin }) => origin.length === 0 || known.has(`${origin}`));
  return isSame ? original : undefined;
}

function departure(edit: Edit, cycles: Cycle[], options: VerifyOptions): Departure | undefined {
  const original = originalOf(edit);
  if (!original) return undefined;
  const { states } = edit.controller.table;
  const names = original.table.states.map(({ name }) => name);
  const theirs: Course = { cycles: [], initial: original.table.initial, origins: names, names };
  const take = (cycle: Cycle): boolean => theirs.cycles.push(cycle) <= cycles.length;
  replay(edit, original.table, outputTimingOf(original), options, take);
  const ours: Course = {
    cycles,
    initial: edit.controller.table.initial,
    origins: states.map(({ origin }) => origin.at(0)),
    names: states.map(({ name }) => name),
  };
  const found = departureOf(ours, theirs);
  if (!found) return undefined;
  const { run, cycle, state, row } = found.at;
  const { name, rows } = states[state];
  return { run: run + 1, cycle, state: name, transition: rows[row].transition, message: found.message };
}

export function explainDifference(edit: Edit, mismatch: Mismatch, options: VerifyOptions): Diagnostic[] {
  const { machine, controller } = edit;
  const { states } = controller.table;
  const [cycles, shown]: Cycle[][] = [[], []];
  replay(edit, controller.table, controller.timing, options, (cycle) => {
    if (cycles.length < MOST_CYCLES_COMPARED) cycles.push(cycle);
    if (cycle.run !== shown[0]?.run) shown.length = 0;
    if (shown.length < MOST_STEPS) shown.push(cycle);
    return cycle.cycle < mismatch.cycle;
  });
  const rowAt = ({ state, row }: Cycle): EditedRow => states[state].rows[row];
  const steps = shown.map(
    (each): Step => ({
      cycle: each.cycle,
      state: states[each.state].name,
      transition: rowAt(each).transition,
      transfers: rowAt(each).transfers.map(({ text }) => text),
      writes: each.writes.map(([name, value]) => `${name} = ${value}`),
    }),
  );
  const more = mismatch.cycle - (steps.at(-1)?.cycle ?? mismatch.cycle);
  const difference: Difference = { ...mismatch, steps, more, departure: departure(edit, cycles, options) };
  const changed = [...shown, ...cycles].map(rowAt).find(({ isChanged }) => isChanged);
  const blamed = difference.departure?.transition ?? changed?.transition;
  const place = blamed === undefined ? machine.position : machine.transitions[blamed].position;
  return differenceDiagnostics(difference, mismatchText(mismatch), place);
}
