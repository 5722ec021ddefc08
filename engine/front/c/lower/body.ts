// Lowers the blocks of one routine, from the block that the emitter is in. Values stay in SSA form.
import { present } from '../../../base/diagnostics.ts';
import { constant, type Operand } from '../../../ir/program.ts';
import { operatorFor } from '../arithmetic.ts';
import { type BasicBlock, type Instruction, type Term, termsOf } from '../llvm/syntax.ts';
import type { Context } from './context.ts';
import type { Incoming } from './emitter.ts';
import { lowerCall } from './invoke.ts';
import { firstPlace, placeOf, sourceLoop } from './places.ts';
import type { Targets } from './points-to.ts';
import { type Routine, terminatorOf } from './routine.ts';
import { type InstructionOf, local, memberOf, storedSize, targetsOf, typeOf, widthOf } from './terms.ts';
import { type Meaning, Values } from './values.ts';

interface Phi {
  instruction: InstructionOf<'phi'>;
  /** By the label of each predecessor. */
  terms: Map<string, Term>;
  incoming: Incoming;
}

/** `given` has an argument for each parameter that is not one of the caller's arrays. */
export function lowerBody(context: Context, routine: Routine, given: (Operand | undefined)[]): void {
  new Body(context, routine).lower(given);
}

class Body {
  private readonly context: Context;
  private readonly routine: Routine;
  private readonly values: Values;
  private readonly starts = new Map<string, { block: number; phis: Phi[] }>();

  constructor(context: Context, routine: Routine) {
    this.context = context;
    this.routine = routine;
    this.values = new Values(context, routine);
    for (const [i, { label, instructions }] of routine.blocks.entries()) {
      const phis = instructions
        .filter((each) => each.kind === 'phi')
        .map((instruction): Phi => {
          const terms = new Map(instruction.incoming.map(({ block, value }) => [block, value]));
          return { instruction, terms, incoming: [] };
        });
      this.starts.set(label, { block: i === 0 ? context.emit.block : context.emit.addBlock(), phis });
    }
  }

  lower(given: (Operand | undefined)[]): void {
    const { routine, values } = this;
    for (const [i, { name, type }] of routine.definition.parameters.entries()) {
      const bits = given[i];
      if (bits) values.define(name, values.decode(bits, type, values.targets(local(name, type))));
    }
    for (const block of routine.blocks) this.lowerBlock(block);
  }

  private lowerBlock(block: BasicBlock): void {
    const { emit, debug } = this.context;
    const { routine, values } = this;
    const { label, instructions } = block;
    const start = this.startOf(label);
    const steps = instructions.slice(start.phis.length);
    emit.block = start.block;
    emit.position = firstPlace(debug, steps) ?? emit.position;
    if (routine.loops.has(label))
      emit.loops.set(start.block, sourceLoop(debug, routine.loops.get(label), emit.position));
    for (const { instruction, incoming } of start.phis) {
      const { result = '', type } = instruction;
      values.define(result, values.decode(emit.phi(widthOf(type), incoming), type, this.targetsOf(instruction)));
    }
    for (const instruction of steps) {
      emit.position = placeOf(debug, instruction.debug) ?? emit.position;
      if (instruction === terminatorOf(block)) this.terminate(label, instruction);
      else {
        const meaning = this.lowerStep(instruction);
        if (meaning && instruction.result !== undefined) values.define(instruction.result, meaning);
      }
    }
  }

  private lowerStep(instruction: Instruction): Meaning | undefined {
    const { emit, memories } = this.context;
    const { values } = this;
    const type = typeOf(instruction);
    switch (instruction.kind) {
      case 'binary':
      case 'cast':
        return values.arithmetic(instruction.opcode, termsOf(instruction), type);
      case 'compare':
        return this.compare(instruction);
      case 'unary':
        return instruction.opcode === 'freeze' ? values.meaning(instruction.operand) : this.refuse(instruction);
      case 'select': {
        const targets = this.targetsOf(instruction);
        const [a, b] = [instruction.ifTrue, instruction.ifFalse].map((term) => values.encode(term, type, targets));
        return values.decode(emit.select(values.bits(instruction.condition), a, b), type, targets);
      }
      case 'alloca':
        return undefined;
      case 'address':
        return values.address(instruction);
      case 'load': {
        const reference = values.reference(instruction.address, instruction.alignment);
        return emit.slice(memories.load(reference, storedSize(type)), 0, widthOf(type));
      }
      case 'store': {
        const { address, value, alignment } = instruction;
        const bytes = emit.resize(values.bits(value), 8 * storedSize(value.type), false);
        return void memories.store(values.reference(address, alignment), bytes);
      }
      case 'extractvalue':
      case 'insertvalue': {
        const whole = values.bits(instruction.aggregate);
        const low = 8 * memberOf(instruction.aggregate.type, instruction.indices).offset;
        return 'value' in instruction
          ? emit.insert(whole, low, values.bits(instruction.value))
          : emit.slice(whole, low, widthOf(type));
      }
      case 'call':
        return lowerCall(this.context, this.routine, values, instruction);
      default:
        return this.refuse(instruction);
    }
  }

