// Which declaration a name stands for.
import type { Meaning, Overload } from './context.ts';

/** The packages that make numbers of plain vectors. */
export type Arithmetic = 'std_logic_unsigned' | 'std_logic_signed' | 'numeric_std_unsigned' | 'numeric_bit_unsigned';

/** A deferred constant's meaning is filled in by the package body. */
export interface Entry {
  order: number;
  meaning: Meaning;
}

export interface Scope {
  parent?: Scope;
  declared: Map<string, Entry[]>;
  /** From use clauses; any declaration in an enclosing region hides these. */
  imported: Map<string, Meaning[]>;
  arithmetic: Set<Arithmetic>;
  /** How many declarations are visible. A subprogram keeps a copy of its scope, and so never sees later ones. */
  count: number;
}

export function newScope(parent?: Scope): Scope {
  return { parent, declared: new Map(), imported: new Map(), arithmetic: new Set(parent?.arithmetic), count: 0 };
}

export function declare(scope: Scope, key: string, meaning: Meaning): void {
  scope.declared.set(key, [{ order: scope.count++, meaning }, ...(scope.declared.get(key) ?? [])]);
}

export function importName(scope: Scope, key: string, meaning: Meaning): void {
  scope.imported.set(key, [meaning, ...(scope.imported.get(key) ?? [])]);
}

export function declaredIn(scope: Scope, key: string): Meaning[] {
  return (scope.declared.get(key) ?? []).filter(({ order }) => order < scope.count).map(({ meaning }) => meaning);
}

export function lookUp(scope: Scope, key: string): Meaning | undefined {
  const declared: Meaning[] = [];
  const imported: Meaning[] = [];
  for (let region: Scope | undefined = scope; region; region = region.parent) {
    declared.push(...declaredIn(region, key));
    imported.push(...(region.imported.get(key) ?? []));
  }
  return combine([...declared, ...imported]);
}

/** The nearest meaning, or all the overloads that it does not hide. */
export function combine(meanings: Meaning[]): Meaning | undefined {
  if (meanings[0]?.kind !== 'overloads') return meanings[0];
  const overloads: Overload[] = [];
  for (const meaning of meanings) {
    if (meaning.kind !== 'overloads') break;
    overloads.push(...meaning.overloads.filter((outer) => !overloads.some((inner) => sameProfile(inner, outer))));
  }
  return { kind: 'overloads', overloads };
}

export function sameProfile(a: Overload, b: Overload): boolean {
  const [first, second] = [a, b].map((overload) => (overload.kind === 'routine' ? overload.parameters : []));
  return (
    a.result?.base === b.result?.base &&
    first.length === second.length &&
    first.every((type, i) => type.base === second[i].base)
  );
}
