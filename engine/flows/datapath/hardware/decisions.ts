// Takes the rows of a state, each under a conjunction of conditions; gives the nested tests that tell them apart.
// Rows that came from a tree of tests give a tree of that size back.

export type Decision<Leaf> =
  { kind: 'leaf'; leaf: Leaf } | { kind: 'test'; condition: string; ifTrue: Decision<Leaf>; ifFalse: Decision<Leaf> };

interface Guarded {
  when: Map<string, boolean>;
}

/** The condition that most rows ask about, and of those the first. */
function commonest(rows: Guarded[], mayTest: (condition: string) => boolean): string | undefined {
  const counts = new Map<string, number>();
  for (const condition of rows.flatMap(({ when }) => [...when.keys()].filter(mayTest))) {
    counts.set(condition, (counts.get(condition) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Each leaf is made from the rows that the conditions which may be tested leave possible. */
export function decide<Row extends Guarded, Leaf>(
  rows: Row[],
  mayTest: (condition: string) => boolean,
  leafOf: (rows: Row[]) => Leaf,
): Decision<Leaf> {
  const tested = new Set<string>();
  function split(possible: Row[]): Decision<Leaf> {
    const condition = commonest(possible, (name) => !tested.has(name) && mayTest(name));
    if (condition === undefined) return { kind: 'leaf', leaf: leafOf(possible) };
    tested.add(condition);
    const [ifTrue, ifFalse] = [true, false].map((value) =>
      split(possible.filter(({ when }) => when.get(condition) !== !value)),
    );
    tested.delete(condition);
    return { kind: 'test', condition, ifTrue, ifFalse };
  }
  return split(rows);
}

export function leafAt<Leaf>(decision: Decision<Leaf>, holds: (condition: string) => boolean): Leaf {
  let at = decision;
  while (at.kind === 'test') at = holds(at.condition) ? at.ifTrue : at.ifFalse;
  return at.leaf;
}
