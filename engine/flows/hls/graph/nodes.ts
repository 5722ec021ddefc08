// Makes the nodes of one region. Equal work is made once, and what constants or wires settle is not made at all.
import { allOnes, sliceBits, truncate } from '../../../base/bits.ts';
import type { Position } from '../../../base/diagnostics.ts';
import { evaluate, type Operator, resultWidth } from '../../../base/operators.ts';
import { fitting, readyAt } from '../../../schedule/list.ts';
import type { Target } from '../schedule/target.ts';
import {
  ALL_RUNS,
  type Cell,
  commonDominator,
  isExtension,
  isOperation,
  type Node,
  type Place,
  type Work,
} from './node.ts';

const constantOf = (node: Node): bigint | undefined => (node.kind === 'constant' ? node.value : undefined);

export class Nodes {
  readonly first: Place = { id: 0, follows: Uint8Array.of(1), runs: ALL_RUNS, settled: 0 };
  /** Where, in the region and in the source, the next node is made. */
  place = this.first;
  position: Position;
  count = 0;
  readonly target: Target;
  private readonly known = new Map<string | Cell, Node>();

  constructor(target: Target, position: Position) {
    this.target = target;
    this.position = position;
  }

  /** A new node, which starts no earlier than `firstCycle`. */
  add(work: Work, width: number, inputs: Node[], after: Node['after'] = [], firstCycle = 0): Node {
    const { place, position, target } = this;
    const node: Node = { ...work, id: this.count++, width, inputs, after, place, position, ready: 0 };
    const timing = target.timingOf(node);
    const moment = inputs.reduce((latest, input) => Math.max(latest, input.ready), firstCycle * target.period);
    node.ready = readyAt(timing, fitting(moment, timing.delay, target.period), target.period);
    return node;
  }

  /** The node under the key, made if there is none. */
  once(key: string | Cell, make: () => Node): Node {
    const node = this.known.get(key) ?? make();
    this.known.set(key, node);
    node.place = commonDominator(node.place, this.place);
    return node;
  }

  pure(work: Work, detail: unknown, width: number, inputs: Node[]): Node {
    const key = `${work.kind} ${detail} ${width} ${inputs.map(({ id }) => id)}`;
    return this.once(key, () => this.add(work, width, inputs));
  }

  constant(bits: bigint | number, width: number): Node {
    const value = truncate(BigInt(bits), width);
    return this.pure({ kind: 'constant', value }, value, width, []);
  }

  cell(cell: Cell): Node {
    return this.once(cell, () => this.add({ kind: 'cell', cell }, cell.width, []));
  }

  slice(node: Node, low: number, width: number): Node {
    if (width === node.width) return node;
    if (node.kind === 'constant') return this.constant(sliceBits(node.value, low, width), width);
    if (node.kind === 'slice') return this.slice(node.inputs[0], node.low + low, width);
    if (isExtension(node) && low + width <= node.inputs[0].width) return this.slice(node.inputs[0], low, width);
    if (node.kind === 'concat') {
      let from = node.width;
      for (const part of node.inputs) {
        from -= part.width;
        if (low >= from && low + width <= from + part.width) return this.slice(part, low - from, width);
      }
    }
    return this.pure({ kind: 'slice', low }, low, width, [node]);
  }

  /** The first part gives the highest bits. */
  concat(parts: Node[]): Node {
    if (parts.length === 1) return parts[0];
    const width = parts.reduce((sum, part) => sum + part.width, 0);
    if (parts.some(({ kind }) => kind !== 'constant')) return this.pure({ kind: 'concat' }, '', width, parts);
    return this.constant(
      parts.reduce((high, part) => (high << BigInt(part.width)) | (constantOf(part) ?? 0n), 0n),
      width,
    );
  }

  resize(node: Node, width: number, signed: boolean): Node {
    if (width <= node.width) return this.slice(node, 0, width);
    return this.operationOfWidth(signed ? 'sext' : 'zext', width, [node]);
  }

  /** Any operator but the extensions, multiplication and the divisions. */
  operation(operator: Operator, ...inputs: Node[]): Node {
    const widths = inputs.map(({ width }) => width);
    return this.simpler(operator, inputs) ?? this.operationOfWidth(operator, resultWidth(operator, widths), inputs);
  }

  private operationOfWidth(operator: Operator, width: number, inputs: Node[]): Node {
    const values = inputs.flatMap((input) => constantOf(input) ?? []);
    if (values.length < inputs.length) return this.pure({ kind: 'operation', operator }, operator, width, inputs);
    return this.constant(evaluate(operator, width, inputs[0].width, values), width);
  }

  private simpler(operator: Operator, [a, b, c]: Node[]): Node | undefined {
    switch (operator) {
      case 'not':
        return isOperation(a, 'not') ? a.inputs[0] : undefined;
      case 'and':
        return withConstant(a, b, allOnes(a.width), 0n);
      case 'or':
        return withConstant(a, b, 0n, allOnes(a.width));
      case 'add':
        return this.offset(a, b);
      case 'select':
        return this.simplerSelect(a, b, c);
      case 'shl':
      case 'shr':
      case 'sra':
        return b.kind === 'constant' ? this.shifted(operator, a, Math.min(Number(b.value), a.width)) : undefined;
      default:
        return undefined;
    }
  }

  /** Copies of a loop's body count from the same start, not from each other. */
  private offset(a: Node, b: Node): Node | undefined {
    if (b.kind !== 'constant') return undefined;
    if (b.value === 0n) return a;
    const inner = isOperation(a, 'add') ? constantOf(a.inputs[1]) : undefined;
    return inner === undefined
      ? undefined
      : this.operation('add', a.inputs[0], this.constant(inner + b.value, a.width));
  }

  private simplerSelect(condition: Node, ifTrue: Node, ifFalse: Node): Node | undefined {
    if (condition.kind === 'constant') return condition.value === 1n ? ifTrue : ifFalse;
    if (ifTrue === ifFalse) return ifTrue;
    if (isOperation(condition, 'not')) return this.operation('select', condition.inputs[0], ifFalse, ifTrue);
    if (ifTrue.width > 1 || ifTrue.kind !== 'constant' || ifFalse.kind !== 'constant') return undefined;
    return ifTrue.value === 1n ? condition : this.operation('not', condition);
  }

  private shifted(operator: Operator, node: Node, amount: number): Node {
    const { width } = node;
    if (amount === 0) return node;
    if (operator === 'sra') {
      const low = Math.min(amount, width - 1);
      return this.resize(this.slice(node, low, width - low), width, true);
    }
    if (amount === width) return this.constant(0, width);
    if (operator === 'shr') return this.resize(this.slice(node, amount, width - amount), width, false);
    return this.concat([this.slice(node, 0, width - amount), this.constant(0, amount)]);
  }
}

function withConstant(a: Node, b: Node, neutral: bigint, absorbing: bigint): Node | undefined {
  if (a === b || constantOf(b) === neutral || constantOf(a) === absorbing) return a;
  return constantOf(a) === neutral || constantOf(b) === absorbing ? b : undefined;
}
