// Takes a stage and tells what it does as steps, each with its text, its links and the steps of the same cycle that it
// needs. A value that one step of the same line reads is written into that step's text.
import { indexWidth } from '../../../base/bits.ts';
import { type Position, present } from '../../../base/diagnostics.ts';
import { type GeneratedPart, isConstantSource } from '../../../draw/generated.ts';
import { type Storage, type Tenant, tenantAt } from '../bind/registers.ts';
import type { Stage } from '../bind/stages.ts';
import { operandsOf } from '../bind/unit.ts';
import { isAccess, isTrue, isWiring, type Node } from '../graph/node.ts';
import { type Block, groupLogic, isChoice, isInversion } from './logic.ts';
import { type Link, type Netlist, pinOf, type Seat } from './netlist.ts';
import { bracketed, nodeText, wordText } from './wording.ts';

export interface Step {
  text: string;
  position: Position;
  cycle: number;
  links: Link[];
  needs: Step[];
}

/** A value as its reader sees it. A constant has no pins. */
interface Operand {
  text: string;
  pins: string[];
}

/** What a unit or a block works out. */
interface Work extends Step {
  /** What its readers call the result. */
  name: string;
  expression: string;
}

const LONGEST_INLINE = 28;

function sourceOf({ text, pins }: Operand): string {
  if (pins.length === 0) return isConstantSource(text) ? text : '0';
  return pins.length === 1 ? pins[0] : `{${pins.join(', ')}}`;
}

const newStep = (position: Position, cycle: number): Step => ({ text: '', position, cycle, links: [], needs: [] });
const isSameLine = (a: Position, b: Position): boolean => a.line === b.line && a.file === b.file;

export class Steps {
  private readonly netlist: Netlist;
  private readonly stage: Stage;
  private readonly storage: Storage;
  private readonly blockOf: (node: Node) => Block;
  private readonly works = new Map<Node, Work>();
  private readonly statuses = new Map<string, GeneratedPart>();

  constructor(netlist: Netlist, stage: Stage, storage: Storage) {
    this.netlist = netlist;
    this.stage = stage;
    this.storage = storage;
    this.blockOf = groupLogic(netlist, stage, storage);
  }

  /** Nothing if the value is in that register already. `at` is for a value that is only copied. */
  load(tenant: Tenant | undefined, node: Node, cycle: number, at: Position): Step[] {
    const register = present(tenant?.register, 'the register of a value');
    if (this.tenantOf(node, cycle)?.register === register) return [];
    return [this.assignment(this.netlist.partOf(register), node, cycle, at)];
  }

  assignment(part: GeneratedPart, node: Node, cycle: number, at: Position): Step {
    const step = newStep(node.inputs.length > 0 ? node.position : at, cycle);
    const value = this.operand(node, step);
    step.links.push(this.netlist.link(sourceOf(value), part, part.kind === 'register' ? 'd' : ''));
    return { ...step, text: `${part.name} <- ${value.text}` };
  }

  /** The condition holds when the status has that value. */
  test(condition: Node, cycle: number, at: Position): { step: Step; status: string; value: boolean } {
    const isInverted = isInversion(condition) && !this.tenantOf(condition, cycle);
    const node = isInverted ? condition.inputs[0] : condition;
    const step = newStep(node.inputs.length > 0 ? node.position : at, cycle);
    const { text, status } = this.steer(node, step);
    return { step: { ...step, text: `test ${text}` }, status, value: !isInverted };
  }

  repeat(condition: Node, cycle: number, at: Position): Step {
    const step = newStep(at, cycle);
    return { ...step, text: `${this.guarded(condition, step)}begin the next iteration` };
  }

  /** For a store, the write of a port, or work whose result comes in a later cycle. */
  action(node: Node): Step {
    if (node.kind !== 'write') return this.workOf(node);
    const step = this.assignment(
      this.netlist.partOf(node.port),
      node.inputs[0],
      this.stage.cycleOf(node),
      node.position,
    );
    return { ...step, position: node.position, text: this.guarded(node.inputs[1], step) + step.text };
  }

  private tenantOf(node: Node, cycle: number): Tenant | undefined {
    return tenantAt(this.storage, this.stage, node, cycle);
  }

  private guarded(guard: Node | undefined, step: Step): string {
    return guard && !isTrue(guard) ? `if ${bracketed(this.steer(guard, step).text)}: ` : '';
  }

