// Takes a function and gives one that says in plain instructions what LLVM leaves to a back end: the copy of a struct
// that is passed by value, the list of a variadic call's arguments, and the intrinsics that compute addresses.

import { sizeOf } from '../llvm/sizes.ts';
import type { FunctionDefinition, Instruction, Parameter, Term, Type } from '../llvm/syntax.ts';
import { type Call, integerType, intrinsicOf, local, numberTerm, POINTER, VOID } from './terms.ts';

const WORD = integerType(32);
const BYTE = integerType(8);

/** Names with a space, such as this, are none of LLVM's. */
const REST = 'rest arguments';

export function normalize(definition: FunctionDefinition, all: Map<string, FunctionDefinition>): FunctionDefinition {
  const opening: Instruction[] = [];
  const parameters = definition.parameters.map((parameter) => withOwnCopy(parameter, opening));
  if (definition.variadic) parameters.push({ name: REST, type: POINTER });
  const blocks = definition.blocks.map(({ label, instructions }) => ({
    label,
    instructions: instructions.flatMap((each): Instruction[] => {
      if (each.kind !== 'call') return [each];
      const callee = each.callee.kind === 'global' ? all.get(each.callee.name) : undefined;
      const steps = callee?.variadic ? withArgumentList(each, callee.parameters.length, opening) : expanded(each);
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

/** Clang's `va_arg` expects each argument at its own alignment, and at least four bytes apart. */
function withArgumentList(call: Call, fixedCount: number, opening: Instruction[]): Instruction[] {
  const rest = call.arguments.slice(fixedCount);
  const fields = rest.map(({ type }) => (sizeOf(type) < 4 ? WORD : type));
  const source: Type = { kind: 'struct', packed: false, fields };
  const name = `arguments ${opening.length}`;
  const base = local(name, POINTER);
  opening.push({ kind: 'alloca', result: name, type: source, alignment: 16 });
  const stores = rest.flatMap((value, i): Instruction[] => [
    { kind: 'address', result: `${name} ${i}`, source, base, indices: [numberTerm(0), numberTerm(i)] },
    { kind: 'store', value, address: local(`${name} ${i}`, POINTER) },
  ]);
  return [...stores, { ...call, arguments: [...call.arguments.slice(0, fixedCount), base] }];
}

function expanded(call: Call): Instruction[] {
  const { result } = call;
  const [first, second] = call.arguments;
  const [a, b] = [`${result} first`, `${result} second`];
  switch (intrinsicOf(call)) {
    case 'va_start':
      return [{ kind: 'store', value: local(REST, POINTER), address: first }];
    case 'va_copy':
      return [copy(first, second, sizeOf(POINTER))];
    case 'threadlocal.address':
    case 'launder.invariant.group':
    case 'strip.invariant.group':
    case 'ptr.annotation':
      return [moved(result, first, numberTerm(0))];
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
