// The codes of states. They are counted from the reset state, in the order of the text.
import { indexWidth } from '../../base/bits.ts';
import type { StateMachine } from '../../fsm/model.ts';

export const ENCODINGS = ['binary', 'gray', 'one-hot'] as const;
export type Encoding = (typeof ENCODINGS)[number];

export interface Codes {
  encoding: Encoding;
  width: number;
  /** For each state, its place in the count; in one-hot, that is its bit. */
  places: number[];
  values: bigint[];
}

const CODES: Record<Encoding, (place: bigint) => bigint> = {
  binary: (place) => place,
  gray: (place) => place ^ (place >> 1n),
  'one-hot': (place) => 1n << place,
};

export function encode({ states, reset }: StateMachine, encoding: Encoding): Codes {
  const first = states.findIndex(({ name }) => name === reset);
  const places = states.map((_, state) => (state - first + states.length) % states.length);
  const width = encoding === 'one-hot' ? states.length : indexWidth(states.length);
  return { encoding, width, places, values: places.map((place) => CODES[encoding](BigInt(place))) };
}
