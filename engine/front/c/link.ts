// Joins the compiled files by name, as a linker does, and picks the top function.
import { fail, note, type Position, type SourceFile, startOf } from '../../base/diagnostics.ts';
import type { DebugInfo } from './debug.ts';
import { type FunctionDefinition, type GlobalDefinition, type Module, termsOf } from './llvm/syntax.ts';

/** One compiled source file. */
export interface Unit {
  debug: DebugInfo;
  /** What a name means inside this file. */
  lookUp(name: string): Linked | undefined;
}

interface Placed<Definition> {
  definition: Definition;
  unit: Unit;
  /** As the source spells it. */
  name: string;
  position: Position;
}

export type LinkedFunction = Placed<FunctionDefinition>;
export type LinkedGlobal = Placed<GlobalDefinition>;
export type Linked = LinkedFunction | LinkedGlobal;

export const isFunction = (linked: Linked): linked is LinkedFunction => linked.definition.kind === 'function';

export function link(files: { source: SourceFile; module: Module; debug: DebugInfo }[]): Linked[] {
  const shared = new Map<string, Linked>();
  const statics: Linked[] = [];
  for (const { source, module, debug } of files) {
    const own = new Map<string, Linked>();
    const unit: Unit = { debug, lookUp: (name) => own.get(name) ?? shared.get(name) };
    for (const definition of module.definitions) {
      if (definition.name === 'llvm.global_ctors') {
        fail(startOf(source.path), 'nothing runs a constructor function in hardware; call it from the top function');
      }
      // The other lists that clang keeps for a linker.
      if (definition.name.startsWith('llvm.')) continue;
      const declared = declarationOf(definition, debug);
      const name = declared?.name ?? definition.name;
      const linked = { definition, unit, name, position: declared?.position ?? startOf(source.path) } as Linked;
      if (definition.linkage !== 'internal') share(shared, linked);
      else {
        own.set(definition.name, linked);
        statics.push(linked);
      }
    }
  }
  return [...shared.values(), ...statics];
}

function declarationOf(
  definition: Linked['definition'],
  debug: DebugInfo,
): { name?: string; position: Position } | undefined {
  if (definition.debug === undefined) return undefined;
  return definition.kind === 'function' ? debug.named(definition.debug) : debug.global(definition.debug);
}

function share(shared: Map<string, Linked>, linked: Linked): void {
  const { name, linkage } = linked.definition;
  const earlier = shared.get(name);
  if (earlier && linkage === 'replaceable') return;
  if (earlier?.definition.linkage === 'external') {
    fail(
      linked.position,
      `'${linked.name}' is defined twice; make one static, or declare it extern`,
      note(earlier.position, 'the other definition is here'),
    );
  }
  shared.set(name, linked);
}

export function chooseTop(all: Linked[], sources: SourceFile[], wanted: string | undefined): LinkedFunction {
  const start = startOf(sources[0].path);
  const functions = all.filter(isFunction).filter(({ position }) => position.file[0] !== '<');
  const listed = (some: LinkedFunction[]): string => some.map(({ name }) => name).join(', ');
  if (functions.length === 0) {
    const paths = sources.map(({ path }) => path).join(', ');
    fail(start, `no function is defined in ${paths}; write the behaviour as a C function`);
  }
  if (wanted !== undefined) {
    const named = functions.filter(({ name }) => name === wanted);
    if (named.length === 0) fail(start, `there is no function '${wanted}'; the functions are: ${listed(functions)}`);
    if (named.length > 1 && named[0].definition.linkage === 'internal') {
      fail(named[1].position, `several files have a static function '${wanted}'; rename the one that is the top`);
    }
    return named[0];
  }
  const used = usedFunctions(functions);
  const visible = functions.filter(({ definition }) => definition.linkage === 'external');
  const uncalled = visible.filter((candidate) => !used.has(candidate));
  const candidates = [uncalled, visible, functions].find((some) => some.length > 0) ?? functions;
  if (candidates.length === 1) return candidates[0];
  const stems = sources.map(({ path }) => path.replace(/^.*[/\\]|\.[^.]*$/g, ''));
  const namesakes = candidates.filter(({ name }) => stems.includes(name));
  const top = namesakes.length === 1 ? namesakes[0] : candidates.find(({ name }) => name === 'main');
  return top ?? fail(candidates[0].position, `choose the top function with --top; it could be: ${listed(candidates)}`);
}

function usedFunctions(functions: LinkedFunction[]): Set<Linked | undefined> {
  return new Set(
    functions.flatMap((user) =>
      user.definition.blocks
        .flatMap(({ instructions }) => instructions.flatMap(termsOf))
        .map((term) => (term.kind === 'global' ? user.unit.lookUp(term.name) : undefined))
        .filter((used) => used !== user),
    ),
  );
}
