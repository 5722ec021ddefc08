// Finds parts and pins by name, in constant time.
import type { Part, Pin } from './model.ts';
import { pinsOf } from './parts.ts';

export interface IndexedPart {
  part: Part;
  /** Widths by pin name. */
  inputs: Map<string, number>;
  outputs: Map<string, number>;
}

export type PartIndex = Map<string, IndexedPart>;

/** Of two parts with one name, the first counts. */
export function indexParts(parts: Part[]): PartIndex {
  const index: PartIndex = new Map();
  for (const part of parts) {
    if (index.has(part.name)) continue;
    const pins = pinsOf(part);
    const [inputs, outputs] = [pins.inputs, pins.outputs].map((side) => new Map(side.map((p) => [p.name, p.width])));
    index.set(part.name, { part, inputs, outputs });
  }
  return index;
}

export function pinWidth(index: PartIndex, { part, pin }: Pin, side: 'inputs' | 'outputs'): number | undefined {
  return index.get(part)?.[side].get(pin);
}
