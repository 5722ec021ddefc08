// The values of one inlined call, and the instructions that compute them. Control flow and calls are in inline.ts.
import { present } from '../../base/diagnostics.ts';
import type { Operand } from '../../ir/program.ts';
import { arithmetic, exactQuotient, operatorFor } from './arithmetic.ts';
import { copy } from './bulk.ts';
import { VARIABLE_LENGTH } from './library.ts';
import type { LinkedFunction } from './link.ts';
import { sizeOf } from './llvm/sizes.ts';
import type { Instruction, Operation, Term, Type } from './llvm/syntax.ts';
import { indexOf, type Pointer } from './pointers.ts';
import { type Survey, surveyOf } from './survey.ts';
import { ADDRESS_AS_NUMBER, FLOATING_POINT, type Meaning, type Round } from './values.ts';

type Of<Kind> = Extract<Operation, { kind: Kind }>;

export class Frame {
  readonly survey: Survey;
  readonly values = new Map<string | undefined, Meaning>();
  private readonly round: Round;
  private readonly linked: LinkedFunction;
  /** By stack slot, the parameters that stand for their argument and have no storage. */
  private readonly bound = new Map<string, Meaning>();

  constructor(round: Round, linked: LinkedFunction, given: Meaning[]) {
    this.round = round;
    this.linked = linked;
    this.survey = surveyOf(linked.definition);
    for (const [i, { name, indirect }] of linked.definition.parameters.entries()) {
      if (indirect?.role !== 'byval') {
        this.values.set(name, given[i]);
        continue;
      }
      const own = this.allocate(name, indirect.type);
      copy(round, own, round.pointer(given[i]), indexOf(sizeOf(indirect.type)), false);
      this.values.set(name, own);
    }
  }

  meaning(term: Term): Meaning {
    if (term.kind !== 'local') return this.round.constant(term, this.linked.unit);
    return present(this.values.get(term.name), `the value %${term.name}`);
  }

  integer(term: Term): Operand {
    return this.round.integer(this.meaning(term));
  }

  compute(instruction: Instruction): Meaning | undefined {
    const { round } = this;
    switch (instruction.kind) {
      case 'alloca':
        if (instruction.count) round.emit.refuse(VARIABLE_LENGTH);
        return this.allocate(present(instruction.result, 'a slot'), instruction.type);
      case 'load':
        return this.load(instruction);
      case 'store':
        this.store(instruction);
        return undefined;
      case 'address': {
        const base = this.meaning(instruction.base);
        if (base.kind === 'refused') return base;
        const indices = instruction.indices.map((index) => this.integer(index));
        return round.pointers.address(round.pointer(base), instruction.source, indices);
      }
      case 'binary':
        return this.binary(instruction);
      case 'compare':
        return this.compare(instruction);
      case 'cast':
        return this.cast(instruction);
      case 'unary':
        return this.meaning(instruction.operand);
      case 'select':
        return this.select(instruction);
      case 'extractvalue': {
        const tuple = this.meaning(instruction.aggregate);
        return tuple.kind === 'tuple' ? tuple.elements[instruction.indices[0]] : tuple;
      }
      case 'assembly':
        return round.emit.refuse('inline assembly cannot become hardware; write what it does in C');
      default: {
        const opcode = instruction.kind === 'other' ? instruction.opcode : instruction.kind;
        return round.emit.refuse(`this needs the operation '${opcode}', which cannot be built; use plain integer C`);
      }
    }
  }

  private allocate(slot: string, type: Type): Pointer {
    const { definition, unit, name: owner } = this.linked;
    const record = definition.declared.get(slot);
    if (!record) return this.round.temporary(slot === 'retval' ? `${owner}.result` : slot.replace(/^\./, ''), type);
    const { name, shape, position } = unit.debug.local(record);
    return this.round.local({ name: name ?? 'unnamed', named: name !== undefined, shape, position });
  }

  private load({ address, type }: Of<'load'>): Meaning {
    const bound = address.kind === 'local' ? this.bound.get(address.name) : undefined;
    if (!bound) return this.round.load(this.meaning(address), type);
    if (bound.kind === 'port' && type.kind === 'integer') return this.round.integer({ ...bound, width: type.width });
    return bound;
  }

  private store({ address, value }: Of<'store'>): void {
    const meaning = this.meaning(value);
    if (address.kind === 'local' && meaning.kind !== 'value' && this.isPlainParameter(address.name)) {
      this.bound.set(address.name, meaning);
    } else this.round.store(this.meaning(address), meaning);
  }

  private isPlainParameter(slot: string): boolean {
    const record = this.linked.definition.declared.get(slot);
    return !!record && this.survey.unassigned.has(slot) && this.linked.unit.debug.local(record).parameter !== undefined;
  }

  private binary({ opcode, flags, left, right }: Of<'binary'>): Meaning {
    const { round } = this;
    const [a, b] = [this.meaning(left), this.meaning(right)];
    if (left.type.kind !== 'integer') return round.unbuildable(left.type);
    if (opcode === 'sub' && a.kind === 'numbered' && b.kind === 'numbered') {
      return round.emit.resize(round.pointers.difference(a.pointer, b.pointer), left.type.width, true);
    }
    if (opcode === 'sdiv' && flags.includes('exact'))
      return exactQuotient(round.emit, round.integer(a), round.integer(b));
    return arithmetic(round.emit, opcode, round.integer(a), round.integer(b));
  }

  private compare({ opcode, predicate, left, right }: Of<'compare'>): Meaning {
    const { round } = this;
    if (opcode === 'fcmp') return round.refused(FLOATING_POINT);
    if (left.type.kind !== 'pointer') return arithmetic(round.emit, predicate, this.integer(left), this.integer(right));
    const [a, b] = [left, right].map((term) => round.pointer(this.meaning(term)));
    // Signed, so that a walk downwards may end one before the first element.
    return round.pointers.compare(operatorFor(predicate.replace(/^u/, 's')), a, b);
  }

  private cast({ opcode, operand, type }: Of<'cast'>): Meaning {
    const { round } = this;
    const meaning = this.meaning(operand);
    if (meaning.kind === 'refused') return meaning;
    if (opcode === 'ptrtoint')
      return { kind: 'numbered', pointer: round.pointer(meaning), position: round.emit.position };
    if (type.kind === 'pointer') return round.refused(ADDRESS_AS_NUMBER);
    if (type.kind !== 'integer') return round.unbuildable(type);
    // Every load gives a value, so this is clang fitting a parameter to its slot.
    if (meaning.kind === 'port') return { ...meaning, width: type.width };
    return round.emit.resize(round.integer(meaning), type.width, opcode === 'sext');
  }

  private select({ condition, ifTrue, ifFalse }: Of<'select'>): Meaning {
    const { round } = this;
    const { emit } = round;
    const test = this.integer(condition);
    if (ifTrue.type.kind === 'integer')
      return emit.operation('select', test, this.integer(ifTrue), this.integer(ifFalse));
    const chosen = round.temporary('choice', ifTrue.type);
    const [yes, no, after] = [emit.addBlock(), emit.addBlock(), emit.addBlock()];
    emit.branch(test, yes, no);
    for (const block of [yes, no]) {
      emit.block = block;
      round.store(chosen, this.meaning(block === yes ? ifTrue : ifFalse));
      emit.continueIn(after);
    }
    return round.load(chosen, ifTrue.type);
  }
}
