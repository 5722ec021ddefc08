// Which objects a piece of source may use, judged by the names in it.
import type { Storage } from './context.ts';
import { storagesOf } from './places.ts';
import { lookUp, type Scope } from './scope.ts';
import { type Expression, isKind, nodesIn } from './syntax/tree.ts';

/** The object that `a.b(c)` is a part of. */
export const rootOf = (name: Expression): Expression =>
  name.kind === 'apply' || name.kind === 'select' ? rootOf(name.prefix) : name;

/** Leaves out names that stand for no value: a field, the prefix of `'length`, and perhaps what is assigned. */
function valueParts(node: object, withTargets: boolean): unknown[] {
  if (isKind(node, 'select')) return [node.prefix];
  if (isKind(node, 'attribute')) return /event|stable/.test(node.attribute) ? [node.prefix] : [];
  if (withTargets || !isKind(node, 'assign')) return Object.values(node);
  const indexes = [...nodesIn(node.target)].flatMap((part) => (isKind(part, 'apply') ? part.operands : []));
  return [indexes, node.value];
}

/** Follows calls and wires. It may name too much, never too little. */
export function storagesUsed(scope: Scope, root: object, withTargets = true): Set<Storage> {
  const used = new Set<Storage>();
  const pending = new Map([[root, scope]]);
  for (const [tree, around] of pending) {
    for (const node of nodesIn(tree, (parent) => valueParts(parent, withTargets))) {
      const key = isKind(node, 'name') ? node.key : 'operator' in node ? `"${node.operator}"` : undefined;
      const meaning = key === undefined ? undefined : lookUp(around, key);
      for (const overload of meaning?.kind === 'overloads' ? meaning.overloads : []) {
        if (overload.kind === 'routine' && !pending.has(overload.declaration))
          pending.set(overload.declaration, overload.scope);
      }
      for (const storage of meaning?.kind === 'place' ? storagesOf(meaning.place) : []) {
        used.add(storage);
        if (storage.kind === 'wire') pending.set(storage.driver.statement, storage.driver.scope);
      }
    }
  }
  return used;
}
