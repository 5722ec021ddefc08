// Takes a function and gives one that says in plain instructions what LLVM leaves to a back end: the copy of a struct
// that is passed by value, and the intrinsics that compute addresses. The names that it adds have a space, as none of
// LLVM's does.

import { sizeOf } from '../llvm/sizes.ts';
import type { FunctionDefinition, Instruction, Parameter, Term } from '../llvm/syntax.ts';
import { type Call, integerType, intrinsicOf, local, numberTerm, POINTER, VOID } from './terms.ts';

const WORD = integerType(32);
const BYTE = integerType(8);

export function normalize(definition: FunctionDefinition): FunctionDefinition {
  const opening: Instruction[] = [];
  const parameters = definition.parameters.map((parameter) => withOwnCopy(parameter, opening));
  const blocks = definition.blocks.map(({ label, instructions }) => ({
    label,
    instructions: instructions.flatMap((each): Instruction[] => {
      const steps = each.kind === 'call' ? expanded(each) : [each];
      return steps.map((step): Instruction => ({ ...step, debug: each.debug }));
    }),
  }));
  blocks[0].instructions = [...opening, ...blocks[0].instructions];
  return { ...definition, parameters, blocks };
}

function copy(destination: Term, source: Term, size: number): Instruction {
  const callee: Term = { kind: 'global', name: 'llvm.memcpy', type: POINTER };
  return { kind: 'call', type: VOID, callee, arguments: [destination, source, numberTerm(size)] };
}

const moved = (result: string | undefined, base: Term, bytes: Term): Instruction => ({
  kind: 'address',
  result,
  source: BYTE,
  base,
  indices: [bytes],
});

function withOwnCopy(parameter: Parameter, opening: Instruction[]): Parameter {
  const { name, type, indirect } = parameter;
  if (indirect?.role !== 'byval') return parameter;
  const given = `${name} given`;
  opening.push({ kind: 'alloca', result: name, type: indirect.type });
  opening.push(copy(local(name, type), local(given, type), sizeOf(indirect.type)));
  return { name: given, type };
}

function expanded(call: Call): Instruction[] {
  const { result } = call;
  const [first, second] = call.arguments;
  const [a, b] = [`${result} first`, `${result} second`];
  switch (intrinsicOf(call)) {
    case 'ptrmask':
      return [
        { kind: 'cast', result: a, opcode: 'ptrtoint', operand: first, type: WORD },
        { kind: 'binary', result: b, opcode: 'and', flags: [], left: local(a, WORD), right: second },
        { kind: 'cast', result, opcode: 'inttoptr', operand: local(b, WORD), type: POINTER },
      ];
    case 'load.relative': {
      const [table, total] = [`${result} table`, `${result} total`];
      return [
        moved(a, first, second),
        { kind: 'load', result: b, type: WORD, address: local(a, POINTER), alignment: 4 },
        { kind: 'cast', result: table, opcode: 'ptrtoint', operand: first, type: WORD },
        { kind: 'binary', result: total, opcode: 'add', flags: [], left: local(table, WORD), right: local(b, WORD) },
        { kind: 'cast', result, opcode: 'inttoptr', operand: local(total, WORD), type: POINTER },
      ];
    }
    default:
      return [call];
  }
}
