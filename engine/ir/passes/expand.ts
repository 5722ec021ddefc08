// Replaces chosen instructions by control flow that may end in several places, each with the result. When the result
// goes, perhaps through a zero extension, straight into a set, a write or a return, each ending does that itself;
// otherwise each sets a temporary. A chosen instruction that is only an arm of a chosen select is expanded in that arm.
import { append } from '../../base/groups.ts';
import {
  type Definition,
  type InstructionOf,
  isDefinition,
  mapOperands,
  type Step,
  stepsOf,
  valuesUsedBy,
  zeroExtended,
} from '../edit.ts';
import type { Block, Instruction, Operand, Program, Value } from '../program.ts';
import { isSame } from './fold.ts';
import { Rewriter } from './rewriter.ts';

/** The ways to end a piece of an expansion. */
export interface Ending {
  /** With a value of the new program as the result. */
  give(result: Operand): void;
  /** With an operand of the old instruction as the result. */
  choose(operand: Operand): void;
}

export interface Expansion<Chosen extends Instruction> {
  /** The instructions of a block to expand. `users` has the steps that use each value, in order, once for each use. */
  pick(block: Block, users: Map<number, Step[]>): Chosen[];
  /** Builds on from the rewriter's present piece, and ends every path. A store's endings may give anything. */
  expand(instruction: Chosen, rewriter: Rewriter, ending: Ending): void;
}

export function expandInstructions<Chosen extends Instruction>(
  program: Program,
  expansion: Expansion<Chosen>,
): Program {
  const rewriter = new Rewriter(program);
  return rewriter.run((block) => new BlockExpander(block, rewriter, expansion).rewrite());
}

class BlockExpander {
  private readonly steps: Step[];
  private readonly rewriter: Rewriter;
  private readonly expansion: Expansion<Instruction>;
  private readonly users = new Map<number, Step[]>();
  private readonly chosen: Set<Step>;
  /** Chosen instructions that wait for their user, by the id of the value that it takes from them. */
  private readonly deferred = new Map<number, Definition>();
  /** Those, and the extensions between them and their users. */
  private readonly skipped = new Set<Step>();

  constructor(block: Block, rewriter: Rewriter, expansion: Expansion<Instruction>) {
    this.steps = stepsOf(block);
    this.rewriter = rewriter;
    this.expansion = expansion;
    for (const step of this.steps) for (const { id } of valuesUsedBy(step)) append(this.users, id, step);
    this.chosen = new Set(expansion.pick(block, this.users));
    let stores = 0;
    const storesBefore = new Map(this.steps.map((step) => [step, step.kind === 'store' ? stores++ : stores]));
    for (const step of this.chosen) if (isDefinition(step)) this.tryToDefer(step, storesBefore);
  }

  rewrite(): void {
    for (const step of this.steps) {
      if (this.skipped.has(step)) continue;
      const taken = isSink(step) ? valuesUsedBy(step)[0] : undefined;
      const source = taken && this.deferred.get(taken.id);
      if (taken && source) this.expandInto(step, source, taken);
      else if (this.isChosen(step)) this.expandInPlace(step);
      else if (step.kind === 'branch')
        this.rewriter.add({ ...step, condition: this.rewriter.condition(step.condition) });
      else this.rewriter.copy(step);
    }
  }

  private isChosen(step: Step): step is Instruction {
    return this.chosen.has(step);
  }

  private tryToDefer(step: Definition, storesBefore: Map<Step, number>): void {
    const usersOf = ({ result }: Definition): Step[] => this.users.get(result.id) ?? [];
    const [first, second] = usersOf(step);
    const last = !second && zeroExtended(first) && isDefinition(first) ? first : step;
    const [user, another] = usersOf(last);
    if (!user || (step.kind === 'load' && storesBefore.get(user) !== storesBefore.get(step))) return;
    const isArm = this.chosen.has(user) && isSelect(user) && !isSame(user.operands[0], last.result);
    // After a set, other users can have the value from the variable.
    if (user.kind !== 'set' && (another || !(isArm || isSink(user)))) return;
    this.deferred.set(last.result.id, step);
    this.skipped.add(step).add(last);
  }

  private expandInto(sink: Step, source: Definition, taken: Value): void {
    const { rewriter } = this;
    this.deferred.delete(taken.id);
    const finish = (result: Operand): void => rewriter.add(mapOperands(sink, () => result));
    this.expand(source, taken.width, finish, sink.kind !== 'return');
    rewriter.pass(sink);
    if (sink.kind !== 'set') return;
    const held = rewriter.fetch(taken);
    rewriter.define(taken, held);
    rewriter.define(source.result, rewriter.builder.slice(held, 0, source.result.width));
  }

  private expandInPlace(step: Instruction): void {
    const { rewriter } = this;
    const { builder } = rewriter;
    if (!isDefinition(step)) {
      this.expand(step, 1, () => {}, true);
      rewriter.pass(step);
      return;
    }
    builder.position = step.position;
    const { result } = step;
    const temporary = rewriter.temporary('t', result.width);
    this.expand(step, result.width, (operand) => builder.set(temporary, operand), true);
    rewriter.pass({ kind: 'set', variable: temporary.name, operand: result, position: step.position });
    rewriter.define(result, builder.get(temporary));
  }

  /** Leaves the builder in the piece where the endings meet, if they go on. */
  private expand(root: Instruction, width: number, finish: (result: Operand) => void, goesOn: boolean): void {
    const { rewriter } = this;
    const { builder } = rewriter;
    const pending = [{ instruction: root, piece: builder.block }];
    const join = goesOn ? builder.addBlock() : undefined;
    for (const { instruction, piece } of pending) {
      const give = (result: Operand): void => {
        finish(builder.resize(result, width, false));
        builder.position = instruction.position;
        if (join !== undefined) builder.terminate({ kind: 'jump', target: join });
      };
      const choose = (operand: Operand): void => {
        const inner = operand.kind === 'value' && this.deferred.get(operand.id);
        if (inner) pending.push({ instruction: inner, piece: builder.block });
        else give(rewriter.recompute(operand));
      };
      builder.block = piece;
      builder.position = instruction.position;
      this.expansion.expand(instruction, rewriter, { give, choose });
    }
    if (join !== undefined) builder.block = join;
  }
}

const isSink = ({ kind }: Step): boolean => kind === 'set' || kind === 'write' || kind === 'return';

export const isSelect = (step: Step | undefined): step is InstructionOf<'operation'> & { operator: 'select' } =>
  step?.kind === 'operation' && step.operator === 'select';
