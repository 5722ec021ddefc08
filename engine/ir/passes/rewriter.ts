// The frame for passes that replace instructions by others, or by whole pieces of control flow. It copies a program
// in local form block by block. When a block has been cut in pieces, a value from an earlier piece is got from a
// variable that still holds it, or read or computed again; only failing that does it get a temporary.

import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { Builder } from '../builder.ts';
import {
  type Definition,
  definitionOf,
  definitionsIn,
  dropUnusedValues,
  isComparison,
  isDefinition,
  mapOperands,
  nameSupply,
  type Step,
  wiredFrom,
} from '../edit.ts';
import { type Block, type Operand, operandsOf, type Program, type Value, type Variable } from '../program.ts';
import { localize } from './localize.ts';
import { tidyFlow } from './tidy.ts';

/** The most instructions that are repeated to spare one temporary. */
const LARGEST_REPEAT = 24;

/** Operands and steps given to a rewriter are the old program's; those it gives, and the builder's, are the new one's. */
export class Rewriter {
  readonly builder: Builder;
  private readonly program: Program;
  private readonly variables: Variable[];
  private readonly freshName: (wanted: string) => string;
  private definitions = new Map<number, Definition>();
  /** Each old value's counterpart, and the piece that made it. */
  private readonly made = new Map<number, { operand: Operand; piece: number }>();
  /** Values computed again in the present piece, by piece and id. */
  private readonly repeated = new Map<string, Operand>();
  /** Counts the effects passed so far; the maps below tell by it when things happened. */
  private time = 0;
  private readonly madeAt = new Map<number, number>();
  private readonly holders = new Map<number, { variable: string; since: number }[]>();
  private readonly lastSet = new Map<string, number>();
  private readonly lastStore = new Map<string, number>();
  private lastWrite = 0;

  constructor(program: Program) {
    this.program = program;
    this.variables = [...program.variables];
    this.freshName = nameSupply(program);
    this.builder = new Builder(program.name, program.style, program.position);
    for (let count = 1; count < program.blocks.length; count++) this.builder.addBlock();
  }

  /** Has `rewrite` make each block anew, starting in the block of the same number, and gives the new program. */
  run(rewrite: (block: Block) => void): Program {
    for (const [index, block] of this.program.blocks.entries()) {
      this.builder.block = index;
      this.definitions = definitionsIn(block.instructions);
      rewrite(block);
    }
    const blocks = dropUnusedValues(this.builder.finish().blocks);
    return tidyFlow(localize({ ...this.program, variables: this.variables, blocks }));
  }

  definitionOf(operand: Operand): Definition | undefined {
    return definitionOf(this.definitions, operand);
  }

  temporary(name: string, width: number): Variable {
    const variable = { name: this.freshName(name), width, signed: false, position: this.builder.position };
    this.variables.push(variable);
    return variable;
  }

  copy(step: Step): void {
    if (isDefinition(step))
      this.define(
        step.result,
        this.emit(step, (operand) => this.fetch(operand)),
      );
    else this.add(mapOperands(step, (operand) => this.fetch(operand)));
    this.pass(step);
  }

  /** Adds a step whose operands are new already, at its own position. */
  add(step: Step): void {
    this.builder.position = step.position;
    if ('target' in step || step.kind === 'branch' || step.kind === 'return') this.builder.terminate(step);
    else this.builder.add(step);
  }

  define({ id }: Value, operand: Operand): void {
    this.made.set(id, { operand, piece: this.builder.block });
  }

  /** Notes that an old step has been done, one way or another. A value whose step is not noted is never repeated. */
  pass(step: Step): void {
    if (isDefinition(step)) this.madeAt.set(step.result.id, this.time);
    else this.time++;
    if (step.kind === 'set') this.lastSet.set(step.variable, this.time);
    if (step.kind === 'store') this.lastStore.set(step.memory, this.time);
    if (step.kind === 'write') this.lastWrite = this.time;
    if (step.kind !== 'get' && step.kind !== 'set') return;
    const held = step.kind === 'get' ? step.result : step.operand;
    if (held.kind === 'value') append(this.holders, held.id, { variable: step.variable, since: this.time });
  }

