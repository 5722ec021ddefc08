// Numbered nodes, each with a cost and the nodes that it reads. They lie in flat lists, and equal ones are found by a
// hash of numbers, so that millions cost the garbage collector nothing.
import type { Cost } from './library.ts';

const FIRST_ROOM = 256;

function grown<List extends Int32Array | Float64Array>(list: List, larger: List): List {
  larger.set(list);
  return larger;
}

export class Graph {
  /** The first two nodes are free and read nothing. Each node comes after its inputs. */
  size = 2;
  areas = new Float64Array(FIRST_ROOM);
  delays = new Float64Array(FIRST_ROOM);
  /** A node's inputs are those from its start up to the next node's. */
  starts = new Int32Array(FIRST_ROOM);
  inputs = new Int32Array(FIRST_ROOM);
  /** Only a shared node has a label. */
  private labels = new Int32Array(FIRST_ROOM);
  private hashes = new Int32Array(FIRST_ROOM);
  /** Open addressing, at most half full. */
  private table = new Int32Array(2 * FIRST_ROOM);
  private readonly labelNumbers = new Map<string, number>();

  add({ area, delay }: Cost, inputs: number[] = []): number {
    if (this.size + 1 === this.starts.length) this.grow();
    const node = this.size++;
    const start = this.starts[node];
    const end = start + inputs.length;
    if (end > this.inputs.length) this.inputs = grown(this.inputs, new Int32Array(2 * end));
    for (let i = 0; i < inputs.length; i++) this.inputs[start + i] = inputs[i];
    this.starts[node + 1] = end;
    this.areas[node] = area;
    this.delays[node] = delay;
    return node;
  }

  /** One node for all requests with the same label and inputs. */
  shared(name: string, cost: Cost, inputs: number[]): number {
    const label = this.labelNumbers.get(name) ?? this.labelNumbers.set(name, this.labelNumbers.size + 1).size;
    let hash = label;
    for (const input of inputs) hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + input;
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
    const mask = this.table.length - 1;
    for (let at = hash & mask; this.table[at] !== 0; at = (at + 1) & mask) {
      const node = this.table[at];
      if (this.hashes[node] === hash && this.labels[node] === label && this.reads(node, inputs)) return node;
    }
    const node = this.add(cost, inputs);
    this.labels[node] = label;
    this.hashes[node] = hash;
    this.enter(node);
    return node;
  }

  private reads(node: number, inputs: number[]): boolean {
    const start = this.starts[node];
    return (
      this.starts[node + 1] - start === inputs.length && inputs.every((input, i) => this.inputs[start + i] === input)
    );
  }

  private enter(node: number): void {
    const mask = this.table.length - 1;
    let at = this.hashes[node] & mask;
    while (this.table[at] !== 0) at = (at + 1) & mask;
    this.table[at] = node;
  }

  private grow(): void {
    const room = 2 * this.starts.length;
    this.areas = grown(this.areas, new Float64Array(room));
    this.delays = grown(this.delays, new Float64Array(room));
    this.starts = grown(this.starts, new Int32Array(room));
    this.labels = grown(this.labels, new Int32Array(room));
    this.hashes = grown(this.hashes, new Int32Array(room));
    this.table = new Int32Array(2 * room);
    for (let node = 0; node < this.size; node++) if (this.labels[node] !== 0) this.enter(node);
  }
}
