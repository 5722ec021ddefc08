// The datapath as a graph of small nodes. Units and the designer's own parts are opened up into operators and wiring
// behind a choice, so that one search serves every kind of part.
import { indexWidth } from '../../../base/bits.ts';
import { present } from '../../../base/diagnostics.ts';
import type { Operator } from '../../../base/operators.ts';
import type { Datapath, Part, Piece, Pin, Wire } from '../../../front/dp/model.ts';
import { controlKey, controlsOf, moduleOf, pinsOf, pinText } from '../../../front/dp/parts.ts';
import type { Port } from '../../../ir/program.ts';
import type { Expression } from '../../../rtl/design.ts';
import { ANY, type Bit, bitsOf, repeat } from '../values/words.ts';

/** `width` bits of a node from `fromLow` up, placed from `low` up. */
export interface Strand {
  from: Node;
  fromLow: number;
  low: number;
  width: number;
}

type Shape =
  /** Without a control there is at most one option; with none, nothing drives it. */
  | { kind: 'choice'; control?: string; options: { value: bigint; from: Node }[] }
  /** `fixed` has the literal bits, and ANY where a strand runs. A constant is wiring with no strands. */
  | { kind: 'wiring'; strands: Strand[]; fixed: Bit[] }
  | { kind: 'operator'; operator: Operator; operands: Node[]; operandWidths: number[] }
  | { kind: 'field'; control: string }
  | { kind: 'input'; port: string }
  /** A read port. */
  | { kind: 'port'; bank: Bank; control?: string }
  | { kind: 'bank'; bank: Bank };

export type Node = Shape & {
  id: number;
  width: number;
  part?: string;
  /** The index of the wire that it is. */
  wire?: number;
  /** The pin where a path ends: an input of a unit or of storage, an output or a status. */
  sink?: Pin;
  /** The pin where a path begins. */
  source?: Pin;
};

/** Cells that share their ports. A RAM is two banks: its words, and the latch that holds the word last read. */
export interface Bank {
  kind: 'reg' | 'regfile' | 'ram' | 'latch';
  part: string;
  width: number;
  /** Its cells are numbered from `first`. */
  first: number;
  size: number;
  node: Node;
  clear: boolean;
  data?: Node;
  address?: Node;
  /** For a RAM's words its latch, and the other way round. */
  twin?: Bank;
}

export interface Network {
  datapath: Datapath;
  nodes: Node[];
  banks: Bank[];
  /** Each output has a cell of its own, which orders the writes to it. */
  outputs: Map<string, { node: Node; cell: number }>;
  statuses: Map<string, Node>;
}

/** The nodes that drive this one within a cycle. */
export function inputsOf(node: Node): Node[] {
  if (node.kind === 'choice') return node.options.map((option) => option.from);
  if (node.kind === 'wiring') return node.strands.map((strand) => strand.from);
  return node.kind === 'operator' ? node.operands : [];
}

/** Every node that this one depends on within a cycle, itself included. */
export function coneOf(node: Node): Set<Node> {
  const cone = new Set([node]);
  for (const member of cone) for (const input of inputsOf(member)) cone.add(input);
  return cone;
}

export function controlsIn(cone: Set<Node>): string[] {
  return [...cone].flatMap((node) => ('control' in node && node.control ? [node.control] : []));
}

export function buildNetwork(datapath: Datapath, ownPorts: Pick<Port, 'name' | 'direction'>[]): Network {
  return new NetworkBuilder(datapath).build(ownPorts);
}

class NetworkBuilder {
  private readonly network: Network;
  private readonly parts: Map<string, Part>;
  private readonly sources = new Map<string, Node>();
  private readonly sinks = new Map<string, Node>();
  private readonly banks = new Map<string, Bank>();
  private readonly wiresTo: Map<string, [number, Wire][]>;
  private cellCount = 0;

  constructor(datapath: Datapath) {
    this.network = { datapath, nodes: [], banks: [], outputs: new Map(), statuses: new Map() };
    this.parts = new Map(datapath.parts.map((part) => [part.name, part]));
    this.wiresTo = new Map();
    for (const [index, wire] of datapath.wires.entries()) {
      const key = pinText(wire.sink);
      this.wiresTo.set(key, [...(this.wiresTo.get(key) ?? []), [index, wire]]);
    }
  }

