// Reads one LLVM instruction.
import type { TermReader } from './parse-terms.ts';
import type { Instruction, Operation, Term } from './syntax.ts';
import { nameOf } from './tokens.ts';

const BINARY = new Set('add sub mul udiv sdiv urem srem shl lshr ashr and or xor fadd fsub fmul fdiv frem'.split(' '));
const CASTS = new Set(
  'trunc zext sext fptrunc fpext fptoui fptosi uitofp sitofp ptrtoint ptrtoaddr inttoptr bitcast addrspacecast'.split(
    ' ',
  ),
);
const CALL_MARKS = new Set(['tail', 'musttail', 'notail']);

export function parseInstruction(reader: TermReader): Instruction {
  const result = reader.peek(1) === '=' ? nameOf(reader.next()) : undefined;
  reader.accept('=');
  if (CALL_MARKS.has(reader.peek())) reader.next();
  return { ...operation(reader, reader.next()), result, debug: reader.debug(), loop: reader.numberAfter('!llvm.loop') };
}

function operation(reader: TermReader, opcode: string): Operation {
  if (BINARY.has(opcode)) return { kind: 'binary', opcode, flags: reader.flags(), ...pair(reader) };
  if (CASTS.has(opcode)) {
    const operand = firstTerm(reader);
    reader.expect('to');
    return { kind: 'cast', opcode, operand, type: reader.type() };
  }
  switch (opcode) {
    case 'icmp':
    case 'fcmp':
      return { kind: 'compare', opcode, predicate: reader.flags().at(-1) ?? '', ...pair(reader) };
    case 'fneg':
    case 'freeze':
      return { kind: 'unary', opcode, operand: firstTerm(reader) };
    case 'select':
      return { kind: 'select', condition: firstTerm(reader), ifTrue: nextTerm(reader), ifFalse: nextTerm(reader) };
    case 'phi':
      return phi(reader);
    case 'alloca':
      return {
        kind: 'alloca',
        type: reader.type(),
        count: reader.acceptOperand() ? reader.term() : undefined,
        ...aligned(reader),
      };
    case 'load':
      reader.flags();
      return { kind: 'load', type: reader.type(), address: nextTerm(reader), ...aligned(reader) };
    case 'store':
      return { kind: 'store', value: firstTerm(reader), address: nextTerm(reader), ...aligned(reader) };
    case 'getelementptr':
      reader.flags();
      return { kind: 'address', ...reader.address() };
    case 'extractvalue':
      return { kind: opcode, aggregate: reader.term(), indices: numbers(reader) };
    case 'insertvalue':
      return { kind: opcode, aggregate: reader.term(), value: nextTerm(reader), indices: numbers(reader) };
    case 'call':
      return call(reader);
    case 'callbr':
      return { kind: 'assembly' };
    case 'br':
      if (reader.peek() === 'label') return { kind: 'jump', target: reader.label() };
      return { kind: 'branch', condition: reader.term(), ifTrue: nextLabel(reader), ifFalse: nextLabel(reader) };
    case 'switch':
      return { kind: 'switch', value: reader.term(), otherwise: nextLabel(reader), cases: cases(reader) };
    case 'ret':
      return { kind: 'return', value: reader.accept('void') ? undefined : reader.term() };
    case 'unreachable':
      return { kind: 'unreachable' };
    default:
      return { kind: 'other', opcode };
  }
}

const aligned = (reader: TermReader): { alignment?: number } => ({ alignment: reader.numberAfter('align') });

function firstTerm(reader: TermReader): Term {
  reader.flags();
  return reader.term();
}

function nextTerm(reader: TermReader): Term {
  reader.expect(',');
  return reader.term();
}

function nextLabel(reader: TermReader): string {
  reader.expect(',');
  return reader.label();
}

function pair(reader: TermReader): { left: Term; right: Term } {
  const left = reader.term();
  reader.expect(',');
  return { left, right: reader.value(left.type) };
}

function numbers(reader: TermReader): number[] {
  const found: number[] = [];
  while (/^\d/.test(reader.peek(1)) && reader.accept(',')) found.push(Number(reader.next()));
  return found;
}

function phi(reader: TermReader): Operation {
  reader.flags();
  const type = reader.type();
  const incoming: { block: string; value: Term }[] = [];
  while (reader.accept('[')) {
    const value = reader.value(type);
    reader.expect(',');
    incoming.push({ block: nameOf(reader.next()), value });
    reader.expect(']');
    reader.accept(',');
  }
  return { kind: 'phi', type, incoming };
}

function call(reader: TermReader): Operation {
  reader.flags();
  const type = reader.type();
  // A variadic callee's parameter types.
  if (reader.peek() === '(') reader.skip();
  if (reader.peek() === 'asm') return { kind: 'assembly' };
  const callee = reader.value({ kind: 'pointer' });
  reader.expect('(');
  return { kind: 'call', type, callee, arguments: reader.list(')', () => reader.term()) };
}

function cases(reader: TermReader): { value: bigint; target: string }[] {
  const found: { value: bigint; target: string }[] = [];
  reader.expect('[');
  while (!reader.accept(']')) {
    const term = reader.term();
    found.push({ value: term.kind === 'integer' ? term.value : reader.unexpected(), target: nextLabel(reader) });
  }
  return found;
}
