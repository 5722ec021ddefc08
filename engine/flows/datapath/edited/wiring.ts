// A datapath as drawn, asked what it does under given control values: which path leads to a part, what that path
// needs, and what to call the value that comes down it.
import type { Datapath, Part } from '../../../front/dp/model.ts';
import { type ControlPoint, controlKey, driversOf, moduleOf, pinText } from '../../../front/dp/parts.ts';
import { wireText } from '../../../front/dp/text.ts';
import { type Bank, buildNetwork, coneOf, controlsIn, inputsOf, type Network, type Node } from '../route/network.ts';
import { SYMBOLS } from '../values/describe.ts';
import { ANY, ONE } from '../values/words.ts';
import { type Controls, controlPoints, datapathDigest, type OwnPort, type TransferTag } from './format.ts';

type Given = ReadonlyMap<string, bigint | 'keep'>;

export interface Path extends TransferTag {
  /** The controls on it that have no value, beyond which it could not be followed. */
  open: string[];
}

/** Where a path ends, and the controls that act there. */
interface Ending {
  nodes: Node[];
  controls: string[];
  text: string;
}

/** A value that takes more words than this is cut short. */
const MOST_WORDS = 40;

export class Wiring {
  readonly datapath: Datapath;
  readonly network: Network;
  readonly points: Map<string, ControlPoint>;
  readonly parts: Map<string, Part>;
  readonly wires: string[];
  readonly digest: string;
  private readonly banks: Map<string, Bank>;

  constructor(datapath: Datapath, ownPorts: OwnPort[]) {
    this.datapath = datapath;
    this.network = buildNetwork(datapath, ownPorts);
    this.points = controlPoints(datapath, ownPorts);
    this.parts = new Map(datapath.parts.map((part) => [part.name, part]));
    this.wires = datapath.wires.map(wireText);
    this.digest = datapathDigest(datapath);
    this.banks = new Map(this.network.banks.filter(({ kind }) => kind !== 'latch').map((bank) => [bank.part, bank]));
  }

  /** The values that a control can take, in words, unless this is one of them. */
  rangeMissed({ part: name, role, width }: ControlPoint, value: bigint): string | undefined {
    const part = this.parts.get(name);
    const below = (count: number | bigint): string | undefined =>
      value < count ? undefined : `0 to ${BigInt(count) - 1n}`;
    if (part?.kind === 'mux' && role === 'select') return below(part.inputs);
    if (part?.kind === 'bus' && role === 'select') return below(driversOf(this.datapath, name).length);
    if (part?.kind === 'regfile' && role.includes('address')) return below(part.depth);
    if ((part?.kind !== 'unit' && part?.kind !== 'part') || role !== 'operation') return below(1n << BigInt(width));
    const { functions } = moduleOf(part);
    if (functions.some(({ control }) => BigInt(control) === value)) return undefined;
    return functions
      .map((each) => (each.name === `${each.control}` ? each.name : `${each.control} (${each.name})`))
      .join(', ');
  }

  /** The enable that takes effect on a register or a memory: a clear wins over a load, and a write over a read. */
  enableOf(part: string, given: Given): string | undefined {
    return ['clear', 'load', 'write', 'read'].find((role) => given.get(controlKey(part, role)) === 1n);
  }

  /** The registers and memories that these values write or read. */
  enabledBy(controls: Controls): string[] {
    const enables = [...controls].flatMap(([key, entry]) => (entry === 1n ? (this.points.get(key) ?? []) : []));
    return [...new Set(enables.filter(({ enable }) => enable).map(({ part }) => part))];
  }

  isStorage(name: string): boolean {
    return this.banks.has(name);
  }

  /** The controls that can change what an output shows. */
  outputControls(): Set<string> {
    return new Set([...this.network.outputs.values()].flatMap(({ node }) => controlsIn(coneOf(node))));
  }

  /** Nothing, if the target is unknown, or is storage that is not enabled. */
  pathTo(target: string, given: Given): Path | undefined {
    const ending = this.endingAt(target, given);
    if (!ending) return undefined;
    const nodes = new Set(ending.nodes);
    for (const node of nodes) for (const input of chosenInputs(node, given)) nodes.add(input);
    const controls = [...ending.controls, ...controlsIn(nodes)];
    const needs = new Map<string, bigint>();
    for (const control of controls) {
      const entry = given.get(control);
      if (typeof entry === 'bigint') needs.set(control, entry);
    }
    const parts = [...nodes].flatMap(({ part, sink }) => [part, sink?.part]);
    return {
      text: ending.text,
      place: '',
      target,
      needs,
      parts: [...new Set([this.isStorage(target) ? target : undefined, ...parts].flatMap((part) => part ?? []))],
      wires: [...nodes].flatMap(({ wire }) => (wire === undefined ? [] : this.wires[wire])),
      open: controls.filter((control) => !needs.has(control)),
    };
  }

