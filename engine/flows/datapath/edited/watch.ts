// Follows a controller through a check: which rows apply, and on request, what each cycle does to the storage.
import { present } from '../../../base/diagnostics.ts';
import type { Datapath } from '../../../front/dp/model.ts';
import type { Simulator } from '../../../rtl/sim/simulator.ts';
import type { Watcher } from '../../../verify/verification.ts';
import type { Hardware } from '../hardware/index.ts';
import type { Row, StateTable } from '../state-table.ts';

export interface Subject {
  name: string;
  datapath: Datapath;
  table: StateTable;
  hardware: Hardware;
  /** What a name in a module has become in the design that is simulated. */
  nameIn(module: string, name: string): string;
}

export interface Cycle {
  /** As in a mismatch: the cycle from power-up, and the run from 0, or -1 before the first. */
  cycle: number;
  run: number;
  state: number;
  row: number;
  /** The registers and words that it writes, with their new values. */
  writes: [name: string, value: bigint][];
}

type Probe = () => bigint;

/** Gives the state and the row that apply now. */
function rowProbe(simulator: Simulator, { name, table, hardware, nameIn }: Subject): () => [number, number] {
  const [instance, register] = hardware.stateRegister;
  const probe = (signal: string): Probe => simulator.probe([nameIn(name, instance), nameIn(`${name}_control`, signal)]);
  const [code, states] = [probe(register), new Map(hardware.stateCodes.map((each, state) => [each, state]))];
  const sensors = new Map([...hardware.conditions].map(([condition, signal]) => [condition, probe(signal)]));
  const holds = ({ condition, value }: Row['when'][number]): boolean => (sensors.get(condition)?.() === 1n) === value;
  return () => {
    const state = present(states.get(code()), "the controller's state");
    return [state, table.states[state].rows.findIndex(({ when }) => when.every(holds))];
  };
}

/** Adds to `reached` each row that applies in a cycle. */
export function coverage(subject: Subject, reached: Set<Row>): Watcher {
  return (simulator) => {
    const now = rowProbe(simulator, subject);
    return () => {
      const [state, row] = now();
      reached.add(subject.table.states[state].rows[row]);
    };
  };
}

/** The design must have the names that it was built with. */
function writeProbes(simulator: Simulator, { datapath, hardware }: Subject): (() => Cycle['writes'])[] {
  const paths = new Set(simulator.signals.map(({ path }) => path.join(' ')));
  return datapath.parts.flatMap(({ kind, name }) => {
    const pathOf = (port: string): string[] => [hardware.datapathInstance, name, port];
    if (!['reg', 'regfile', 'ram'].includes(kind) || !paths.has(pathOf('d').join(' '))) return [];
    const probe = (port: string): Probe =>
      paths.has(pathOf(port).join(' ')) ? simulator.probe(pathOf(port)) : () => 0n;
    const [data, clear, enable] = ['d', 'clear', kind === 'reg' ? 'load' : 'write'].map(probe);
    const address = probe(kind === 'ram' ? 'addr' : 'write_address');
    return (): Cycle['writes'] => {
      if (clear() === 1n) return [[name, 0n]];
      return enable() === 1n ? [[kind === 'reg' ? name : `${name}[${address()}]`, data()]] : [];
    };
  });
}

/** Hands over every cycle, until `take` says that it has enough. */
export function recording(subject: Subject, take: (cycle: Cycle) => boolean): Watcher {
  return (simulator) => {
    const [now, probes] = [rowProbe(simulator, subject), writeProbes(simulator, subject)];
    let isWanted = true;
    return (run) => {
      if (!isWanted) return;
      const [state, row] = now();
      isWanted = take({ cycle: simulator.cycle, run, state, row, writes: probes.flatMap((probe) => probe()) });
    };
  };
}
