// Lowers one call of a function in place: its blocks, its branches, and the calls that it makes in turn.
// Only blocks that a lowered branch leads to are lowered, so each value is made before it is used.
// A phi becomes a temporary that each edge sets, unless it only feeds a branch, which the edges then take directly.
import { present } from '../../base/diagnostics.ts';
import { constant } from '../../ir/program.ts';
import { FALSE, like } from './emitter.ts';
import { Frame } from './frame.ts';
import { callLibrary } from './library.ts';
import type { LinkedFunction } from './link.ts';
import { type BasicBlock, type Instruction, sameType, type Term, type Type } from './llvm/syntax.ts';
import type { Pointer } from './pointers.ts';
import { type Phi, phisOf } from './survey.ts';
import type { Meaning, Round } from './values.ts';

const DEEPEST_CALL = 200;

/** Leaves the emitter in the block that follows the call. Nothing leads there if the function never returns. */
export function inline(
  round: Round,
  linked: LinkedFunction,
  given: Meaning[],
  callers: LinkedFunction[] = [],
): Meaning | undefined {
  return new Call(round, linked, given, [...callers, linked]).lower();
}

class Call {
  private readonly round: Round;
  private readonly linked: LinkedFunction;
  private readonly stack: LinkedFunction[];
  private readonly frame: Frame;
  private readonly starts = new Map<string, number>();
  private readonly waiting = new Set<string>();
  private readonly joins = new Map<Phi, Pointer>();
  private readonly exit: number;
  private result: Meaning | undefined;

  constructor(round: Round, linked: LinkedFunction, given: Meaning[], stack: LinkedFunction[]) {
    this.round = round;
    this.linked = linked;
    this.stack = stack;
    this.frame = new Frame(round, linked, given);
    this.exit = round.emit.addBlock();
  }

  lower(): Meaning | undefined {
    const { emit } = this.round;
    const { blocks, result } = this.linked.definition;
    emit.continueIn(this.startOf(blocks[0].label));
    while (this.waiting.size > 0) {
      for (const block of blocks) if (this.waiting.delete(block.label)) this.lowerBlock(block);
    }
    emit.block = this.exit;
    if (result.kind === 'void') return undefined;
    return this.result ?? this.round.constant({ kind: 'undef', type: result }, this.linked.unit);
  }

  private startOf(label: string): number {
    if (!this.starts.has(label)) {
      this.starts.set(label, this.round.emit.addBlock());
      this.waiting.add(label);
    }
    return present(this.starts.get(label), label);
  }

  private lowerBlock({ label, instructions }: BasicBlock): void {
    const { emit } = this.round;
    const { debug } = this.linked.unit;
    emit.block = this.startOf(label);
    // What has no place of its own takes the one before it; in the entry block, that of the call or of the top.
    if (label !== this.linked.definition.blocks[0].label) {
      const firstPlaced = instructions.find((instruction) => debug.location(instruction.debug));
      emit.position = debug.location(firstPlaced?.debug) ?? emit.position;
    }
    for (const instruction of instructions) {
      emit.position = debug.location(instruction.debug) ?? emit.position;
      const meaning = this.lowerInstruction(instruction, label);
      if (meaning) this.frame.values.set(instruction.result, meaning);
    }
  }

