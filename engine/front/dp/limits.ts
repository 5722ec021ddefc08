// The bounds on a datapath, all far above real use.

export const MOST_CHARACTERS = 4_000_000;
export const MOST_PARTS = 20_000;
/** The pins of all the parts, and the pieces of all the wires. */
export const MOST_CONNECTIONS = 500_000;
export const MOST_MODULE_PINS = 256;
export const MOST_NESTING = 200;
/** Past this many errors the rest would be noise, as for a file of another kind. */
export const MOST_ERRORS = 100;

const RANGES = {
  width: [1, 4096],
  depth: [1, 1 << 20],
  'number of read ports': [1, 64],
  'number of inputs': [1, 1024],
  'control value': [0, 4095],
  'bit number': [0, 4095],
} satisfies Record<string, [number, number]>;

export type Quantity = keyof typeof RANGES;

export const MOST_WIDTH = RANGES.width[1];

export function rangeProblem(quantity: Quantity, value: number | bigint): string | undefined {
  const [least, most] = RANGES[quantity];
  if (Number.isInteger(Number(value)) && value >= least && value <= most) return undefined;
  return `the ${quantity} must be from ${least} to ${most}, not ${value}`;
}
