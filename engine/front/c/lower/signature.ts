// Takes the top function as clang passes its arguments, and gives its ports, the arrays of its caller, and an entry
// function that nothing calls, whose parameters and result are exactly those.
import { type Diagnostic, fail, type Position, warning } from '../../../base/diagnostics.ts';
import { OVERFLOW_PORT, type Port, RESULT_PORT } from '../../../ir/program.ts';
import type { BuiltProgram, TopParameter } from '../build/types.ts';
import {
  type FunctionDefinition,
  type Instruction,
  type Module,
  type Parameter,
  type Term,
  termsOf,
} from '../llvm/syntax.ts';
import { BYTE_SHAPE, type Shape } from '../shape.ts';
import { type DataObject, holdsPointer } from './objects.ts';
import { integerType, local, POINTER, partsOf } from './terms.ts';

export interface Signature {
  entry: FunctionDefinition;
  /** The entry is the top itself, unless the program calls that too. */
  callsTop: boolean;
  /** Each by the name of a parameter of the entry. */
  inputs: Map<string, Port>;
  arrays: Map<string, DataObject>;
  result?: Port;
  warnings: Diagnostic[];
}

const RESERVED = [RESULT_PORT, OVERFLOW_PORT, 'clk', 'rst', 'start', 'done'];

export function signatureOf(built: BuiltProgram): Signature {
  const { top, name, position, result } = built;
  if (top.variadic) fail(position, `the top function '${name}' must have a fixed list of parameters`);
  const callsTop = isReferred(top.name, built.module);
  const entry = callsTop ? callerOf(top) : { ...top };
  const signature: Signature = { entry, callsTop, inputs: new Map(), arrays: new Map(), warnings: [] };
  const given = [...top.parameters];
  const opening: Instruction[] = [];
  if (result && result.size > 0) {
    if (holdsPointer(result)) {
      fail(position, `the result of '${name}' holds a pointer, which means nothing outside; return an index`);
    }
    signature.result = portOf(RESULT_PORT, 'out', result, position);
    if (given[0]?.indirect?.role === 'sret') returnDirectly(entry, given.splice(0, 1)[0], result, opening);
  }
  // Clang passes nothing for an empty struct.
  const declared = built.parameters.filter(({ shape }) => shape.size > 0);
  if (declared.length !== given.length) {
    fail(
      position,
      `a parameter of '${name}' has a type that cannot be a port; use integers, arrays and structs of them`,
    );
  }
  const names = portNames(declared, signature.warnings);
  entry.parameters = given.map((each, i) => addParameter(signature, each, declared[i], names[i], opening));
  const [first, ...others] = entry.blocks;
  entry.blocks = [{ ...first, instructions: [...opening, ...first.instructions] }, ...others];
  return signature;
}

function isReferred(name: string, { definitions }: Module): boolean {
  const refers = (term: Term): boolean => (term.kind === 'global' ? term.name === name : partsOf(term).some(refers));
  return definitions.some((each) =>
    each.kind === 'variable'
      ? refers(each.initializer)
      : each.blocks.some(({ instructions }) => instructions.some((step) => termsOf(step).some(refers))),
  );
}

function callerOf(top: FunctionDefinition): FunctionDefinition {
  const { name, result: type, parameters } = top;
  const callee: Term = { kind: 'global', name, type: POINTER };
  const value = type.kind === 'void' ? undefined : local('the value', type);
  const given = parameters.map((each) => local(each.name, each.type));
  const instructions: Instruction[] = [
    { kind: 'call', result: value && 'the value', type, callee, arguments: given },
    { kind: 'return', value },
  ];
  return { ...top, blocks: [{ label: 'entry', instructions }] };
}

/** A struct or a very wide integer comes back through a pointer, which now points at a local. */
function returnDirectly(entry: FunctionDefinition, slot: Parameter, { size }: Shape, opening: Instruction[]): void {
  const type = integerType(8 * size);
  opening.push({ kind: 'alloca', result: slot.name, type: slot.indirect?.type ?? type, alignment: 16 });
  entry.result = type;
  entry.blocks = entry.blocks.map(({ label, instructions }) => ({
    label,
    instructions: instructions.flatMap((each): Instruction[] => {
      if (each.kind !== 'return') return [each];
      const result = `${label} result`;
      const load: Instruction = { kind: 'load', result, type, address: local(slot.name, POINTER), debug: each.debug };
      return [load, { ...each, value: local(result, type) }];
    }),
  }));
}

function portNames(parameters: TopParameter[], warnings: Diagnostic[]): string[] {
  const taken = new Set([...RESERVED, ...parameters.map(({ name }) => name)]);
  return parameters.map(({ name, position }, i) => {
    if (name !== undefined && !RESERVED.includes(name)) return name;
    let free = name ?? `parameter${i + 1}`;
    while (taken.has(free)) free += '_in';
    if (name)
      warnings.push(warning(position, `the hardware has its own '${name}', so this parameter's port is '${free}'`));
    return free;
  });
}

function addParameter(
  { inputs, arrays }: Signature,
  given: Parameter,
  { name: sourceName, shape, position, array }: TopParameter,
  name: string,
  opening: Instruction[],
): Parameter {
  if (shape.kind === 'pointer') {
    const element = array && array.element.size > 0 ? array.element : BYTE_SHAPE;
    arrays.set(given.name, {
      kind: 'parameter',
      name,
      sourceName,
      position,
      shape: element,
      alignment: 16,
      length: array?.length,
    });
    return given;
  }
  if (holdsPointer(shape)) {
    fail(position, `the parameter '${name}' holds a pointer; pass what it points at as an array parameter of its own`);
  }
  const port = portOf(name, 'in', shape, position);
  const direct =
    given.type.kind === 'pointer' ? { name: `${given.name} bits`, type: integerType(8 * shape.size) } : given;
  if (direct !== given) {
    opening.push({ kind: 'alloca', result: given.name, type: given.indirect?.type ?? direct.type, alignment: 16 });
    opening.push({ kind: 'store', value: local(direct.name, direct.type), address: local(given.name, POINTER) });
  }
  inputs.set(direct.name, port);
  return direct;
}

/** Whatever is not an integer is its bytes, the first lowest. */
function portOf(name: string, direction: Port['direction'], shape: Shape, position: Position): Port {
  const { width, signed } = shape.kind === 'integer' ? shape : { width: 8 * shape.size, signed: false };
  return { name, direction, width, signed, scalar: false, position };
}