  private compare(instruction: InstructionOf<'compare'>): Operand {
    const { values, context } = this;
    const { predicate, left, right } = instruction;
    const terms = [left, right];
    if (left.type.kind === 'integer')
      return context.emit.operation(operatorFor(predicate), ...terms.map((term) => values.bits(term)));
    if (left.type.kind !== 'pointer') this.refuse(instruction);
    const pointers = terms.map((term) => values.pointer(term));
    return context.pointers.compare(
      operatorFor(predicate),
      pointers,
      terms.map((term) => values.targets(term)),
    );
  }

  private terminate(label: string, terminator: Instruction): void {
    const { emit, calls } = this.context;
    const edgeTo = this.edgesFrom(label, terminator);
    switch (terminator.kind) {
      case 'jump':
        emit.terminate({ kind: 'jump', target: edgeTo(terminator.target) });
        break;
      case 'branch':
        emit.branch(this.values.bits(terminator.condition), edgeTo(terminator.ifTrue), edgeTo(terminator.ifFalse));
        break;
      case 'switch':
        this.lowerSwitch(terminator, edgeTo);
        break;
      case 'return':
        this.lowerReturn(terminator.value);
        break;
      case 'unreachable':
        emit.undefinedRun('this place must never be reached; the program has done something that C leaves undefined');
        calls.stop();
        break;
      default:
        this.refuse(terminator);
    }
  }

  /** Works out what the successors' phis take. The function that it gives notes an edge from the emitter's block. */
  private edgesFrom(label: string, terminator: Instruction): (target: string) => number {
    const { emit } = this.context;
    const operands = new Map<Phi, Operand>();
    for (const target of new Set(targetsOf(terminator))) {
      for (const phi of this.startOf(target).phis) {
        const term = present(phi.terms.get(label), `the entry for ${label}`);
        operands.set(phi, this.values.encode(term, phi.instruction.type, this.targetsOf(phi.instruction)));
      }
    }
    return (target) => {
      const { block, phis } = this.startOf(target);
      for (const phi of phis) {
        if (phi.incoming.at(-1)?.block === emit.block) continue;
        phi.incoming.push({ block: emit.block, operand: present(operands.get(phi), 'an operand') });
      }
      return block;
    };
  }

  private lowerSwitch({ value, otherwise, cases }: InstructionOf<'switch'>, edgeTo: (target: string) => number): void {
    const { emit } = this.context;
    const tested = this.values.bits(value);
    if (cases.length === 0) emit.terminate({ kind: 'jump', target: edgeTo(otherwise) });
    for (const [i, each] of cases.entries()) {
      const next = i === cases.length - 1 ? edgeTo(otherwise) : emit.addBlock();
      emit.branch(emit.operation('eq', tested, constant(each.value, tested.width)), edgeTo(each.target), next);
      emit.block = next;
    }
  }

  private lowerReturn(value: Term | undefined): void {
    const { calls, pointsTo, symbols } = this.context;
    const { routine, values } = this;
    const bits = value && values.encode(value, value.type, pointsTo.ofResult(routine));
    if (routine === symbols.routines[0]) calls.stop(bits);
    else calls.leave(routine, bits);
  }

  private startOf(label: string): { block: number; phis: Phi[] } {
    return present(this.starts.get(label), `the block ${label}`);
  }

  private targetsOf(instruction: Instruction): Targets {
    return this.values.targets(local(instruction.result ?? '', typeOf(instruction)));
  }

  private refuse(instruction: Instruction): never {
    const { emit } = this.context;
    const name = 'opcode' in instruction ? instruction.opcode : instruction.kind;
    return emit.refuse(`the operation '${name}' cannot be built; write it in plain C, with integers and arrays`);
  }
}
