// Designs for the behaviours in behaviours.ts, each right or with one fault.
import type { Program } from '../../../engine/ir/program.ts';
import { assign, literal, operation, ref, when } from '../../../engine/rtl/build.ts';
import type { Design, Expression, Signal, Statement } from '../../../engine/rtl/design.ts';
import type { Harness } from '../../../engine/verify/index.ts';
import { hardwarePorts } from '../../../engine/verify/ports.ts';
import { clk, designOf, moduleOf, rst } from '../rtl/sim/modules.ts';
import { accumulator, gcd, inverter, total } from './behaviours.ts';

export interface Case {
  program: Program;
  design: Design;
  harness: Harness;
}

const state = { name: 'state', width: 4 };
const bit = (name: string) => ref({ name, width: 1 });
const byte = (name: string) => ref({ name, width: 8 });
const goTo = (code: number) => assign('state', literal(code, 4));
const inState = (...codes: number[]): Expression =>
  codes.map((code) => operation('eq', ref(state), literal(code, 4))).reduce((a, b) => operation('or', a, b));

interface Machine {
  registers: Signal[];
  /** What each state does at the clock edge. */
  states: Statement[][];
  reset?: number;
  outputs: Record<string, Expression>;
  /** The outputs that are valid on the way into state 0, which is the only wait. */
  valid?: string[];
}

function machine(program: Program, { registers, states, reset = 0, outputs, valid }: Machine): Case {
  const ports = hardwarePorts(program).map(({ name, direction, width, scalar }) => ({
    name,
    direction,
    width,
    scalar,
  }));
  const arms = states.map((body, code) => ({ match: literal(code, 4), body }));
  const step: Statement = { kind: 'case', subject: ref(state), arms, otherwise: [] };
  const top = moduleOf(program.name, [clk, rst, ...ports], [], { signals: [state, ...registers] });
  top.items.push({ kind: 'clocked', body: [when(ref(rst), [goTo(reset)], [step])] });
  top.items.push(...Object.entries(outputs).map(([name, value]) => assign(name, value)));
  const harness: Harness = { top: top.name, ports: Object.fromEntries(ports.map(({ name }) => [name, name])) };
  if (valid) harness.waits = { state: ['state'], at: [{ code: 0n, valid }] };
  return { program, design: designOf(top), harness };
}

export function gcdCase(fault?: 'result' | 'hang' | 'long done' | 'early done', width = 32): Case {
  const registers = ['x', 'y'].map((name) => ({ name, width }));
  const [a, b, x, y] = ['a', 'b', 'x', 'y'].map((name) => ref({ name, width }));
  const subtract = when(
    operation('gtu', x, y),
    [assign('x', operation('sub', x, y))],
    fault === 'hang' ? [] : [assign('y', operation('sub', y, x))],
  );
  const finished = fault === 'long done' ? inState(2, 3) : inState(2);
  return machine(gcd(width), {
    registers,
    states: [
      [assign('x', a), assign('y', b), when(bit('start'), [goTo(1)])],
      [when(operation('eq', x, y), [goTo(2)], [subtract])],
      [goTo(3)],
      [goTo(0)],
    ],
    outputs: {
      done: fault === 'early done' ? operation('or', finished, bit('start')) : finished,
      ret: fault === 'result' ? b : x,
    },
  });
}

export const totalCase = (program = total()): Case =>
  machine(program, {
    registers: [{ name: 'sum', width: 8 }],
    states: [[when(bit('start'), [assign('sum', operation('add', byte('sum'), byte('a'))), goTo(1)])], [goTo(0)]],
    outputs: { done: inState(1), ret: byte('sum') },
  });

/** After a reset and after each call it takes `delay` cycles to get back to its wait. */
export function inverterCase({ program = inverter(), delay = 0, wrong = false } = {}): Case {
  const detour = Array.from({ length: delay }, (_, i) => [goTo(i + 1 < delay ? i + 3 : 0)]);
  const back = delay > 0 ? 2 : 0;
  const latch = [assign('held', operation(wrong ? 'neg' : 'not', byte('a'))), goTo(1)];
  const resting = operation('and', bit('answered'), operation('not', operation('and', inState(0), bit('start'))));
  return machine(program, {
    registers: [
      { name: 'held', width: 8 },
      { name: 'answered', width: 1 },
    ],
    states: [[when(bit('start'), latch)], [assign('answered', literal(1, 1)), goTo(back)], ...detour],
    reset: back,
    outputs: { done: operation('or', inState(1), resting), y: byte('held'), spare: literal(99, 8) },
    valid: ['y', 'done'],
  });
}

export function accumulatorCase(fault?: 'sum' | 'start-up' | 'no pulse' | 'two pulses' | 'hang'): Case {
  const add = assign('kept', operation(fault === 'sum' ? 'xor' : 'add', byte('kept'), byte('a')));
  const pulses = fault === 'no pulse' ? [15] : fault === 'two pulses' ? [1, 3] : [1];
  return machine(accumulator(), {
    registers: [{ name: 'kept', width: 8 }],
    states: [
      [when(bit('request'), [goTo(1)])],
      [add, goTo(2)],
      [goTo(fault === 'hang' ? 2 : 3)],
      [goTo(4)],
      [goTo(0)],
      [assign('kept', literal(fault === 'start-up' ? 4 : 5, 8)), goTo(4)],
    ],
    reset: 5,
    outputs: { busy: inState(...pulses), sum: byte('kept') },
    valid: ['sum', 'busy'],
  });
}
