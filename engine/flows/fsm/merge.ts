// Takes a table and closed classes of its states, and gives the machine that has a state for each class. A state that
// stands for one keeps its transitions as they were written; one that stands for several gets new ones.
import { present } from '../../base/diagnostics.ts';
import { append } from '../../base/groups.ts';
import { EVERYWHERE, NOWHERE, type Region } from '../../fsm/bdd.ts';
import { cubeAsExpression } from '../../fsm/condition.ts';
import type { Setting, State, StateMachine, Transition, Value } from '../../fsm/model.ts';
import { effectKey } from '../../fsm/rules.ts';
import { type Part, partsOf, type Table } from '../../fsm/table.ts';
import { combined, isFree } from '../../fsm/values.ts';

export interface Classes {
  /** The states whose demands each class must meet. */
  members: number[][];
  /** A class that can stand for all of these states. */
  classFor(states: number[]): number;
}

interface Merged {
  state: State;
  transitions: Transition[];
}

export function mergedMachine(table: Table, classes: Classes): StateMachine {
  const names = classNames(table.machine, classes.members);
  const merged = classes.members.map((members, at) =>
    members.length === 1 ? copied(table, classes, names, at) : rebuilt(table, classes, names, at),
  );
  return {
    ...table.machine,
    states: merged.map(({ state }) => state),
    transitions: merged.flatMap(({ transitions }) => transitions),
    reset: names[classes.classFor([table.rules.reset])],
  };
}

/** Each is named after a member that no earlier class is named after. */
function classNames({ states }: StateMachine, classes: number[][]): string[] {
  const [taken, originals] = [new Set<string>(), new Set(states.map(({ name }) => name))];
  return classes.map((members) => {
    const names = members.map((member) => states[member].name);
    let name = names.find((each) => !taken.has(each));
    for (let count = 2; name === undefined; count++)
      if (!taken.has(`${names[0]}_${count}`) && !originals.has(`${names[0]}_${count}`)) name = `${names[0]}_${count}`;
    taken.add(name);
    return name;
  });
}

function copied({ machine, states }: Table, { members, classFor }: Classes, names: string[], at: number): Merged {
  const [member] = members[at];
  const transitions = states[member].rows
    .filter(({ region }) => region !== NOWHERE)
    .map(({ transition, next }) => ({
      ...machine.transitions[transition],
      from: names[at],
      to: next === null ? null : names[classFor([next])],
    }));
  return { state: { ...machine.states[member], name: names[at] }, transitions };
}

interface Cell {
  region: Region;
  nexts: number[];
  values: Value[];
}

/** Parts the inputs so that within a cell each member does one thing. */
function cellsOf({ machine, bdd, states }: Table, members: number[]): Cell[] {
  let cells: Cell[] = [
    { region: EVERYWHERE, nexts: [], values: machine.outputs.map(({ width }) => '-'.repeat(width)) },
  ];
  for (const part of members.flatMap((member) => partsOf(states[member]))) {
    bdd.spend(cells.length);
    const finer = cells.flatMap((cell): Cell[] => {
      const region = bdd.and(cell.region, part.region);
      if (region === NOWHERE) return [cell];
      const nexts =
        part.next === null || cell.nexts.includes(part.next)
          ? cell.nexts
          : [...cell.nexts, part.next].sort((a, b) => a - b);
      const values = cell.values.map((value, at) => present(combined(value, part.values[at]), 'a common value'));
      return [
        { region, nexts, values },
        { ...cell, region: bdd.without(cell.region, part.region) },
      ];
    });
    cells = united(finer, ({ nexts, values }) => `${nexts} ${values}`, bdd);
  }
  return cells;
}

/** One for each key, with the regions of all that have it. */
export function united<T extends { region: Region }>(things: T[], keyOf: (thing: T) => string, bdd: Table['bdd']): T[] {
  const groups = new Map<string, T[]>();
  for (const thing of things) if (thing.region !== NOWHERE) append(groups, keyOf(thing), thing);
  return [...groups.values()].map((group) => ({ ...group[0], region: bdd.union(group.map(({ region }) => region)) }));
}

function rebuilt(table: Table, { members, classFor }: Classes, names: string[], at: number): Merged {
  const { machine, bdd } = table;
  const { inputs, outputs } = machine;
  const { position } = machine.states[members[at][0]];
  const cells = cellsOf(table, members[at]).map(
    ({ nexts, ...cell }): Part => ({ ...cell, next: nexts.length > 0 ? classFor(nexts) : null }),
  );
  const parts = united(cells, effectKey, bdd);
  const defaults = outputs.map((output) => output.default);
  const moore = parts[0].values.map((value, output) =>
    parts.every(({ values }) => values[output] === value) ? value : defaults[output],
  );
  const settings = (values: Value[], usual: Value[]): Setting[] =>
    values.flatMap((value, output) => (value === usual[output] ? [] : [{ output: outputs[output].name, value }]));
  const goesUnsaid = ({ next, values }: Part): boolean =>
    next === null && machine.uncovered === 'free' && settings(values, moore).length === 0;
  const transitions = parts
    .filter((part) => !goesUnsaid(part))
    .flatMap(({ region, next, values }) => {
      const cubes = bdd.cubes(region);
      const conditions =
        inputs.length === 1 && inputs[0].width > 1
          ? cubes.map((cube) => (isFree(cube) ? '' : cube))
          : [cubes.map((cube) => cubeAsExpression(cube, inputs)).join(' | ')];
      const to = next === null ? null : names[next];
      return conditions.map((condition) => ({
        from: names[at],
        condition,
        to,
        outputs: settings(values, moore),
        tags: [],
        position,
      }));
    });
  return { state: { name: names[at], position, outputs: settings(moore, defaults), tags: [] }, transitions };
}
