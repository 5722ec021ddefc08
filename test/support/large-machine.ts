// A seeded state machine of the kind that full synthesis makes: wires for each state, one process of register transfers,
// shared units and RAMs whose operands a `case` chooses, and a ROM. It goes round its states for ever.
import { indexWidth } from '../../engine/base/bits.ts';
import { seededRandom } from '../../engine/base/random.ts';
import { assign, literal, operation, ref, resize, when } from '../../engine/rtl/build.ts';
import type { Design, Expression, Item, Module, Signal, Statement } from '../../engine/rtl/design.ts';
import { clk, designOf, input, moduleOf, output } from '../engine/rtl/sim/modules.ts';

export interface RamShape {
  width: number;
  depth: number;
  ports?: number;
  initial?: bigint[];
  readOnly?: boolean;
}

/** A synchronous RAM, whose ports are `enable0`, `write0`, `address0`, `data0` and `q0`, and so on. */
export function ramModule(name: string, { width, depth, ports = 1, initial = [], readOnly }: RamShape): Module {
  const sides = Array.from({ length: ports }, (_, side) => {
    const [enable, write, data] = [input(`enable${side}`), input(`write${side}`), input(`data${side}`, width)];
    const [index, q] = [input(`address${side}`, indexWidth(depth)), output(`q${side}`, width)];
    const [memory, address] = ['words', ref(index)];
    const store = when(ref(write), [{ kind: 'write', memory, address, value: ref(data) }]);
    const load = assign(q.name, { kind: 'read', memory, address, width });
    return {
      pins: readOnly ? [enable, index, q] : [enable, write, index, data, q],
      statement: when(ref(enable), readOnly ? [load] : [store, load]),
    };
  });
  const items: Item[] = [{ kind: 'clocked', body: sides.map(({ statement }) => statement) }];
  const memories = [{ name: 'words', width, depth, initial }];
  return moduleOf(name, [clk, ...sides.flatMap(({ pins }) => pins)], items, { memories });
}

export function largeMachine(states: number, romDepth = 4 * states, seed = 1): Design {
  const random = seededRandom(seed);
  const pick = <T>(choices: T[]): T => choices[random.below(choices.length)];
  const signals: Signal[] = [];
  const declare = (name: string, width: number): Signal => signals[signals.push({ name, width }) - 1];
  const state = declare('state', indexWidth(states));
  const registers = Array.from({ length: states }, (_, i) => declare(`r${i}`, i % 3 === 0 ? 64 : 32));
  for (const register of registers) register.initial = random.bits(register.width);
  const items: Item[] = [];
  const byState = (bodies: Map<number, Statement[]>): Statement => ({
    kind: 'case',
    subject: ref(state),
    arms: [...bodies].map(([code, body]) => ({ match: literal(code, state.width), body })),
    otherwise: [],
  });

  const table = Array.from({ length: romDepth }, () => random.bits(32));
  const modules = [ramModule('rom', { width: 32, depth: romDepth, initial: table, readOnly: true })];
  for (let i = 0; i < states / 30; i++)
    modules.push(ramModule(`ram${i}`, { width: 32, depth: 10 + random.below(3000), ports: 1 + (i % 2) }));
  const units = modules.map((module) => {
    const pins = module.ports.slice(1).map((port) => ({ port, ...declare(`${module.name}_${port.name}`, port.width) }));
    const [inputs, outputs] = ['in', 'out'].map((direction) => pins.filter(({ port }) => port.direction === direction));
    items.push({
      kind: 'instance',
      name: `${module.name}_unit`,
      module: module.name,
      inputs: [{ port: clk.name, to: ref(clk) }, ...inputs.map((pin) => ({ port: pin.port.name, to: ref(pin) }))],
      outputs: outputs.map((pin) => ({ port: pin.port.name, to: pin.name })),
    });
    return { inputs: inputs as Signal[], result: outputs[0] as Signal, uses: new Map<number, Statement[]>() };
  });
  for (let i = 0; i < 4; i++) {
    const [a, b, product] = ['a', 'b', 'y'].map((pin) => declare(`multiplier${i}_${pin}`, 64));
    items.push({ kind: 'clocked', body: [assign(product.name, operation('mul', ref(a), ref(b)))] });
    units.push({ inputs: [a, b], result: product, uses: new Map() });
  }

  const transfers = new Map<number, Statement[]>();
  for (let code = 0; code < states; code++) {
    const { width } = registers[code];
    const wires: Expression[] = [resize(ref(pick(units).result), width), resize(ref(pick(registers)), width)];
    for (let i = 0; i < 6; i++) {
      const wire = declare(`w${code}_${i}`, width);
      const other = resize(random.below(3) === 0 ? pick(wires) : ref(pick(registers)), width);
      items.push(assign(wire.name, operation(pick(['add', 'sub', 'xor', 'and', 'or']), wires[i + 1], other)));
      wires.push(ref(wire));
    }
    for (const { inputs, uses } of [pick(units), pick(units)])
      uses.set(
        code,
        inputs.map((pin) => assign(pin.name, resize(pick(wires), pin.width))),
      );
    const mixed = operation('xor', wires[0], wires[wires.length - 1]);
    const other = pick(registers);
    transfers.set(code, [
      assign(registers[code].name, mixed),
      when(operation('ltu', wires[3], wires[4]), [assign(other.name, resize(pick(wires), other.width))]),
      assign(state.name, literal((code + 1) % states, state.width)),
    ]);
  }
  for (const { inputs, uses } of units) {
    const idle = inputs.map((pin) => assign(pin.name, literal(0, pin.width)));
    items.push({ kind: 'combinational', body: [...idle, byState(uses)] });
  }
  const shown = output('shown', 64);
  items.push({ kind: 'clocked', body: [byState(transfers)] }, assign(shown.name, operation('not', ref(registers[0]))));
  return designOf(...modules, moduleOf('machine', [clk, shown], items, { signals }));
}