  build(ownPorts: Pick<Port, 'name' | 'direction'>[]): Network {
    const { datapath, outputs, statuses } = this.network;
    for (const part of datapath.parts) this.addBanks(part);
    for (const part of datapath.parts) {
      for (const { name } of pinsOf(part).outputs) this.source({ part: part.name, pin: name });
      if (part.kind === 'out') outputs.set(part.name, { node: this.sink(part, ''), cell: this.cellCount++ });
      if (part.kind === 'status') statuses.set(part.name, this.sink(part, ''));
      this.connectBank(part);
    }
    for (const { name, direction } of ownPorts) {
      if (direction === 'in') statuses.set(name, this.add({ kind: 'input', port: name }, 1));
      else
        outputs.set(name, {
          node: this.add({ kind: 'field', control: controlKey(name, 'value') }, 1),
          cell: this.cellCount++,
        });
    }
    return this.network;
  }

  private add(shape: Shape, width: number, part?: string): Node {
    const node = { ...shape, id: this.network.nodes.length, width, part };
    this.network.nodes.push(node);
    return node;
  }

  private addBank(kind: Bank['kind'], part: Part & { width: number }, size: number): Bank {
    const clear = part.kind === 'reg' && part.clear;
    const bank = { kind, part: part.name, width: part.width, first: this.cellCount, size, clear } as Bank;
    bank.node = this.add({ kind: 'bank', bank }, part.width, part.name);
    this.cellCount += size;
    this.network.banks.push(bank);
    return bank;
  }

  private addBanks(part: Part): void {
    if (part.kind !== 'reg' && part.kind !== 'regfile' && part.kind !== 'ram') return;
    const bank = this.addBank(part.kind, part, part.kind === 'reg' ? 1 : part.depth);
    this.banks.set(part.name, bank);
    if (part.kind !== 'ram') return;
    bank.twin = this.addBank('latch', part, 1);
    bank.twin.twin = bank;
  }

  private connectBank(part: Part): void {
    const bank = this.banks.get(part.name);
    if (!bank) return;
    bank.data = this.sink(part, 'd');
    if (!bank.twin) return;
    bank.address = this.sink(part, 'addr', indexWidth(bank.size));
    bank.twin.address = bank.address;
  }

  private control(part: Part, role: string): string | undefined {
    const exists = controlsOf(part, this.network.datapath).some((point) => point.role === role);
    return exists ? controlKey(part.name, role) : undefined;
  }

  /** What arrives at an input pin. */
  private sink(part: Part, pin: string, openWidth = 1): Node {
    const key = pinText({ part: part.name, pin });
    const known = this.sinks.get(key);
    if (known) return known;
    const driver = this.wiresTo.get(key)?.[0];
    const node = driver ? this.wire(...driver) : this.add({ kind: 'choice', options: [] }, openWidth, part.name);
    if (part.kind !== 'mux') node.sink = { part: part.name, pin };
    this.sinks.set(key, node);
    return node;
  }

  private wire(index: number, { source }: Wire): Node {
    const piece = (item: Piece): Node | Strand =>
      item.kind === 'literal'
        ? this.constant(item.value, item.width)
        : { from: this.source(item.pin), fromLow: item.low, low: 0, width: item.width };
    return Object.assign(this.joined(source.map(piece)), { wire: index });
  }

  private constant(value: bigint, width: number, part?: string): Node {
    return this.add({ kind: 'wiring', strands: [], fixed: bitsOf(value, width) }, width, part);
  }

  /** The first piece gives the highest bits. Wiring inside a part is flattened into the result. */
  private joined(pieces: (Node | Strand)[], part?: string): Node {
    const strands: Strand[] = [];
    const fixed: Bit[] = [];
    for (const piece of pieces.toReversed()) {
      const strand = 'from' in piece ? piece : { from: piece, fromLow: 0, low: 0, width: piece.width };
      const { from, fromLow, width } = strand;
      if (from.kind === 'wiring' && from.wire === undefined && from.source === undefined) {
        for (const inner of from.strands) {
          const start = Math.max(inner.low, fromLow);
          const end = Math.min(inner.low + inner.width, fromLow + width);
          const low = fixed.length + start - fromLow;
          if (start < end)
            strands.push({ from: inner.from, fromLow: inner.fromLow + start - inner.low, low, width: end - start });
        }
        fixed.push(...from.fixed.slice(fromLow, fromLow + width));
      } else {
        strands.push({ ...strand, low: fixed.length });
        fixed.push(...repeat(ANY, width));
      }
    }
    return this.add({ kind: 'wiring', strands, fixed }, fixed.length, part);
  }

