// The loads, stores and writes of one region, each ordered after the earlier ones that it can disturb or depend on.
import { indexWidth } from '../../../base/bits.ts';
import { append } from '../../../base/groups.ts';
import type { Memory } from '../../../ir/program.ts';
import { cycleOf } from '../../../schedule/list.ts';
import { Aliases } from './alias.ts';
import { areExclusive, commonDominator, type Node, type Place } from './node.ts';
import type { Nodes } from './nodes.ts';

export class Effects {
  private readonly aliases = new Aliases();
  private readonly nodes: Nodes;
  private readonly accesses = new Map<Memory, Node[]>();
  private readonly writes: Node[] = [];
  private readonly all: Node[] = [];

  constructor(nodes: Nodes) {
    this.nodes = nodes;
  }

  /** The stores and writes that a run to the place may have done. */
  before(place: Place): Node[] {
    return this.all.filter((effect) => place.follows[effect.place.id]);
  }

  load(memory: Memory, given: Node): Node {
    const { nodes, aliases } = this;
    const index = this.indexInto(memory, given);
    const earlier = this.earlier(memory);
    const stores = earlier.filter((node) => node.kind === 'store' && this.canTouch(node, index));
    const last = stores.at(-1);
    const isCertain = last && commonDominator(last.place, nodes.place) === last.place;
    if (last && isCertain && aliases.compare(last.inputs[0], index) === 'same') return last.inputs[1];
    // The caller's memory is read only when the source reads it.
    const inputs = memory.external ? [index, this.guard()] : [index];
    return nodes.once(`load ${[...inputs, ...stores].map(({ id }) => id)} ${memory.name}`, () => {
      const after = stores.map((node) => ({ node, cycles: 1 }));
      const node = nodes.add({ kind: 'load', memory }, memory.width, inputs, after, this.firstCycle(earlier, after));
      append(this.accesses, memory, node);
      return node;
    });
  }

  store(memory: Memory, given: Node, value: Node): void {
    const index = this.indexInto(memory, given);
    const earlier = this.earlier(memory);
    // A load in the cycle of a store still gets the old word.
    const after = earlier
      .filter((node) => this.canTouch(node, index))
      .map((node) => ({ node, cycles: node.kind === 'store' ? 1 : 0 }));
    const inputs = [index, value, this.guard()];
    const node = this.nodes.add({ kind: 'store', memory }, 1, inputs, after, this.firstCycle(earlier, after));
    append(this.accesses, memory, node);
    this.note(node);
  }

  /** Outputs change in the order of their writes, and each value shows for at least a cycle. */
  write(port: string, value: Node): void {
    const after = this.writes
      .filter((node) => !areExclusive(node.place, this.nodes.place))
      .map((node) => ({ node, cycles: node.kind === 'write' && node.port === port ? 1 : 0 }));
    const node = this.nodes.add({ kind: 'write', port }, 1, [value, this.guard()], after, this.firstCycle([], after));
    this.writes.push(node);
    this.note(node);
  }

  private note(effect: Node): void {
    this.all.push(effect);
    effect.place.settled = Math.max(effect.place.settled, effect.ready);
  }

  private guard(): Node {
    return this.nodes.place.guard ?? this.nodes.constant(1, 1);
  }

  private indexInto({ depth }: Memory, index: Node): Node {
    return this.nodes.resize(index, indexWidth(depth), false);
  }

  private earlier(memory: Memory): Node[] {
    return (this.accesses.get(memory) ?? []).filter((node) => !areExclusive(node.place, this.nodes.place));
  }

  private canTouch(access: Node, index: Node): boolean {
    return this.aliases.compare(access.inputs[0], index) !== 'different';
  }

  /** A guess, for weighing the ways through a region: about two accesses to a memory fit a cycle. */
  private firstCycle(earlier: Node[], after: Node['after']): number {
    const { period } = this.nodes.target;
    const startOf = (node: Node): number => cycleOf(Math.max(0, node.ready - 1), period);
    return after.reduce((first, { node, cycles }) => Math.max(first, startOf(node) + cycles), earlier.length >> 1);
  }
}
