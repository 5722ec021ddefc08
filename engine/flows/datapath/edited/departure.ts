// Takes the cycles of an edited controller and of the synthesized one on the same inputs; gives the first place where
// they part. They are compared whenever the edited one enters a state that synthesis made, so a state that the user
// put in is no departure in itself.
import type { StateTable } from '../state-table.ts';
import type { Cycle } from './watch.ts';

export interface Course {
  cycles: Cycle[];
  initial: StateTable['initial'];
  /** For each state, the name that synthesis gave it, if it made it. */
  origins: (string | undefined)[];
  names: string[];
}

/** What each register and word holds. */
class Storage {
  private readonly values = new Map<string, bigint>();

  constructor({ initial }: Course) {
    for (const { part, word, value } of initial) {
      this.values.set(`${part}[${word}]`, value);
      if (word === 0) this.values.set(part, value);
    }
  }

  get(name: string): bigint {
    return this.values.get(name) ?? 0n;
  }

  write({ writes }: Cycle): void {
    for (const [name, value] of writes) this.values.set(name, value);
  }
}

export function departureOf(edited: Course, original: Course): { at: Cycle; message: string } | undefined {
  const [ours, theirs] = [new Storage(edited), new Storage(original)];
  const nameNow = (origin?: string): string | undefined => edited.names[edited.origins.indexOf(origin)] ?? origin;
  let first = 0;
  for (const [visit, twin] of original.cycles.entries()) {
    let end = first + 1;
    while (end < edited.cycles.length && edited.origins[edited.cycles[end].state] === undefined) end++;
    const [stretch, next, twinNext] = [edited.cycles.slice(first, end), edited.cycles[end], original.cycles[visit + 1]];
    if (!next || !twinNext || edited.origins[stretch[0].state] !== original.origins[twin.state]) return undefined;
    for (const cycle of stretch) ours.write(cycle);
    theirs.write(twin);
    const written = [...stretch, twin].flatMap(({ writes }) => writes.map(([name]) => name));
    const name = written.find((each) => ours.get(each) !== theirs.get(each));
    if (name !== undefined) {
      const at = stretch.findLast(({ writes }) => writes.some(([each]) => each === name));
      const [value, wanted] = [ours.get(name), theirs.get(name)];
      if (at) return { at, message: `${name} becomes ${value} instead of ${wanted}` };
      return { at: stretch[0], message: `${name} stays ${value} instead of becoming ${wanted}` };
    }
    const wanted = original.origins[twinNext.state];
    if (edited.origins[next.state] !== wanted) {
      const message = `it goes to ${edited.names[next.state]} instead of ${nameNow(wanted)}`;
      return { at: stretch[stretch.length - 1], message };
    }
    // From here the two would be given their next inputs at different points.
    if (next.run !== twinNext.run) return undefined;
    first = end;
  }
  return undefined;
}
