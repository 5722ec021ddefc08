// Three-way merges of plain data. Each takes what an edit started from (`base`), what it made of that (`mine`) and what
// is there now (`theirs`), and gives a value with the changes of both.

/** Where both changed it, the later edit wins. */
export const mergeValue = <T>(base: T, mine: T, theirs: T): T =>
  JSON.stringify(base) === JSON.stringify(mine) ? theirs : mine;

export function mergeRecord<T>(
  ...versions: [Record<string, T>, Record<string, T>, Record<string, T>]
): Record<string, T> {
  const [base, mine, theirs] = versions.map((record) => new Map(Object.entries(record)));
  const entries = [...new Set([...mine.keys(), ...theirs.keys()])].flatMap((key): [string, T][] => {
    const value = mergeValue(base.get(key), mine.get(key), theirs.get(key));
    return value === undefined ? [] : [[key, value]];
  });
  return Object.fromEntries(entries);
}

export function mergeList(base: string[], mine: string[], theirs: string[]): string[] {
  const [inBase, inMine, inTheirs] = [base, mine, theirs].map((list) => new Set(list));
  const stays = (item: string): boolean => !inBase.has(item) || (inMine.has(item) && inTheirs.has(item));
  return [...new Set(mergeValue(base, [...mine, ...theirs], theirs))].filter(stays);
}
