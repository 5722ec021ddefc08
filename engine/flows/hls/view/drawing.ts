// Takes a bound design, and the behaviour as it is written; gives a `.dp` file on which that behaviour can be scheduled.
// The design's registers, units, memories and wires are kept, at full width. Since the written form computes in another
// order, three buses join every register to a unit for each operation, and a register file holds what no register can.
import { indexWidth } from '../../../base/bits.ts';
import { present } from '../../../base/diagnostics.ts';
import { isQuotient, shapeOf } from '../../../base/operators.ts';
import { UNIT_OPERATIONS } from '../../../front/dp/parts.ts';
import type { Memory, Program } from '../../../ir/program.ts';
import { RESULT_PORT } from '../../../ir/program.ts';
import { CLOCK, RESET } from '../../../rtl/design.ts';
import { hardwarePorts } from '../../../verify/ports.ts';
import { type Register, type Tenant, tenantAt } from '../bind/registers.ts';
import type { Stage } from '../bind/stages.ts';
import { operandsOf } from '../bind/unit.ts';
import type { Bound } from '../design.ts';
import { isAccess, isExtension, isOperation, isWiring, type Node } from '../graph/node.ts';
import type { Hardware } from '../rtl/index.ts';
import { exitCycleOf } from '../schedule/region.ts';
import { type Bits, bitsOf, Draft, wholePin } from './draft.ts';
import { type Needs, needsOf } from './needs.ts';
import { operationsOf, plainName } from './netlist.ts';

const PREAMBLE = [
  '# The units, registers and wires that full synthesis chose, at the widths of the source as it is written.',
  '# The buses and the parts named spare are added so that the source fits. A run shows which of them go unused.',
];

const THINNED = '# The design is large, so only its first registers, and its first units of each kind, are here.';

/** With more than this a drawing cannot be read, and the search for a schedule on it takes minutes. */
const MOST_WHOLE = { registers: 16, operations: 32 };
/** What is kept of a larger design. */
const MOST_KEPT = { registers: 8, unitsOfKind: 2 };

export const operationCount = ({ stages }: Bound): number =>
  stages.flatMap(({ nodes }) => nodes.filter((node) => node.inputs.length > 0 && !isWiring(node))).length;

const compares = (operation: string): boolean => /^(eq|ne|[lg][te]u?)$/.test(operation);
const isUnary = (operation: string): boolean => operation === 'not' || operation === 'neg';
const memoryName = ({ name, sourceName }: Memory): string => sourceName ?? name;

class Drawing {
  readonly isThinned: boolean;
  private readonly draft: Draft;
  private readonly needs: Needs;
  private readonly bound: Bound;
  private readonly registers = new Map<Register, string>();
  /** The register before each wide output. */
  private readonly outputs = new Map<string, string>();
  private readonly inputs = new Map<string, Bits[]>();
  private readonly rams: { name: string; memory: Memory }[];
  private readonly units = new Map<string, string[]>();
  private readonly seats = new Map<Node, { name: string; swapped: boolean }>();

  constructor(written: Program, bound: Bound, { unitNames }: Hardware) {
    const ports = hardwarePorts(written);
    // A register that is named like a variable would tie that variable to it.
    const variables = written.variables.flatMap(({ name, sourceName }) => [name, sourceName ?? name]);
    this.bound = bound;
    this.needs = needsOf(written);
    this.draft = new Draft(this.needs.width, [CLOCK, RESET, ...ports.map(({ name }) => name), ...variables]);
    const { draft } = this;
    for (const { name, direction, width } of ports.filter((port) => port.width > 1)) {
      draft.declare(`${direction} ${name} ${width}`);
      if (direction === 'in') this.inputs.set(name, wholePin(name, width));
      else this.outputs.set(name, draft.add('reg', `${name}_held`, draft.width));
      if (direction === 'out') draft.wire(`${this.outputs.get(name)}.q`, name, width);
    }
    const registers = bound.storage.registers.filter(({ width }) => width > 1);
    this.isThinned = registers.length > MOST_WHOLE.registers || operationCount(bound) > MOST_WHOLE.operations;
    for (const register of this.isThinned ? registers.slice(0, MOST_KEPT.registers) : registers) {
      this.registers.set(register, draft.add('reg', `r${this.registers.size}`, draft.width));
    }
    this.rams = written.memories.map((memory) => ({
      memory,
      name: draft.add('ram', memoryName(memory), draft.width, memory.depth),
    }));
    for (const [unit, wanted] of unitNames) {
      if (unit.memory || unit.kind === 'div') continue;
      const operations = operationsOf(unit).split(' ');
      if (!this.hasRoomFor(operations)) continue;
      const name = this.addUnit(wanted, operations);
      for (const { nodes, swapped } of unit.uses) for (const node of nodes) this.seats.set(node, { name, swapped });
    }
  }