  private lowerInstruction(instruction: Instruction, label: string): Meaning | undefined {
    const { round, frame } = this;
    const { emit } = round;
    switch (instruction.kind) {
      case 'phi':
        return round.load(this.joinOf(instruction), instruction.type);
      case 'call':
        return this.call(instruction);
      case 'jump':
        emit.terminate({ kind: 'jump', target: this.edge(label, instruction.target) });
        return undefined;
      case 'branch': {
        const condition = frame.integer(instruction.condition);
        emit.branch(condition, this.edge(label, instruction.ifTrue), this.edge(label, instruction.ifFalse));
        return undefined;
      }
      case 'switch': {
        const value = frame.integer(instruction.value);
        for (const { value: wanted, target } of instruction.cases) {
          const next = emit.addBlock();
          emit.branch(emit.operation('eq', value, like(value, wanted)), this.edge(label, target), next);
          emit.block = next;
        }
        emit.terminate({ kind: 'jump', target: this.edge(label, instruction.otherwise) });
        return undefined;
      }
      case 'return':
        // Unoptimized, a function has one return, so its value dominates what follows the call.
        if (this.result) emit.refuse('a forced tail call cannot be built; make it a plain call');
        this.result = instruction.value && frame.meaning(instruction.value);
        emit.terminate({ kind: 'jump', target: this.exit });
        return undefined;
      case 'unreachable': {
        const { result } = this.stack[0].definition;
        emit.require(FALSE, 'code marked as unreachable is reached');
        emit.terminate({ kind: 'return', operand: result.kind === 'integer' ? constant(0n, result.width) : undefined });
        return undefined;
      }
      default:
        return frame.compute(instruction);
    }
  }

  private joinOf(phi: Phi): Pointer {
    const join = this.joins.get(phi) ?? this.round.temporary('choice', phi.type);
    this.joins.set(phi, join);
    return join;
  }

  /** The block to jump to in order to go from one of the function's blocks to another. */
  private edge(from: string, to: string): number {
    const { round, frame } = this;
    const { emit } = round;
    const block = present(frame.survey.blocks.get(to), to);
    const phis = phisOf(block);
    if (phis.length === 0) return this.startOf(to);
    const [origin, edge] = [emit.block, emit.addBlock()];
    emit.block = edge;
    const incoming = (phi: Phi): Meaning =>
      frame.meaning(
        present(
          phi.incoming.find((entry) => entry.block === from),
          'a phi entry',
        ).value,
      );
    const relay = frame.survey.relays.get(to);
    if (relay) {
      frame.values.set(relay.result, incoming(relay));
      this.lowerInstruction(block.instructions[1], to);
    } else {
      for (const phi of phis) round.store(this.joinOf(phi), incoming(phi));
      emit.terminate({ kind: 'jump', target: this.startOf(to) });
    }
    emit.block = origin;
    return edge;
  }

  private call({ callee, type, arguments: terms }: Extract<Instruction, { kind: 'call' }>): Meaning | undefined {
    const { round, frame, stack } = this;
    const { emit } = round;
    const given = terms.map((term) => frame.meaning(term));
    const target = frame.meaning(callee);
    if (target.kind !== 'function') {
      if (callee.kind === 'global' && target.kind === 'refused') return callLibrary(round, callee.name, type, given);
      return emit.refuse('a call through a pointer variable cannot be built; call each function by name, in a switch');
    }
    const { linked } = target;
    if (stack.includes(linked)) {
      const cycle = [...stack.slice(stack.indexOf(linked)), linked].map(({ name }) => name).join(' -> ');
      emit.refuse(`recursion (${cycle}) cannot be built; rewrite '${linked.name}' as a loop`);
    }
    if (stack.length >= DEEPEST_CALL) emit.refuse(`calls nest more than ${DEEPEST_CALL} deep here`);
    if (linked.definition.variadic) {
      emit.refuse(`'${linked.name}' takes a variable number of arguments, which cannot be built; give it a fixed list`);
    }
    if (!fits(linked, type, terms)) {
      emit.refuse(`this call does not match the definition of '${linked.name}'; declare it with the same types`);
    }
    const { position } = emit;
    const result = inline(round, linked, given, stack);
    emit.position = position;
    return result;
  }
}

function fits({ definition: { parameters, result } }: LinkedFunction, expected: Type, terms: Term[]): boolean {
  const sameParameters =
    parameters.length === terms.length && parameters.every(({ type }, i) => sameType(type, terms[i].type));
  return sameParameters && (expected.kind === 'void' || sameType(expected, result));
}
