// Generated names, which give way to the designer's.

/** Gives the wanted name, or if that is taken, the name with a number after it. */
export type FreshName = (wanted: string) => string;

/** Letter case tells no names apart, since in VHDL it does not. */
export function nameSupply(reserved: string[]): FreshName {
  const taken = new Set(reserved.map((name) => name.toLowerCase()));
  const counts = new Map<string, number>();
  return (wanted) => {
    let name = wanted;
    while (taken.has(name.toLowerCase())) {
      const count = (counts.get(wanted) ?? 1) + 1;
      counts.set(wanted, count);
      name = `${wanted}_${count}`;
    }
    taken.add(name.toLowerCase());
    return name;
  };
}
