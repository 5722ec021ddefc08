// The multiplexers before a unit: a case over the states, for each operand that is not always the same.
import { assign, operation, ref } from '../../../rtl/build.ts';
import type { Expression, Statement } from '../../../rtl/design.ts';
import type { Use } from '../bind/unit.ts';
import type { Node } from '../graph/node.ts';
import { placeText, type Sheet } from './sheet.ts';

/** By the operand's name. An operand that is left out does not matter. */
export type Operands = Record<string, Expression | undefined>;

export interface Wiring {
  name: string;
  uses: Use[];
  operandsFor(node: Node, use: Use): Operands;
  /** What an operand must be in the states that do not use the unit. */
  resting?: Operands;
}

const keyOf = (value: Expression): string =>
  JSON.stringify(value, (_, field) => (typeof field === 'bigint' ? field.toString() : field));

function operandsIn(sheet: Sheet, use: Use, { operandsFor }: Wiring): Operands {
  const [first, ...others] = use.nodes;
  const operands = operandsFor(first, use);
  for (const node of others) {
    const guard = node.place.guard && sheet.valueAt(use.stage, node.place.guard, use.cycle);
    for (const [name, own] of Object.entries(operandsFor(node, use))) {
      const other = operands[name];
      if (own && other && guard && keyOf(own) !== keyOf(other)) operands[name] = operation('select', guard, own, other);
      else operands[name] = own ?? other;
    }
  }
  return operands;
}

function commonest(values: Expression[]): Expression {
  const counts = new Map<string, number>();
  const countOf = values.map((value) => {
    const key = keyOf(value);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return counts.get(key) ?? 0;
  });
  return values[countOf.reduce((best, count, index) => (count > countOf[best] ? index : best), 0)];
}

/** Gives each operand that some use has, or that has a resting value. */
export function multiplex(sheet: Sheet, wiring: Wiring): Record<string, Expression> {
  const uses = wiring.uses.toSorted((a, b) => a.stage.stateAt(a.cycle) - b.stage.stateAt(b.cycle));
  const rows = uses.map((use) => ({ use, operands: operandsIn(sheet, use, wiring), body: [] as Statement[] }));
  const resting = wiring.resting ?? {};
  const defaults: Statement[] = [];
  const chosen: Record<string, Expression> = {};
  for (const name of new Set([resting, ...rows.map(({ operands }) => operands)].flatMap(Object.keys))) {
    const usual = resting[name] ?? commonest(rows.flatMap(({ operands }) => operands[name] ?? []));
    if (!usual) continue;
    const key = keyOf(usual);
    const unusual = rows.filter(({ operands: { [name]: own } }) => own && keyOf(own) !== key);
    const signal = unusual.length > 0 ? sheet.signal(`${wiring.name}_${name}`, usual.width) : undefined;
    chosen[name] = signal ? ref(signal) : usual;
    if (!signal) continue;
    defaults.push(assign(signal.name, usual));
    for (const { operands, body } of unusual) body.push(assign(signal.name, operands[name] ?? usual));
  }
  const arms = rows
    .filter(({ body }) => body.length > 0)
    .map(({ use, body }) => ({
      match: ref(sheet.stateCodes[use.stage.stateAt(use.cycle)]),
      body,
      comment: placeText(use.nodes[0].position),
    }));
  const choice: Statement = { kind: 'case', subject: ref(sheet.state), arms, otherwise: [] };
  if (arms.length > 0) sheet.module.items.push({ kind: 'combinational', body: [...defaults, choice] });
  return chosen;
}
