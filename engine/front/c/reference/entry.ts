// Takes the top function, and gives a function that calls it with arguments from memory, so that the host can pass any
// type, and reach a static top. It also says which of the program's ports and memories each of those places stands for.
import { fail } from '../../../base/diagnostics.ts';
import { type Memory, type Port, type Program, RESULT_PORT } from '../../../ir/program.ts';
import type { LinkedFunction } from '../link.ts';
import type { MetadataNode, Type } from '../llvm/syntax.ts';
import type { Shape } from '../shape.ts';
import { ENTRY } from './hooks.ts';

/** A place in memory. The entry takes the address of each, in order; the result's is the first. */
export type Slot =
  | { kind: 'result'; port?: Port; shape?: Shape }
  | { kind: 'input'; port: Port; shape: Shape }
  /** An array that the program never touches may have no memory. */
  | { kind: 'array'; memory?: Memory; element?: Shape };

const FLOATS: Record<number, string> = { 16: 'half', 32: 'float', 64: 'double', 128: 'fp128' };

export function slotsOf(top: LinkedFunction, nodes: Map<number, MetadataNode>, program: Program): Slot[] {
  const { definition, unit, position, name } = top;
  const parameters = [...definition.declared.values()]
    .map((record) => ({ ...unit.debug.local(record), variable: record.variable }))
    .filter(({ parameter, shape }) => parameter !== undefined && shape.size > 0)
    .sort((a, b) => Number(a.parameter) - Number(b.parameter));
  const inputs = program.ports.filter(({ direction }) => direction === 'in');
  const externals = program.memories.filter(({ external }) => external);
  const scalars = parameters.filter(({ shape }) => shape.kind !== 'pointer');
  const passed = definition.parameters.filter(({ indirect }) => indirect?.role !== 'sret');
  const slots = parameters.map((parameter): Slot => {
    if (parameter.shape.kind !== 'pointer')
      return { kind: 'input', port: inputs[scalars.indexOf(parameter)], shape: parameter.shape };
    const memory = externals.find(
      (each) => (each.sourceName ?? each.name) === (parameter.name ?? `parameter${parameter.parameter}`),
    );
    const element = pointee(nodes, parameter.variable);
    return { kind: 'array', memory, element: element === undefined ? undefined : unit.debug.shape(element) };
  });
  const isMatched = (memory: Memory): boolean => slots.some((slot) => slot.kind === 'array' && slot.memory === memory);
  if (scalars.length !== inputs.length || passed.length !== slots.length || !externals.every(isMatched))
    fail(position, `the parameters of '${name}' do not match the ports of the hardware`);
  const port = program.ports.find((each) => each.name === RESULT_PORT && each.direction === 'out');
  return [{ kind: 'result', port, shape: unit.debug.result(Number(definition.debug)) }, ...slots];
}

/** The type that a pointer variable points at, unless that is `void`, a function or incomplete. */
function pointee(nodes: Map<number, MetadataNode>, variable: number): number | undefined {
  const at = (reference: unknown): MetadataNode['fields'] | undefined => nodes.get(Number(reference))?.fields;
  let pointer = at(at(variable)?.type);
  while (pointer && pointer.tag !== 'DW_TAG_pointer_type') pointer = at(pointer.baseType);
  let sized = at(pointer?.baseType);
  while (sized && sized.size === undefined) sized = at(sized.baseType);
  return sized && Number(pointer?.baseType);
}

function typeText(type: Type): string {
  if (type.kind === 'integer') return `i${type.width}`;
  if (type.kind === 'float') return FLOATS[type.width];
  return type.kind === 'void' ? 'void' : 'ptr';
}

/** LLVM text, for the top's own file. A struct that is passed by its address is the slot itself. */
export function entryText({ definition }: LinkedFunction, slots: Slot[]): string {
  const { parameters, result, name } = definition;
  const first = parameters[0]?.indirect?.role === 'sret' ? 0 : 1;
  const lines = [`define void @${ENTRY}(${slots.map((_, index) => `ptr %slot${index}`).join(', ')}) {`];
  const given = parameters.map(({ type }, index) => {
    const [text, slot] = [typeText(type), slots[first + index]];
    if (text === 'ptr') return `ptr %slot${first + index}`;
    lines.push(`  %value${index} = load ${text}, ptr %slot${first + index}`);
    const extension = slot.kind === 'input' && slot.port.signed ? 'signext' : 'zeroext';
    return `${text} ${type.kind === 'integer' ? `${extension} ` : ''}%value${index}`;
  });
  const returned = typeText(result);
  const call = `call ${returned} @"${name}"(${given.join(', ')})`;
  lines.push(
    ...(returned === 'void' ? [`  ${call}`] : [`  %result = ${call}`, `  store ${returned} %result, ptr %slot0`]),
  );
  return [...lines, '  ret void', '}'].join('\n');
}