  /** What leaves an output pin. */
  private source(pin: Pin): Node {
    const key = pinText(pin);
    const known = this.sources.get(key);
    if (known) return known;
    const part = present(this.parts.get(pin.part), `part ${pin.part}`);
    const node = this.makeSource(part, pin.pin);
    if (part.kind !== 'mux' && part.kind !== 'bus') node.source = pin;
    this.sources.set(key, node);
    return node;
  }

  private makeSource(part: Part, pin: string): Node {
    const choice = (nodes: Node[], width: number): Node => {
      const options = nodes.map((from, i) => ({ value: BigInt(i), from }));
      return this.add({ kind: 'choice', control: this.control(part, 'select'), options }, width, part.name);
    };
    switch (part.kind) {
      case 'in':
        return this.add({ kind: 'input', port: part.name }, part.width, part.name);
      case 'const':
        return this.constant(part.value, part.width, part.name);
      case 'field':
        return this.add({ kind: 'field', control: controlKey(part.name, 'value') }, part.width, part.name);
      case 'mux':
        return choice(
          pinsOf(part).inputs.map(({ name }) => this.sink(part, name)),
          part.width,
        );
      case 'bus':
        return choice(
          (this.wiresTo.get(part.name) ?? []).map((driver) => this.wire(...driver)),
          part.width,
        );
      case 'unit':
      case 'part':
        return this.opened(part, pin);
      default: {
        const bank = present(this.banks.get(part.name), `the storage of ${part.name}`);
        const control = this.control(part, `read_address${pin.slice(1)}`);
        return this.add({ kind: 'port', bank: bank.twin ?? bank, control }, bank.width, part.name);
      }
    }
  }

  private opened(part: Extract<Part, { kind: 'unit' | 'part' }>, pin: string): Node {
    const { functions, outputs } = moduleOf(part);
    const { width } = present(
      outputs.find(({ name }) => name === pin),
      `pin ${pin}`,
    );
    const results = functions.flatMap(({ control, results }) =>
      results.filter(({ output }) => output === pin).map(({ value }) => ({ control, value })),
    );
    const fixed = results.length === functions.length && results.every(({ value }) => value === results[0].value);
    const options = (fixed ? results.slice(0, 1) : results).map(({ control, value }) => ({
      value: BigInt(control),
      from: this.expression(part, value),
    }));
    return this.add(
      { kind: 'choice', control: fixed ? undefined : this.control(part, 'operation'), options },
      width,
      part.name,
    );
  }

  private expression(part: Part, expression: Expression): Node {
    const { width } = expression;
    const inner = (operand: Expression): Node => this.expression(part, operand);
    const bits = (from: Node, fromLow: number, count: number): Strand => ({ from, fromLow, low: 0, width: count });
    switch (expression.kind) {
      case 'constant':
        return this.constant(expression.value, width, part.name);
      case 'name':
        return this.sink(part, expression.name, width);
      case 'slice':
        return this.joined([bits(inner(expression.operand), expression.low, width)], part.name);
      case 'concat':
        return this.joined(expression.operands.map(inner), part.name);
      case 'read':
        throw new Error('a part cannot read a memory');
    }
    const { operator } = expression;
    const operands = expression.operands.map(inner);
    if (operator !== 'zext' && operator !== 'sext') {
      const operandWidths = operands.map((operand) => operand.width);
      return this.add({ kind: 'operator', operator, operands, operandWidths }, width, part.name);
    }
    const [operand] = operands;
    const extra = width - operand.width;
    const top =
      operator === 'zext'
        ? [this.constant(0n, extra)]
        : Array.from({ length: extra }, () => bits(operand, operand.width - 1, 1));
    return this.joined([...top, operand], part.name);
  }
}
