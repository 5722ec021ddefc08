// Takes a program before and after optimizing, and gives the source's loops and functions from which no step is left:
// their work was done by the compiler, or was never needed. A loop that was only unrolled is not among them.
import { formatPosition, type Position } from '../../../base/diagnostics.ts';
import { append } from '../../../base/groups.ts';
import type { BuiltProgram } from '../build/types.ts';
import type { DebugInfo } from '../debug.ts';
import type { FunctionDefinition, Instruction } from '../llvm/syntax.ts';
import { hasNoEffect } from './intrinsics.ts';
import { isUserFile } from './places.ts';
import { intrinsicOf } from './terms.ts';

export interface Folded {
  kind: 'function' | 'loop';
  /** The function, or the one that holds the loop. */
  name: string;
  position: Position;
}

interface Remains {
  /** The places of the functions. */
  functions: Set<string>;
  /** By file and line. */
  columns: Map<string, number[]>;
}

/** In the order of the source. */
export function findFolded({ module, debug, source }: BuiltProgram): Folded[] {
  const remains = remainsOf(
    module.definitions.filter((each) => each.kind === 'function'),
    debug,
  );
  const folded = source.functions.flatMap((definition) => foldedIn(definition, source.debug, remains));
  // A static function in a header is there once for each file.
  const distinct = new Map(folded.map((each) => [`${each.kind} ${formatPosition(each.position)}`, each]));
  return [...distinct.values()].sort(({ position: a }, { position: b }) =>
    a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1,
  );
}

function doesWork(step: Instruction): boolean {
  return step.kind === 'call' ? !hasNoEffect(intrinsicOf(step) ?? '') : step.kind !== 'jump' && step.kind !== 'phi';
}

function remainsOf(functions: FunctionDefinition[], debug: DebugInfo): Remains {
  const steps = functions.flatMap(({ blocks }) => blocks.flatMap(({ instructions }) => instructions.filter(doesWork)));
  const subprograms = new Set(functions.flatMap((each) => each.debug ?? []));
  const columns = new Map<string, number[]>();
  for (const place of new Set(steps.map((step) => step.debug))) {
    for (const { position, subprogram } of debug.frames(place)) {
      subprograms.add(subprogram);
      if (position) append(columns, `${position.file}:${position.line}`, position.column);
    }
  }
  return { functions: new Set([...subprograms].map((each) => formatPosition(debug.named(each).position))), columns };
}

function foldedIn(definition: FunctionDefinition, debug: DebugInfo, { functions, columns }: Remains): Folded[] {
  if (definition.debug === undefined) return [];
  const { name = definition.name, position } = debug.named(definition.debug);
  if (!isUserFile(position)) return [];
  const folded: Folded[] = functions.has(formatPosition(position)) ? [] : [{ kind: 'function', name, position }];
  for (const node of definition.blocks.flatMap(({ instructions }) => instructions.at(-1)?.loop ?? [])) {
    const { start, end } = debug.loop(node);
    const [first, last] = [debug.location(start), debug.location(end)];
    if (first && last && !anyBetween(first, last, columns)) folded.push({ kind: 'loop', name, position: first });
  }
  return folded;
}

function anyBetween(first: Position, last: Position, columns: Remains['columns']): boolean {
  for (let line = first.line; line <= last.line; line++) {
    const [low, high] = [line === first.line ? first.column : 0, line === last.line ? last.column : Infinity];
    if (columns.get(`${first.file}:${line}`)?.some((column) => column >= low && column <= high)) return true;
  }
  return false;
}