  lines(): string[] {
    for (const stage of this.bound.stages) {
      for (const node of stage.nodes) this.seatLogic(node);
      for (const node of stage.nodes) this.wireNode(stage, node);
      this.wireLoads(stage);
    }
    this.addBuses();
    return this.draft.finish();
  }

  private hasRoomFor(operations: string[]): boolean {
    const alike = [...this.units.values()].filter((own) => own.some((operation) => operations.includes(operation)));
    return !this.isThinned || alike.length < MOST_KEPT.unitsOfKind;
  }

  private addUnit(wanted: string, operations: string[]): string {
    const name = this.draft.add('unit', wanted, this.draft.width, ...operations);
    this.units.set(name, operations);
    if (operations.some(compares))
      this.draft.wire(wholePin(`${name}.c`, 1), this.draft.add('status', `${name}_holds`), 1);
    return name;
  }

  /** Logic on single bits becomes the controller's. */
  private seatLogic(node: Node): void {
    if (node.kind !== 'operation' || this.seats.has(node) || !UNIT_OPERATIONS.includes(node.operator)) return;
    const width = shapeOf(node.operator) === 'compare' ? node.inputs[0].width : node.width;
    const operation = node.operator === 'neg' ? 'sub' : node.operator;
    if (width > 1 && this.hasRoomFor([operation]))
      this.seats.set(node, { name: this.addUnit(operation, [operation]), swapped: false });
  }

  private ramOf(memory: Memory): (typeof this.rams)[number] | undefined {
    return this.rams.find((ram) => memoryName(ram.memory) === memoryName(memory));
  }

  /** Each place that the value may come from, as a select chooses. None if the drawing has no such place. */
  private sourcesOf(stage: Stage, node: Node, cycle: number): Bits[][] {
    const word = (name: string | undefined, pin: string): Bits[][] =>
      name ? [wholePin(`${name}.${pin}`, this.draft.width)] : [];
    const register = tenantAt(this.bound.storage, stage, node, cycle)?.register;
    if (register) return word(this.registers.get(register), 'q');
    if (node.kind === 'input') return [this.inputs.get(node.port) ?? []].filter((bits) => bits.length > 0);
    if (node.kind === 'constant') return [[{ low: node.value, width: Math.max(node.width, this.draft.width) }]];
    if (node.kind === 'load') return word(this.ramOf(node.memory)?.name, 'q');
    if (isOperation(node, 'select'))
      return node.inputs.slice(1).flatMap((input) => this.sourcesOf(stage, input, cycle));
    if (!isWiring(node)) return node.width > 1 ? word(this.seats.get(node)?.name, 'y') : [];
    const inputs = node.inputs.map((input) => this.sourcesOf(stage, input, cycle));
    if (isExtension(node) || (node.kind === 'slice' && node.low === 0 && node.width > 1)) return inputs[0];
    if (node.kind === 'slice') return inputs[0].map((bits) => bitsOf(bits, node.low, node.width));
    if (inputs.some(({ length }) => length !== 1)) return [];
    return [inputs.flatMap(([bits], index) => bitsOf(bits, 0, node.inputs[index].width))];
  }

  private connect(stage: Stage, node: Node, cycle: number, sink: string, width?: number): void {
    for (const bits of this.sourcesOf(stage, node, cycle)) this.draft.wire(bits, sink, width);
  }

  private wireNode(stage: Stage, node: Node): void {
    if (isWiring(node)) return;
    const [seat, cycle] = [this.seats.get(node), stage.cycleOf(node)];
    for (const [index, input] of seat ? operandsOf(node, seat.swapped).entries() : []) {
      const sink = `${seat?.name}.${'ab'[index]}`;
      if (input) this.connect(stage, input, cycle, sink);
      else this.draft.wire([], sink);
    }
    const ram = isAccess(node) ? this.ramOf(node.memory) : undefined;
    if (ram) this.connect(stage, node.inputs[0], cycle, `${ram.name}.addr`, indexWidth(ram.memory.depth));
    if (ram && node.kind === 'store') this.connect(stage, node.inputs[1], cycle, `${ram.name}.d`);
    if (node.kind === 'write' && this.outputs.has(node.port))
      this.connect(stage, node.inputs[0], cycle, `${this.outputs.get(node.port)}.d`);
  }

