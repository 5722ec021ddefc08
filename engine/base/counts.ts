// Lists such as `mul=2,alu=1`, as the command line takes them.

export type Counts<Name extends string> = Partial<Record<Name, number>>;

/** Gives the counts, which may be 0, or a sentence on what is wrong. Spaces and letter case do not matter. */
export function parseCounts<Name extends string>(text: string, allowedNames: readonly Name[]): Counts<Name> | string {
  const counts: Counts<Name> = {};
  for (const item of text.split(',').map((part) => part.trim())) {
    const parts = item.split('=').map((part) => part.trim());
    if (parts.length !== 2 || parts[0] === '')
      return `Write name=number, with commas between, as in ${allowedNames[0]}=2${item ? `; '${item}' is not that` : ''}.`;
    const [word, digits] = parts;
    const name = allowedNames.find((allowed) => allowed.toLowerCase() === word.toLowerCase());
    if (name === undefined) return `'${word}' is not one of ${allowedNames.join(', ')}.`;
    if (counts[name] !== undefined) return `'${name}' is given twice.`;
    if (!/^\d{1,9}$/.test(digits)) return `'${name}' needs a whole number of at most nine digits, not '${digits}'.`;
    counts[name] = Number(digits);
  }
  return counts;
}
