// The top's parameters as the source declares them. C turns an array parameter into a pointer, and its length survives
// only in clang's syntax tree, so for a top with pointers clang is asked to print the source back.
import { fail } from '../../../base/diagnostics.ts';
import type { LinkedFunction } from '../link.ts';
import type { MetadataNode } from '../llvm/syntax.ts';
import type { Shape } from '../shape.ts';
import type { ProgramText } from './program.ts';
import type { TopParameter } from './types.ts';

const WORD = '[\\p{L}\\w$]';
const literally = (name: string): string => name.replaceAll('$', '\\$&');

export interface DeclaredParameter extends TopParameter {
  /** An array's lengths from the second on. */
  inner: number[];
}

export function dimensionsOf(shape: Shape): { element: Shape; lengths: number[] } {
  const lengths: number[] = [];
  let element = shape;
  for (; element.kind === 'array'; element = element.element) lengths.push(element.count);
  return { element, lengths };
}

export const product = (numbers: number[]): number => numbers.reduce((a, b) => a * b, 1);

export async function parametersOf(
  program: ProgramText,
  { definition, name, position }: LinkedFunction,
  printSource: () => Promise<string>,
): Promise<DeclaredParameter[]> {
  if (definition.debug === undefined) fail(position, `'${name}' cannot be the top while it is marked nodebug`);
  const records = [...definition.declared.values()]
    .map((record) => ({ ...program.debug.local(record), pointee: pointeeOf(program, record.variable) }))
    .filter(({ parameter }) => parameter !== undefined)
    .sort((a, b) => Number(a.parameter) - Number(b.parameter));
  const printed = records.some(({ pointee }) => pointee) ? await printSource() : '';
  const header = headerOf(printed, name);
  return records.map(({ name, position, shape, pointee }) => {
    if (!pointee) return { name, position, shape, inner: [] };
    const { element, lengths } = dimensionsOf(pointee);
    const rows = name === undefined ? undefined : firstLength(printed, header, name);
    const length = (rows ?? 0) * product(lengths) || undefined;
    return { name, position, shape, array: { element, length }, inner: lengths };
  });
}

function pointeeOf({ nodes, debug }: ProgramText, variable: number): Shape | undefined {
  const stripped = (reference: string | number | undefined): MetadataNode | undefined => {
    let node = nodes.get(Number(reference));
    while (node && /typedef|const|volatile|restrict|atomic/.test(String(node.fields.tag))) {
      node = nodes.get(Number(node.fields.baseType));
    }
    return node;
  };
  const pointer = stripped(nodes.get(variable)?.fields.type);
  if (pointer?.fields.tag !== 'DW_TAG_pointer_type') return undefined;
  const target = stripped(pointer.fields.baseType);
  const unknown = !target || target.kind === 'DISubroutineType' || String(target.fields.flags).includes('FwdDecl');
  return unknown ? undefined : debug.shape(pointer.fields.baseType);
}

/** From the name in a function's definition to its brace. Old-style declarations of parameters are indented lines. */
function headerOf(printed: string, name: string): string {
  const definition = new RegExp(`^(?! ).*?(?<!${WORD})${literally(name)}\\)?(\\(.*(?:\\n {4}.*;)*\\n? )\\{$`, 'mu');
  return definition.exec(printed)?.[1] ?? '';
}

/** Clang prints a constant length as a number, and a type's name as it was written. */
function firstLength(printed: string, header: string, name: string): number | undefined {
  const seen = new Set<string>();
  for (let [text, declared] = [header, name]; !seen.has(declared); ) {
    const before = `(?:(${WORD}+) (?:(?:const|volatile) )*|[*(]|\\) )`;
    const declarator = `${before}${literally(declared)}(?:\\[[a-z_ ]*(\\d+)\\]|[,;)]| __attribute__)`;
    const [, type, length] = new RegExp(declarator, 'u').exec(text) ?? [];
    if (length !== undefined) return Number(length);
    if (type === undefined) return undefined;
    if (text !== header) seen.add(declared);
    const typedef = new RegExp(`^(?:typedef|\\}) .*(?<!${WORD})${literally(type)}(?!${WORD})[^ \\n]*[,;].*$`, 'mu');
    [text, declared] = [
      typedef
        .exec(printed)?.[0]
        .replace(/^\}|(?<=,) /g, 'struct ')
        .replace('  ', ' ') ?? '',
      type,
    ];
  }
  return undefined;
}