  private wireLoads(stage: Stage): void {
    const { storage } = this.bound;
    const load = (tenant: Tenant | undefined, node: Node, cycle: number): void => {
      const name = tenant ? this.registers.get(present(tenant.register, 'a register')) : this.outputs.get(RESULT_PORT);
      for (const bits of name ? this.sourcesOf(stage, node, cycle) : [])
        if (!bits[0].whole || bits[0].pin !== `${name}.q`) this.draft.wire(bits, `${name}.d`);
    };
    for (const node of stage.nodes) {
      for (const [link, tenant] of storage.chains.get(node)?.entries() ?? [])
        load(tenant, node, stage.lastsUntil(node) + (link === 0 ? 0 : link * stage.interval));
    }
    for (const { node, next, cycle } of stage.updates()) load(storage.cells.get(node.cell), next, cycle);
    for (const exit of stage.exits) {
      for (const [cell, node] of exit.assignments)
        load(storage.cells.get(cell), node, exitCycleOf(stage.scheduled, exit));
    }
  }

  /** A combinational one, since a drawn part takes one cycle. */
  private addDivider(): string {
    const { draft, needs } = this;
    const pins = ['input a', 'input b', 'output y'].map((pin) => `  ${pin} ${draft.width}`);
    const cases = needs.divisions.map((operator, control) => `  when ${control}: y = ${operator}(a, b)`);
    draft.declare(['module divider', ...pins, ...cases, 'end'].join('\n'));
    const name = draft.add('part', needs.divisions.some(isQuotient) ? 'div1' : 'rem1', 'divider');
    this.units.set(name, needs.divisions);
    return name;
  }

  /** The units that the buses serve: one for each operation, and any that would otherwise lack an operand. */
  private servedUnits(): string[] {
    const { draft, needs, units } = this;
    const unitFor = (operation: string): string | undefined =>
      [...units].find(([, own]) => own.includes(operation))?.[0];
    const lacking = needs.operations.filter((operation) => !unitFor(operation));
    if (lacking.length > 0) this.addUnit('spare_unit', lacking);
    const divider = needs.divisions.length > 0 ? [this.addDivider()] : [];
    const isLoose = (name: string, own: string[]): boolean =>
      !draft.isDriven(`${name}.a`) || (!own.every(isUnary) && !draft.isDriven(`${name}.b`));
    const loose = [...units].filter(([name, own]) => isLoose(name, own)).map(([name]) => name);
    return [...new Set([...needs.operations.flatMap((operation) => unitFor(operation) ?? []), ...divider, ...loose])];
  }

  private addBuses(): void {
    const { draft, needs } = this;
    const [left, right, result] = ['left', 'right', 'result'].map((name) => draft.add('bus', name, draft.width));
    const spare = draft.add('regfile', 'spare_words', draft.width, Math.max(2, needs.words - this.registers.size), 2);
    const registers = [...this.registers.values()];
    const shared = [...registers.map((name) => `${name}.q`), ...this.rams.map(({ name }) => `${name}.q`)];
    const constants = draft.add('field', 'spare_value', draft.width);
    for (const [index, bus] of [left, right].entries()) {
      for (const source of [...shared, ...this.inputs.values(), `${spare}.q${index}`, constants])
        draft.wire(source, bus);
    }
    draft.wire(left, result);
    for (const name of this.servedUnits()) {
      const own = this.units.get(name) ?? [];
      draft.wire(left, `${name}.a`);
      if (!own.every(isUnary)) draft.wire(right, `${name}.b`);
      if (!own.every(compares)) draft.wire(`${name}.y`, result);
    }
    for (const name of [...registers, ...this.outputs.values(), spare]) draft.wire(result, `${name}.d`);
    for (const { name, memory } of this.rams) {
      draft.wire(left, `${name}.addr`, indexWidth(memory.depth));
      draft.wire(right, `${name}.d`);
    }
  }
}

export function drawingText(written: Program, bound: Bound, hardware: Hardware): string {
  const drawing = new Drawing(written, bound, hardware);
  const comments = [...PREAMBLE, ...(drawing.isThinned ? [THINNED] : [])];
  return `${[...comments, `datapath ${plainName(written.name)}_generated`, '', ...drawing.lines()].join('\n')}\n`;
}
