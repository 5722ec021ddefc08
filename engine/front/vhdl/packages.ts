// Packages and use clauses. All of the user's sources form one library, under whatever name it is asked for.
import { fail } from '../../base/diagnostics.ts';
import type { Context } from './context.ts';
import { declareAll } from './declarations.ts';
import { meaningOf } from './names.ts';
import { type Arithmetic, combine, declaredIn, importName, lookUp, newScope, type Scope } from './scope.ts';
import { outermostScope, standardPackage } from './standard.ts';
import type { Expression, Name } from './syntax/tree.ts';

export function packageScope(context: Context, library: string, name: Name): Scope {
  const { pass } = context;
  if (library === 'ieee' || library === 'std') {
    return (
      standardPackage(name.key) ?? fail(name.position, `${library}.${name.text} is not supported: use numeric_std`)
    );
  }
  const known = pass.packages.get(name.key);
  if (known === 'open') fail(name.position, `the package ${name.text} uses itself`);
  if (known) return known;
  const [head, body] = (['package', 'package body'] as const).map((kind) =>
    pass.units.findLast((unit) => unit.kind === kind && unit.name.key === name.key),
  );
  if (!head) fail(name.position, `there is no package ${name.text}: give the file that holds it as a source too`);
  pass.packages.set(name.key, 'open');
  const scope = newScope(outermostScope());
  importName(scope, name.key, { kind: 'package', scope });
  declareAll({ ...context, scope }, [...head.context, ...head.declarations], 'package');
  pass.packages.set(name.key, scope);
  if (body) declareAll({ ...context, scope: newScope(scope) }, [...body.context, ...body.declarations], 'package');
  return scope;
}

export function useClause(context: Context, path: Expression): void {
  const { scope } = context;
  if (path.kind !== 'select') fail(path.position, 'expected a name such as ieee.numeric_std.all');
  const { prefix, field } = path;
  const library = prefix.kind === 'select' ? prefix.prefix : prefix;
  if (library.kind === 'name' && !lookUp(scope, library.key))
    importName(scope, library.key, { kind: 'library', name: 'work' });
  const outer = meaningOf(context, prefix);
  if (outer.kind === 'library') {
    const units = context.pass.units.filter(
      (unit) => unit.kind === 'package' && context.pass.packages.get(unit.name.key) !== 'open',
    );
    for (const name of field.key === 'all' ? units.map((unit) => unit.name) : [field]) {
      importName(scope, name.key, { kind: 'package', scope: packageScope(context, outer.name, name) });
    }
    return;
  }
  if (outer.kind !== 'package') fail(prefix.position, 'expected a package');
  if (prefix.kind === 'select' && /^(std_logic|numeric_std|numeric_bit)_(un)?signed$/.test(prefix.field.key)) {
    scope.arithmetic.add(prefix.field.key as Arithmetic);
  }
  for (const key of field.key === 'all' ? outer.scope.declared.keys() : [field.key]) {
    const meaning = combine(declaredIn(outer.scope, key));
    if (meaning) importName(scope, key, meaning);
  }
}