  /** Wires a condition to the controller. It shares a status with its opposite. */
  private steer(condition: Node, step: Step): { text: string; status: string } {
    const value = this.operand(condition, step);
    const node = isInversion(condition) && !this.tenantOf(condition, step.cycle) ? condition.inputs[0] : condition;
    const key = `${node.id} ${sourceOf(value)}`;
    const status = this.statuses.get(key) ?? this.netlist.numbered('status', { kind: 'status', width: 1 });
    this.statuses.set(key, status);
    step.links.push(this.netlist.link(sourceOf(value), status, ''));
    return { text: value.text, status: status.name };
  }

  private operand(node: Node, reader: Step): Operand {
    const { netlist, stage } = this;
    const register = this.tenantOf(node, reader.cycle)?.register;
    const held = register ? netlist.partOf(register) : node.kind === 'input' ? netlist.partOf(node.port) : undefined;
    if (held) return { text: held.name, pins: [pinOf(held, register ? 'q' : '')] };
    if (isWiring(node) || isInversion(node)) {
      const inputs = node.inputs.map((input) => this.operand(input, reader));
      const texts = inputs.map(({ text }) => text);
      return { text: nodeText(node, texts), pins: [...new Set(inputs.flatMap(({ pins }) => pins))] };
    }
    const seat = netlist.seats.get(node);
    const pins = [seat ? pinOf(seat.part, seat.unit.memory ? `q${seat.port}` : 'y') : this.blockOf(node).output];
    if (stage.lastsUntil(node) > stage.cycleOf(node)) return { text: pins[0], pins };
    return { text: this.read(node, reader), pins };
  }

  private read(node: Node, reader: Step): string {
    const work = this.workOf(node);
    const readers = this.stage.readsOf(node).filter((cycle) => cycle === work.cycle).length;
    const isPrivate = readers + Number(this.storage.chains.has(node)) <= 1;
    if (!isPrivate || work.expression.length > LONGEST_INLINE || !isSameLine(work.position, reader.position)) {
      reader.needs.push(work);
      return work.name;
    }
    reader.links.push(...work.links);
    reader.needs.push(...work.needs);
    return work.expression;
  }

  private workOf(node: Node): Work {
    const known = this.works.get(node);
    if (known) return known;
    const step = newStep(node.position, this.stage.cycleOf(node));
    const seat = this.netlist.seats.get(node);
    const work = { ...step, ...(seat ? this.onUnit(node, seat, step) : this.inBlock(node, step)) };
    this.works.set(node, work);
    return work;
  }

  private onUnit(node: Node, { part, port, swapped }: Seat, step: Step): Pick<Work, 'text' | 'name' | 'expression'> {
    const values = new Map(operandsOf(node, swapped).map((input) => [input, input && this.operand(input, step)]));
    for (const [index, input] of operandsOf(node, swapped).entries()) {
      const value = values.get(input);
      const pin = isAccess(node) ? ['addr', 'd'][index] + port : 'ab'[index];
      const width = isAccess(node) && index === 0 ? indexWidth(node.memory.depth) : part.width;
      step.links.push(this.netlist.link(value ? sourceOf(value) : '0', part, pin, width));
    }
    const texts = node.inputs.map((input) => values.get(input)?.text ?? '');
    const name = isAccess(node) ? pinOf(part, `q${port}`) : part.name;
    const guard = isAccess(node) ? this.guarded(node.inputs[node.kind === 'store' ? 2 : 1], step) : '';
    if (node.kind === 'store')
      return { name, expression: '', text: `${guard}${wordText(node.memory, texts[0])} <- ${texts[1]}` };
    const expression = nodeText(node, texts);
    const arrow = this.stage.lastsUntil(node) > step.cycle ? '<-' : '=';
    return { name, expression, text: `${guard}${name} ${arrow} ${expression}` };
  }

  private inBlock(node: Node, step: Step): Pick<Work, 'text' | 'name' | 'expression'> {
    const { root, part, output, pinFor } = this.blockOf(node);
    const texts = node.inputs.map((input, index) => {
      if (isChoice(node) && index === 0) return this.steer(input, step).text;
      const value = this.operand(input, step);
      const source = sourceOf(value);
      if (source !== output) step.links.push(this.netlist.link(source, part, pinFor(source, index)));
      return value.text;
    });
    const [name, expression] = [node === root ? part.name : `t${node.id}`, nodeText(node, texts)];
    return { name, expression, text: `${name} = ${expression}` };
  }
}