  /** The operand, for use in the present piece. Only gets, reads and wiring are repeated. */
  fetch(operand: Operand): Operand {
    return this.obtain(operand, (step) => step.kind === 'read' || wiredFrom(step) !== undefined);
  }

  /** The same, but operations and loads are repeated too. */
  recompute(operand: Operand): Operand {
    return this.obtain(operand, () => true);
  }

  /** A bit to branch on in the present piece. A comparison is made here, so that it is never kept as data. */
  condition(bit: Operand): Operand {
    const step = this.definitionOf(bit);
    const isHere =
      step && this.madeAt.has(step.result.id) && this.made.get(step.result.id)?.piece === this.builder.block;
    return isComparison(step) && !isHere ? this.emit(step, (operand) => this.recompute(operand)) : this.recompute(bit);
  }

  /** Ends the present piece with a branch to two new ones, and gives those. */
  fork(condition: Operand): [ifTrue: number, ifFalse: number] {
    const [ifTrue, ifFalse] = [this.builder.addBlock(), this.builder.addBlock()];
    this.builder.terminate({ kind: 'branch', condition, ifTrue, ifFalse });
    return [ifTrue, ifFalse];
  }

  private emit(step: Definition, change: (operand: Operand) => Operand): Value {
    const { position } = this.builder;
    const result = this.builder.newValue(step.result.width);
    this.add({ ...mapOperands(step, change), result });
    this.builder.position = position;
    return result;
  }

  private obtain(wanted: Operand, mayRepeat: (step: Definition) => boolean): Operand {
    let budget = LARGEST_REPEAT;
    const isWithinReach = (operand: Operand): boolean => {
      if (operand.kind === 'constant' || this.atHand(operand) || this.holderOf(operand) !== undefined) return true;
      const step = this.definitionOf(operand);
      return (
        step !== undefined &&
        budget-- > 0 &&
        mayRepeat(step) &&
        this.isRepeatable(step) &&
        operandsOf(step).every(isWithinReach)
      );
    };
    if (wanted.kind === 'constant' || isWithinReach(wanted)) return this.repeat(wanted);
    return present(this.made.get(wanted.id), `value ${wanted.id}`).operand;
  }

  private repeat(operand: Operand): Operand {
    if (operand.kind === 'constant') return operand;
    const atHand = this.atHand(operand);
    if (atHand) return atHand;
    const step = present(this.definitionOf(operand), `value ${operand.id}`);
    const variable = this.holderOf(operand);
    const source: Definition =
      variable === undefined ? step : { kind: 'get', result: operand, variable, position: step.position };
    const result = this.emit(source, (inner) => this.repeat(inner));
    this.repeated.set(`${this.builder.block} ${operand.id}`, result);
    return result;
  }

  private atHand({ id }: Value): Operand | undefined {
    const made = this.made.get(id);
    if (made && (made.piece === this.builder.block || made.operand.kind === 'constant')) return made.operand;
    return this.repeated.get(`${this.builder.block} ${id}`);
  }

  private holderOf({ id }: Value): string | undefined {
    return this.holders.get(id)?.find(({ variable, since }) => (this.lastSet.get(variable) ?? 0) <= since)?.variable;
  }

  /** Whether the step would give the same again. A write may be a handshake, after which an input is free to change. */
  private isRepeatable(step: Definition): boolean {
    const time = this.madeAt.get(step.result.id);
    if (time === undefined || step.kind === 'get') return false;
    if (step.kind === 'load') return (this.lastStore.get(step.memory) ?? 0) <= time;
    return step.kind !== 'read' || this.lastWrite <= time;
  }
}
