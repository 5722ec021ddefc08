// The order in which rewritten forms of a behaviour are tried when it does not fit as written. Mild changes are combined,
// building on whichever variant has come nearest; those that cost many states are a last resort.
import type { DatapathOptions } from './options.ts';
import type { Variant } from './prepare/prepare.ts';

const ROOMY = { operations: 24, inStatement: 32 };
const BY_STATEMENT = { operations: 1, inStatement: 32 };
const BY_OPERATION = { operations: 1, inStatement: 1 };

type Change = Partial<Variant>;

const CHANGES: Record<DatapathOptions['method'], { plain: Variant; mild: Change[]; drastic: Change[] }> = {
  default: {
    plain: { pieces: ROOMY },
    mild: [
      { loops: true },
      { dissolved: 'wires' },
      { narrowed: true },
      { recounted: true },
      { loose: true },
      { branching: true },
      { namedFlags: true },
      { dissolved: 'tails' },
      { packed: true },
      { pieces: BY_STATEMENT, literal: true },
    ],
    drastic: [{ unrolled: 'unnamed' }, { unrolled: 'all' }, { unrolled: 'all', scalars: true }],
  },
  dcs: {
    plain: { pieces: BY_STATEMENT },
    mild: [{ literal: true }, { narrowed: true }, { recounted: true }, { loose: true }, { pieces: BY_OPERATION }],
    drastic: [],
  },
};

const MOST_MILD_TRIES = 24;

/** How far a variant is from fitting: 0 if it does. Nothing if it comes to the same as one tried before. */
export type Trial = (variant: Variant) => number | undefined;

/** Tries variants until one fits. Gives that one, or else the mild one that came nearest. */
export function searchVariants(method: DatapathOptions['method'], trial: Trial): Variant {
  const { plain, mild, drastic } = CHANGES[method];
  const start = { variant: plain, distance: trial(plain) ?? Infinity };
  const tried = [start];
  const open = [start];
  const nearest = (): Variant => tried.reduce((best, other) => (other.distance < best.distance ? other : best)).variant;
  if (start.distance === 0) return plain;
  while (tried.length < MOST_MILD_TRIES) {
    const from = open.sort((a, b) => a.distance - b.distance).shift();
    if (!from) break;
    for (const change of mild.filter((candidate) => !includes(from.variant, candidate))) {
      const variant = { ...from.variant, ...change };
      const distance = trial(variant);
      if (distance === 0) return variant;
      if (distance === undefined) continue;
      tried.push({ variant, distance });
      open.push({ variant, distance });
    }
  }
  const bases: Variant[] = [
    nearest(),
    plain,
    { ...plain, dissolved: 'wires' },
    { ...plain, loops: true, loose: true, branching: true },
  ];
  const resorts = drastic.flatMap((change) => bases.map((base) => ({ ...base, ...change })));
  return resorts.find((variant) => trial(variant) === 0) ?? nearest();
}

function includes(variant: Variant, change: Change): boolean {
  return Object.entries(change).every(([key, value]) => variant[key as keyof Variant] === value);
}
