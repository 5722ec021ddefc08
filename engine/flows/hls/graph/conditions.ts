// One-bit conditions, and the choice among values that exclusive conditions make.
import { present } from '../../../base/diagnostics.ts';
import { Heap } from '../../../base/heap.ts';
import { isOperation, type Node, type Place } from './node.ts';
import type { Nodes } from './nodes.ts';

const isCase = (node: Node): boolean => isOperation(node, 'eq') && node.inputs[1].kind === 'constant';

/** Whether `test` holds whenever `found` does, since it rules out another case of the same switch. */
function isOtherCase(test: Node, found: Node): boolean {
  const [other] = test.inputs;
  return isOperation(test, 'not') && isCase(other) && other !== found && other.inputs[0] === found.inputs[0];
}

/** Both hold. The cases of a switch do not wait for each other. */
export function both(nodes: Nodes, earlier: Node, last: Node): Node {
  let rest = earlier;
  if (isCase(last)) {
    while (isOperation(rest, 'and') && isOtherCase(rest.inputs[1], last)) rest = rest.inputs[0];
    if (isOtherCase(rest, last)) return last;
  }
  return nodes.operation('and', rest, last);
}

/** Tells whether a run that came to a place comes to one that it dominates, without the conditions before the first. */
export function conditionsFrom(nodes: Nodes, dominator: Place): (place: Place) => Node {
  const known = new Map([[dominator, nodes.constant(1, 1)]]);
  return (place) => {
    const way: Place[] = [];
    let at = place;
    for (; !known.has(at); at = present(at.dominator, 'a dominator')) way.push(at);
    let condition = present(known.get(at), 'a condition');
    for (const step of way.reverse()) {
      condition = both(nodes, condition, present(step.condition, 'a condition'));
      known.set(step, condition);
    }
    return condition;
  };
}

/** Joins the two earliest, again and again, so that what comes late passes few gates. */
function joinEarliest<T>(items: T[], readyOf: (item: T) => number, join: (a: T, b: T) => T): T {
  const heap = new Heap<T>();
  for (const item of items) heap.push(readyOf(item), item);
  for (;;) {
    const first = present(heap.pop(), 'something to join');
    const second = heap.pop();
    if (second === undefined) return first;
    const joined = join(first, second);
    heap.push(readyOf(joined), joined);
  }
}

export function anyOf(nodes: Nodes, conditions: Node[]): Node {
  return joinEarliest(
    conditions,
    ({ ready }) => ready,
    (a, b) => nodes.operation('or', a, b),
  );
}

/** The value whose condition holds. Exactly one does. */
export function choice(nodes: Nodes, options: Map<Node, Node[]>): Node {
  const cases = [...options].map(([value, conditions]) => ({ value, condition: anyOf(nodes, conditions) }));
  return joinEarliest(
    cases,
    ({ value, condition }) => Math.max(value.ready, condition.ready),
    (a, b) => {
      const [first, second] = a.condition.ready <= b.condition.ready ? [a, b] : [b, a];
      const value = nodes.operation('select', first.condition, first.value, second.value);
      return { value, condition: nodes.operation('or', a.condition, b.condition) };
    },
  ).value;
}
