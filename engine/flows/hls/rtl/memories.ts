// Writes the memories and their ports. A large one is a module of its own with a clocked read, as a block RAM is; a small
// one is a register file or a table in the top module; the caller's is a set of the top's ports.
import { indexWidth } from '../../../base/bits.ts';
import { present } from '../../../base/diagnostics.ts';
import type { Memory } from '../../../ir/program.ts';
import { assign, literal, operation, ref, when } from '../../../rtl/build.ts';
import {
  CLOCK,
  type Expression,
  type Module,
  type Port,
  RESET,
  type Signal,
  type Statement,
} from '../../../rtl/design.ts';
import type { MemoryPort } from '../../../verify/ports.ts';
import type { Unit, Use } from '../bind/unit.ts';
import type { Node } from '../graph/node.ts';
import { type Declare, nodesOf } from './arithmetic.ts';
import { multiplex, type Operands } from './operands.ts';
import { allOf, bit, initialWords, type Sheet } from './sheet.ts';

const NO = literal(0, 1);
const does = (unit: Unit, kind: 'load' | 'store'): boolean => nodesOf(unit).some((node) => node.kind === kind);
const outOfReset = (condition: Expression): Expression => allOf(condition, operation('not', bit(RESET)));

/** `enable`, `address`, and if the port stores, `write` and `data`. */
function portSignals(sheet: Sheet, unit: Unit, name: string): Record<string, Expression> {
  const writes = does(unit, 'store');
  const operandsFor = (node: Node, { stage, cycle }: Use): Operands => {
    const inputs = node.inputs.map((input) => sheet.valueAt(stage, input, cycle));
    const [address] = inputs;
    const enable = allOf(sheet.activeIn(stage, cycle), inputs[node.kind === 'store' ? 2 : 1]);
    if (unit.kind === 'write') return { enable, address, data: inputs[1] };
    if (node.kind === 'store') return { enable, address, write: literal(1, 1), data: inputs[1] };
    return { enable, address, write: writes ? NO : undefined };
  };
  const signals = multiplex(sheet, { name, uses: unit.uses, operandsFor, resting: { enable: NO } });
  return { ...signals, enable: outOfReset(signals.enable) };
}

export const declareRead: Declare = (sheet, unit, name) => {
  const memory = present(unit.memory, 'a memory');
  const output = sheet.signal(name, memory.width);
  for (const node of nodesOf(unit)) sheet.results.set(node, ref(output));
  const operandsFor = (node: Node, { stage, cycle }: Use): Operands => ({
    address: sheet.valueAt(stage, node.inputs[0], cycle),
  });
  return () => {
    const { address } = multiplex(sheet, { name: output.name, uses: unit.uses, operandsFor });
    sheet.module.items.push(
      assign(output.name, { kind: 'read', memory: sheet.memoryName(memory), address, width: memory.width }),
    );
  };
};

export function writeRegisterFile(sheet: Sheet, memory: Memory, ports: Map<Unit, string>): void {
  const body = [...ports].map(([unit, name]) => {
    const { enable, address, data } = portSignals(sheet, unit, name);
    return when(enable, [{ kind: 'write', memory: sheet.memoryName(memory), address, value: data }]);
  });
  sheet.module.items.push({ kind: 'clocked', body });
}

export function declareExternal(sheet: Sheet, port: MemoryPort, unit: Unit | undefined): () => void {
  const { memory, rdata } = port;
  for (const node of unit ? nodesOf(unit) : [])
    if (rdata) sheet.results.set(node, ref({ name: rdata, width: memory.width }));
  return () => {
    const signals: Operands = unit ? portSignals(sheet, unit, `${memory.name}_next`) : {};
    const drive = (name: string | undefined, value: Expression | undefined, width: number): void => {
      if (name) sheet.module.items.push(assign(name, value ?? literal(0, width)));
    };
    drive(port.address, signals.address, indexWidth(memory.depth));
    drive(port.enable, signals.enable, 1);
    drive(port.write, signals.write, 1);
    drive(port.wdata, signals.data, memory.width);
  };
}

function ramModule(name: string, memory: Memory, units: Unit[]): Module {
  const { width, depth } = memory;
  const ports: Port[] = [{ name: CLOCK, direction: 'in', width: 1, scalar: true }];
  const body = units.map((unit, index): Statement => {
    const pin = (role: string, bits: number, direction: Port['direction'] = 'in'): Signal =>
      ports[ports.push({ name: `${role}_${index}`, direction, width: bits }) - 1];
    const [enable, address] = [ref(pin('enable', 1)), ref(pin('address', indexWidth(depth)))];
    const work: Statement[] = [];
    if (does(unit, 'store')) {
      work.push(
        when(ref(pin('write', 1)), [{ kind: 'write', memory: 'words', address, value: ref(pin('data', width)) }]),
      );
    }
    if (does(unit, 'load'))
      work.push(assign(pin('q', width, 'out').name, { kind: 'read', memory: 'words', address, width }));
    return when(enable, work);
  });
  const memories = [{ name: 'words', width, depth, initial: initialWords(memory) }];
  const comment = 'A word comes in the cycle after its address. A read in the cycle of a write gives the old word.';
  return { name, comment, ports, constants: [], signals: [], memories, items: [{ kind: 'clocked', body }] };
}

export function declareRam(sheet: Sheet, memory: Memory, ports: Map<Unit, string>): () => void {
  const name = sheet.freshName(memory.sourceName ?? memory.name);
  const outputs: Record<string, Signal> = {};
  for (const [index, [unit, portName]] of [...ports].entries()) {
    if (!does(unit, 'load')) continue;
    outputs[`q_${index}`] = sheet.signal(`${portName}_q`, memory.width);
    for (const node of nodesOf(unit)) sheet.results.set(node, ref(outputs[`q_${index}`]));
  }
  return () => {
    const inputs = [...ports].flatMap(([unit, portName], index) =>
      Object.entries(portSignals(sheet, unit, portName)).map(([role, value]) => [`${role}_${index}`, value]),
    );
    const part = ramModule(`${sheet.module.name}_${name}`, memory, [...ports.keys()]);
    sheet.instantiate(name, part, Object.fromEntries(inputs), outputs);
  };
}
