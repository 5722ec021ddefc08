// The hardware's side of a check: a simulator reached by the behaviour's port names, with a waveform if one is wanted.
import { present } from '../base/diagnostics.ts';
import type { PortValues } from '../ir/interpret.ts';
import type { Port, Program } from '../ir/program.ts';
import { type Design, RESET } from '../rtl/design.ts';
import { Simulator } from '../rtl/sim/simulator.ts';
import { VcdWriter } from '../rtl/sim/vcd.ts';
import { hardwarePorts, nameInDesign, RESET_CYCLES, showValue } from './ports.ts';
import type { Expectation } from './reference.ts';
import type { Harness, Mismatch } from './verification.ts';

/** Cycles that any run may take, and cycles for each step: a step may become a loop over the bits of its operands. */
const CYCLE_ALLOWANCE = { run: 2000, step: 32, stepAndBit: 2 };
/** Cycles that the waveform shows after a mismatch. */
const AFTERMATH = 4;

export type Difference = Omit<Mismatch, 'run' | 'inputs'>;

/** Says how the top module's ports differ from the behaviour's, if they do. */
export function portDifference(program: Program, design: Design, harness: Harness): Difference | undefined {
  const top = design.modules.find((module) => module.name === harness.top);
  const found = new Map(top?.ports.map((port) => [port.name, port]));
  const wanted = [{ name: RESET, direction: 'in', width: 1 }, ...hardwarePorts(program)];
  for (const { name, direction, width } of wanted) {
    const port = found.get(nameInDesign(harness, name));
    if (port?.direction === direction && port.width === width) continue;
    const message = `${harness.top} has no ${width}-bit ${direction}put ${nameInDesign(harness, name)}`;
    return { port: name, cycle: 0, message };
  }
  return undefined;
}

export class Rig {
  readonly simulator: Simulator;
  beforeEdge?: () => void;
  private readonly harness: Harness;
  private readonly ports: Map<string, Port>;
  private readonly cyclesPerStep: number;
  private readonly vcd?: VcdWriter;
  private readonly state?: () => bigint;
  private readonly waitStates: Map<bigint, ReadonlySet<string>>;

  constructor(program: Program, design: Design, harness: Harness, waveform: boolean) {
    this.simulator = new Simulator({ ...design, top: harness.top });
    this.harness = harness;
    this.ports = new Map(hardwarePorts(program).map((port) => [port.name, port]));
    const widest = [...program.ports, ...program.variables].reduce((most, { width }) => Math.max(most, width), 1);
    this.cyclesPerStep = CYCLE_ALLOWANCE.step + CYCLE_ALLOWANCE.stepAndBit * widest;
    this.vcd = waveform ? new VcdWriter(this.simulator) : undefined;
    this.state = harness.waits && this.simulator.probe(harness.waits.state);
    this.waitStates = new Map(harness.waits?.at.map(({ code, valid }) => [code, new Set(valid)]));
  }

  cycleLimit({ steps }: Expectation): number {
    return CYCLE_ALLOWANCE.run + steps * this.cyclesPerStep;
  }

  reset(inputs: PortValues): void {
    this.apply(inputs);
    this.simulator.set(RESET, 1n);
    for (let cycle = 0; cycle < RESET_CYCLES; cycle++) this.tick();
    this.simulator.set(RESET, 0n);
  }

  apply(inputs: PortValues): void {
    for (const [name, value] of Object.entries(inputs)) this.set(name, value);
  }

  set(port: string, value: bigint): void {
    this.simulator.set(nameInDesign(this.harness, port), value);
  }

  probe(port: string): () => bigint {
    return this.simulator.probe([nameInDesign(this.harness, port)]);
  }

  /** If the hardware is in a wait state, the outputs that were valid on its way in. */
  waitState(): ReadonlySet<string> | undefined {
    return this.state && this.waitStates.get(this.state());
  }

  tick(): void {
    this.beforeEdge?.();
    this.vcd?.record();
    this.simulator.tick();
  }

  /** The first of the expected outputs that had another value in the cycle. */
  compare(outputs: PortValues, actualOf: (port: string) => bigint, cycle: number): Difference | undefined {
    for (const [name, expected] of Object.entries(outputs)) {
      const actual = actualOf(name);
      if (actual === expected) continue;
      const port = present(this.ports.get(name), `port ${name}`);
      const message = `${name} is ${showValue(port, actual)}, but the behaviour gives ${showValue(port, expected)}`;
      return { port: name, expected, actual, cycle, message };
    }
    return undefined;
  }

  /** Ends the waveform, a little after the difference if there is one. */
  waveform(difference?: Difference): string | undefined {
    if (this.vcd && difference) {
      this.vcd.comment(`Mismatch in cycle ${difference.cycle}: ${difference.message}`);
      for (let cycle = 0; cycle < AFTERMATH; cycle++) this.tick();
    }
    return this.vcd?.finish();
  }
}

/** What became of one run in the hardware. */
export interface Replayed {
  outputs: PortValues;
  cycles: number;
  difference?: Difference;
  /** It was still running when the check's patience ran out. */
  abandoned?: boolean;
}

/** A protocol, as the hardware sees it. The start-up comes straight after the reset. */
export interface Driver {
  startup(expectation: Expectation): Replayed;
  /** `patience` is in cycles. */
  run(expectation: Expectation, patience?: number): Replayed;
}
