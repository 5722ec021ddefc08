// Takes a program whose callers share their callees' blocks, and gives one in which every use of a value is dominated
// by its definition again. A value that lives across a call is put in a variable, and read from there wherever a call
// may have come between. Across a recursive call it is also kept on a stack, one memory for each such value.
import { present } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import {
  type Definition,
  isDefinition,
  mapOperands,
  nameSupply,
  type Step,
  stepsOf,
  valuesUsedBy,
} from '../../../ir/edit.ts';
import {
  type Block,
  type Instruction,
  type Memory,
  type Operand,
  type Program,
  successors,
  type Value,
  type Variable,
} from '../../../ir/program.ts';
import type { CallSite } from './calls.ts';

interface Crossing {
  definition: Definition;
  sites: CallSite[];
  /** The blocks at whose start the value lives, and that a return may have led to since it was defined. */
  stale: Set<number>;
}

export interface CallShape {
  sites: CallSite[];
  /** The blocks that lead from a callee back to its callers. */
  returning: Set<number>;
  stackDepth: number;
  valueNames: Map<number, string | undefined>;
}

export function carryAcrossCalls(program: Program, shape: CallShape): Program {
  if (shape.sites.length === 0) return program;
  return new Carrier(program, shape, findCrossings(program.blocks, shape)).carry();
}

function findCrossings(blocks: Block[], { sites, returning }: CallShape): Map<number, Crossing> {
  // Each function's own flow, in which a call leads straight to what follows it.
  const next = blocks.map((block) => successors(block));
  const resumed = new Map(sites.map((site) => [site.after, site]));
  for (const block of returning) next[block] = next[block].filter((target) => !resumed.has(target));
  for (const { block, after } of sites) next[block] = [after];
  const previous = new Map<number, number[]>();
  for (const [block, targets] of next.entries()) for (const target of targets) append(previous, target, block);
  const users = usersOf(blocks);
  const crossings = new Map<number, Crossing>();
  for (const [home, { instructions }] of blocks.entries()) {
    for (const definition of instructions.filter(isDefinition)) {
      const live = new Set(users.get(definition.result.id)?.filter((block) => block !== home));
      for (const block of live) for (const from of previous.get(block) ?? []) if (from !== home) live.add(from);
      const crossed = [...live].flatMap((block) => resumed.get(block) ?? []);
      const stale = new Set(crossed.map(({ after }) => after));
      for (const block of stale) for (const target of next[block]) if (live.has(target)) stale.add(target);
      if (crossed.length > 0) crossings.set(definition.result.id, { definition, sites: crossed, stale });
    }
  }
  return crossings;
}

/** The blocks that use each value. A phi uses it at the end of the block that it comes from. */
function usersOf(blocks: Block[]): Map<number, number[]> {
  const users = new Map<number, number[]>();
  for (const [index, block] of blocks.entries()) {
    for (const step of stepsOf(block)) {
      if (step.kind !== 'phi') for (const { id } of valuesUsedBy(step)) append(users, id, index);
      else
        for (const { block: from, operand } of step.incoming)
          if (operand.kind === 'value') append(users, operand.id, from);
    }
  }
  return users;
}

class Carrier {
  private readonly program: Program;
  private readonly shape: CallShape;
  private readonly crossings: Map<number, Crossing>;
  private readonly freshName: (wanted: string) => string;
  private readonly variables = new Map<number, Variable>();
  private readonly stacks = new Map<string, Memory>();
  /** By block: what is added at its start, and the values that are read there. */
  private readonly openings = new Map<number, Instruction[]>();
  private readonly reread = new Map<string, Value>();
  private lastId = 0;

  constructor(program: Program, shape: CallShape, crossings: Map<number, Crossing>) {
    this.program = program;
    this.shape = shape;
    this.crossings = crossings;
    this.freshName = nameSupply(program);
    for (const { instructions } of program.blocks) {
      for (const step of instructions) if (isDefinition(step)) this.lastId = Math.max(this.lastId, step.result.id);
    }
  }

