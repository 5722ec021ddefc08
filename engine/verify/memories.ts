// The caller's side of each memory port: a single-port synchronous RAM that gives the hardware no more than is promised.
// Its output is junk in every cycle but the one after a read.
import { seededRandom } from '../base/random.ts';
import type { Contents } from '../ir/interpret.ts';
import { type MemoryPort, showValue } from './ports.ts';
import type { Difference, Rig } from './rig.ts';

const JUNK_WORDS = 61;

export class Ram {
  private readonly rig: Rig;
  private readonly port: MemoryPort;
  private readonly signals: Record<'enable' | 'address' | 'write' | 'wdata', () => bigint>;
  private readonly junk: bigint[];
  private words: bigint[];
  private read?: bigint;

  constructor(rig: Rig, port: MemoryPort) {
    const { memory, enable, address, write, wdata } = port;
    const probe = (name?: string): (() => bigint) => (name === undefined ? () => 0n : rig.probe(name));
    const random = seededRandom(memory.depth);
    this.rig = rig;
    this.port = port;
    this.signals = { enable: probe(enable), address: probe(address), write: probe(write), wdata: probe(wdata) };
    this.junk = Array.from({ length: JUNK_WORDS }, () => random.bits(memory.width));
    this.words = new Array<bigint>(memory.depth).fill(0n);
  }

  fill(contents: Contents): void {
    this.words = [...contents[this.port.memory.name]];
  }

  /** Call it before the edge. `barred` names the cycle, if it is one in which the RAM is the caller's. */
  access(barred?: string): Difference | undefined {
    const { signals, port } = this;
    if (signals.enable() === 0n) return undefined;
    const { cycle } = this.rig.simulator;
    if (barred)
      return { port: port.enable, expected: 0n, actual: 1n, cycle, message: `${port.enable} is high ${barred}` };
    const actual = signals.address();
    if (actual >= port.memory.depth) {
      const message = `${port.address} is ${actual}, but ${port.memory.name} has ${port.memory.depth} words`;
      return { port: port.address, actual, cycle, message };
    }
    if (signals.write() === 1n) this.words[Number(actual)] = signals.wdata();
    else this.read = this.words[Number(actual)];
    return undefined;
  }

  /** Call it after the edge. */
  answer(): void {
    const { rig, port } = this;
    if (port.rdata !== undefined) rig.set(port.rdata, this.read ?? this.junk[rig.simulator.cycle % JUNK_WORDS]);
    this.read = undefined;
  }

  /** The first word that differs. */
  compare(contents: Contents): Difference | undefined {
    const { memory } = this.port;
    const wanted = contents[memory.name];
    const index = this.words.findIndex((word, at) => word !== wanted[at]);
    if (index < 0) return undefined;
    const [port, expected, actual] = [`${memory.name}[${index}]`, wanted[index], this.words[index]];
    const message = `${port} is ${showValue(memory, actual)}, but the behaviour gives ${showValue(memory, expected)}`;
    return { port, expected, actual, cycle: this.rig.simulator.cycle, message };
  }
}
