// A cycle simulator for the RTL IR. The design is flattened, ordered and compiled to JavaScript once; after that a cycle
// is two calls. Every value is exact to the table of operators, and none is ever X.
import { present } from '../../base/diagnostics.ts';
import type { Design } from '../design.ts';
import { compile, type Machine, type Mode } from './compile.ts';
import { flatten, type Net, type SignalPath } from './flatten.ts';
import { type Held, hold, isWide, release, type Words } from './runtime.ts';

export type { SignalPath };

/** Inputs, registers and memories at one moment. It suits any simulator of the same design. */
export interface SimulatorState {
  cycle: number;
  narrow: Int32Array;
  wide: bigint[];
  memories: Words[];
}

/** With more combinational processes than this, most are idle in any one cycle. */
const MOST_EAGER = 100;

const keyOf = (path: string[]): string => JSON.stringify(path);

export class Simulator {
  /** The top module's name. */
  readonly top: string;
  /** Every port and signal; those of one instance stand together, before those of the instances within it. */
  readonly signals: readonly SignalPath[];
  /** A rough measure of the time that a cycle takes, the same on every machine. */
  readonly work: number;
  private readonly machine: Machine;
  private readonly nets: Map<string, Net>;
  private readonly ports = new Map<string, Net>();
  private readonly inputs = new Map<string, Net>();
  private settled = false;
  private edges = 0;

  /** The design starts as at power-up, with every input zero. It must pass `checkDesign`. Modes differ only in speed. */
  constructor(design: Design, mode?: Mode) {
    const netlist = flatten(design);
    this.top = design.top;
    this.signals = netlist.signals;
    this.work = 10 + netlist.clocked.length + Math.ceil(Math.sqrt(netlist.nets.length));
    this.nets = new Map(netlist.signals.map(({ path, net }) => [keyOf(path), net]));
    for (const { name, direction } of design.modules.find((module) => module.name === design.top)?.ports ?? []) {
      const net = this.netAt([name]);
      this.ports.set(name, net);
      if (direction === 'in') this.inputs.set(name, net);
    }
    const suited = netlist.combinational.length > MOST_EAGER ? 'demand' : 'eager';
    this.machine = compile(netlist, [...this.ports.values()], mode ?? suited);
  }

  /** The clock edges taken so far. */
  get cycle(): number {
    return this.edges;
  }

  /** The input keeps the value, cut to its width, until it is set again. */
  set(port: string, value: bigint): void {
    const { index, width } = present(this.inputs.get(port), `input ${port}`);
    const held = hold(value, width);
    if (typeof held === 'bigint') this.machine.wide[index] = held;
    else this.machine.narrow[index] = held;
    this.settled = false;
  }

  get(port: string): bigint {
    return release(this.sample(present(this.ports.get(port), `port ${port}`)));
  }

  /** Any signal, by the instance names below the top and then its own. */
  peek(path: string[]): bigint {
    return release(this.sample(this.netAt(path)));
  }

  /** Like `peek`, for reading one signal in every cycle. */
  probe(path: string[]): () => bigint {
    const net = this.netAt(path);
    return () => release(this.sample(net));
  }

  /** A net's value as it is held, which is the cheapest way to see whether it has changed. */
  sample(net: Net): Held {
    const { index, width } = net;
    this.settle();
    this.machine.refresh?.(net);
    return isWide(width) ? this.machine.wide[index] : this.machine.narrow[index];
  }

  /** One rising edge of the clock. */
  tick(): void {
    this.settle();
    this.machine.edge();
    this.settled = false;
    this.edges++;
  }

  save(): SimulatorState {
    const { narrow, wide, stores } = this.machine;
    const memories = stores.map((store) => store.words.slice());
    return { cycle: this.edges, narrow: narrow.slice(), wide: wide.slice(), memories };
  }

  restore({ cycle, narrow, wide, memories }: SimulatorState): void {
    this.machine.narrow.set(narrow);
    for (const [slot, value] of wide.entries()) this.machine.wide[slot] = value;
    for (const [index, store] of this.machine.stores.entries()) store.words = memories[index].slice();
    this.edges = cycle;
    this.settled = false;
  }

  private settle(): void {
    if (this.settled) return;
    this.machine.begin();
    this.settled = true;
  }

  private netAt(path: string[]): Net {
    return present(this.nets.get(keyOf(path)), `signal ${path.join('.')}`);
  }
}