  carry(): Program {
    const { program } = this;
    const saved = new Map<CallSite, Value[]>();
    for (const [id, { definition, sites }] of this.crossings) {
      // An input holds still, and is simply read again.
      if (definition.kind === 'read') continue;
      const { result, position } = definition;
      const sourceName = this.shape.valueNames.get(id);
      const name = this.freshName(sourceName ?? 'kept');
      this.variables.set(id, { name, sourceName, width: result.width, signed: false, initial: 0n, position });
      for (const site of sites) if (site.frame) append(saved, site, result);
    }
    const extended = program.blocks.map((block) => ({ ...block, instructions: [...block.instructions] }));
    for (const [site, values] of saved) this.keepOnStack(site, values, extended[site.block]);
    const blocks = extended
      .map((block, index) => ({
        ...block,
        instructions: block.instructions.map((step) => this.rewritten(step, index)),
        terminator: this.rewritten(block.terminator, index),
      }))
      .map((block, index) => ({ ...block, instructions: this.withVariables(block.instructions, index) }));
    const variables = [...program.variables, ...this.variables.values()];
    return { ...program, blocks, variables, memories: [...program.memories, ...this.stacks.values()] };
  }

  private keepOnStack({ after, frame }: CallSite, values: Value[], { instructions, terminator }: Block): void {
    const { position } = terminator;
    const { name: variable, width } = present(frame, 'the frame number');
    const [before, again] = [this.newValue(width), this.newValue(width)];
    instructions.push({ kind: 'get', result: before, variable, position });
    append(this.openings, after, { kind: 'get', result: again, variable, position });
    const counts = new Map<number, number>();
    for (const value of values) {
      const slot = counts.get(value.width) ?? 0;
      counts.set(value.width, slot + 1);
      const { name: memory } = this.stack(present(frame, 'the frame number'), value.width, slot);
      const result = this.newValue(value.width);
      instructions.push({ kind: 'store', memory, index: before, operand: value, position });
      append(this.openings, after, { kind: 'load', result, memory, index: again, position });
      append(this.openings, after, { kind: 'set', variable: this.variableOf(value), operand: result, position });
      this.reread.set(`${after} ${value.id}`, result);
    }
  }

  /** A frame makes one call at a time, so all the calls of a cycle share its stacks. */
  private stack({ name, position }: Variable, width: number, slot: number): Memory {
    const key = `${name} ${width} ${slot}`;
    const depth = this.shape.stackDepth;
    const memory = this.stacks.get(key) ?? {
      name: this.freshName(name.replace(/\.frame.*/, '.stack')),
      width,
      depth,
      signed: false,
      initial: new Array<bigint>(depth).fill(0n),
      position,
    };
    this.stacks.set(key, memory);
    return memory;
  }

  private rewritten<T extends Step>(step: T, block: number): T {
    if (step.kind !== 'phi') return mapOperands(step, (operand) => this.inBlock(operand, block, step));
    const incoming = step.incoming.map((entry) => ({
      ...entry,
      operand: this.inBlock(entry.operand, entry.block, step),
    }));
    return { ...step, incoming };
  }

  private inBlock(operand: Operand, block: number, { position }: Step): Operand {
    const crossing = operand.kind === 'value' ? this.crossings.get(operand.id) : undefined;
    if (!crossing?.stale.has(block)) return operand;
    const { definition } = crossing;
    const key = `${block} ${definition.result.id}`;
    const known = this.reread.get(key);
    if (known) return known;
    const result = this.newValue(operand.width);
    const read: Instruction =
      definition.kind === 'read'
        ? { ...definition, result, position }
        : { kind: 'get', result, variable: this.variableOf(definition.result), position };
    append(this.openings, block, read);
    this.reread.set(key, result);
    return result;
  }

  private withVariables(instructions: Instruction[], block: number): Instruction[] {
    const setOf = (step: Instruction): Instruction[] =>
      isDefinition(step) && this.variables.has(step.result.id)
        ? [{ kind: 'set', variable: this.variableOf(step.result), operand: step.result, position: step.position }]
        : [];
    const phis = instructions.filter(({ kind }) => kind === 'phi');
    const others = instructions.slice(phis.length).flatMap((step) => [step, ...setOf(step)]);
    return [...phis, ...phis.flatMap(setOf), ...(this.openings.get(block) ?? []), ...others];
  }

  private variableOf({ id }: Value): string {
    return present(this.variables.get(id), `the variable of value ${id}`).name;
  }

  private newValue(width: number): Value {
    return { kind: 'value', id: ++this.lastId, width };
  }
}
