// A task's goals as actions on a datapath, once each variable and array has its place.
import { type Position, present } from '../../../base/diagnostics.ts';
import type { Variable } from '../../../ir/program.ts';
import { type Cell, Contents, type Holding } from '../route/contents.ts';
import type { ArrayPlace, Derivations } from '../route/derivations.ts';
import type { Bank } from '../route/network.ts';
import type { Word } from '../values/words.ts';
import type { Action } from './actions.ts';
import type { Task } from './tasks.ts';

/** Where things are between tasks. */
export interface Layout {
  homes: ReadonlyMap<Variable, Cell>;
  arrays: ReadonlyMap<string, ArrayPlace>;
  /** Whether a variable fills a wider home, extended; if not, the bits above it are anything. */
  extended: boolean;
  /** The one-bit outputs that are simply a register of their own. */
  latches: ReadonlyMap<string, Bank>;
}

export type Fill = Extract<Action, { kind: 'fill' }> & { cell: number };
export type Show = Extract<Action, { kind: 'show' }>;

export interface Agenda {
  contents: Contents;
  /** Assignments and stores, in source order. */
  work: Action[];
  /** What each live variable's home must hold at the end. */
  finals: Fill[];
  /** These are shown together, in one cycle. */
  shows: Show[];
}

export const holdingOf = ({ cell, bank, pattern }: Fill): Holding => ({ id: cell, bank, pattern });

/** With `everyAssignment`, each assignment to a variable that has a home is done, not only the last to a live one. */
export function agendaOf(task: Task, layout: Layout, derivations: Derivations, everyAssignment: boolean): Agenda {
  const { values, goals } = task;
  const fillOf = (variable: Variable, word: Word, position: Position): Fill => {
    const { id, bank } = present(layout.homes.get(variable), `the home of ${variable.name}`);
    const pattern = values.low(word, layout.extended ? bank.width : Math.min(bank.width, variable.width));
    return { kind: 'fill', pattern, bank, cell: id, name: variable.sourceName, position };
  };
  const lastSets = new Map(goals.flatMap((goal) => (goal.kind === 'set' ? [[goal.variable, goal]] : [])));
  const finals = new Map<Variable, Fill>();
  for (const [variable, word] of task.after) {
    if (layout.homes.has(variable))
      finals.set(variable, fillOf(variable, word, lastSets.get(variable)?.position ?? task.position));
  }
  const work: Action[] = [];
  const shows = new Map<string, Show>();
  for (const goal of goals) {
    const { word, position } = goal;
    if (goal.kind === 'write') {
      shows.set(goal.port.name, {
        kind: 'show',
        port: goal.port.name,
        pattern: values.low(word, goal.port.width),
        position,
      });
    } else if (goal.kind === 'store') {
      const place = present(layout.arrays.get(goal.memory), `the place of ${goal.memory}`);
      work.push({
        kind: 'store',
        memory: goal.memory,
        place,
        index: goal.index,
        pattern: values.low(word, place.length),
        position,
      });
    } else {
      const final = lastSets.get(goal.variable) === goal ? finals.get(goal.variable) : undefined;
      if (final) work.push(final);
      else if (everyAssignment && layout.homes.has(goal.variable)) work.push(fillOf(goal.variable, word, position));
    }
  }
  const holdings = [...task.before].map(([variable, word]) => holdingOf(fillOf(variable, word, task.position)));
  return {
    contents: new Contents(derivations, holdings, new Map(), true),
    work,
    finals: [...finals.values()],
    shows: [...shows.values()],
  };
}