  private endingAt(target: string, given: Given): Ending | undefined {
    const value = (node: Node): string => new Speaker(given).say(node);
    const status = this.network.statuses.get(target);
    if (status) return { nodes: [status], controls: [], text: `test ${value(status)}` };
    const output = this.network.outputs.get(target)?.node;
    if (output) return { nodes: [output], controls: [], text: `${target} <= ${value(output)}` };
    const [bank, role] = [this.banks.get(target), this.enableOf(target, given)];
    if (!bank?.data || !role) return undefined;
    const { data, address } = bank;
    const controls = [controlKey(target, role)];
    if (role === 'clear') return { nodes: [], controls, text: `${target} <- 0` };
    if (address) {
      const word = `${target}[${value(address)}]`;
      if (role === 'read') return { nodes: [address], controls, text: `${target}.q <- ${word}` };
      return { nodes: [data, address], controls, text: `${word} <- ${value(data)}` };
    }
    const index = controlKey(target, 'write_address');
    if (!this.points.has(index)) return { nodes: [data], controls, text: `${target} <- ${value(data)}` };
    const text = `${target}[${entryText(given.get(index))}] <- ${value(data)}`;
    return { nodes: [data], controls: [...controls, index], text };
  }
}

const entryText = (entry: bigint | 'keep' | undefined): string => (typeof entry === 'bigint' ? `${entry}` : '?');

function chosenInputs(node: Node, given: Given): Node[] {
  if (node.kind !== 'choice' || !node.control) return inputsOf(node);
  const entry = given.get(node.control);
  return node.options.filter(({ value }) => value === entry).map(({ from }) => from);
}

/** Puts one value in words, by the names of the registers and ports that it comes from. */
class Speaker {
  private readonly given: Given;
  private words = 0;

  constructor(given: Given) {
    this.given = given;
  }

  say(start: Node, isInner = false): string {
    if (++this.words > MOST_WORDS) return '...';
    const node = this.behindWires(start);
    switch (node.kind) {
      case 'choice':
        return node.control && typeof this.given.get(node.control) !== 'bigint' ? '?' : '0';
      case 'field':
        return entryText(this.given.get(node.control));
      case 'input':
        return node.port;
      case 'wiring':
        return this.pieces(node);
      case 'operator': {
        const operands = node.operands.map((operand) => this.say(operand, true));
        const symbol = SYMBOLS[node.operator] ?? node.operator;
        if (operands.length !== 2) return `${node.operator}(${operands.join(', ')})`;
        return isInner ? `(${operands.join(` ${symbol} `)})` : operands.join(` ${symbol} `);
      }
      default: {
        const { part, kind } = node.bank;
        if (kind === 'latch') return pinText({ part, pin: 'q' });
        return node.kind === 'port' && node.control ? `${part}[${entryText(this.given.get(node.control))}]` : part;
      }
    }
  }

  private behindWires(start: Node): Node {
    for (let node = start; ; ) {
      const [first] = chosenInputs(node, this.given);
      const isWhole = node.kind === 'wiring' && node.strands.length === 1 && node.strands[0].width === node.width;
      if (!first || !(node.kind === 'choice' || (isWhole && first.width === node.width))) return node;
      node = first;
    }
  }

  private pieces({ strands, fixed }: Node & { kind: 'wiring' }): string {
    const pieces: string[] = [];
    for (let low = 0; low < fixed.length && pieces.length < MOST_WORDS; ) {
      const strand = strands.find((each) => each.low === low);
      if (strand) {
        const { from, fromLow, width } = strand;
        const bits = width === 1 ? `[${fromLow}]` : `[${fromLow + width - 1}:${fromLow}]`;
        pieces.unshift(this.say(from, true) + (width === from.width ? '' : bits));
        low += width;
        continue;
      }
      const next = fixed.indexOf(ANY, low + 1);
      const run = fixed.slice(low, next < 0 ? undefined : next);
      const value = run.reduceRight((sum, bit) => (sum << 1n) | BigInt(bit === ONE), 0n);
      pieces.unshift(strands.length > 0 ? `${run.length}'d${value}` : `${value}`);
      low += run.length;
    }
    return pieces.length === 1 ? pieces[0] : `{${pieces.join(', ')}}`;
  }
}
