// Finds the combinational loops of a datapath, in time linear in its wires. A part counts as joining each of its inputs
// to each of its outputs, so a loop that no setting of the controls would close is found too: lint tools refuse it.
import type { Part, Wire } from './model.ts';
import type { PartIndex } from './pins.ts';

export interface Loop {
  /** In the order in which a value would go round. */
  parts: string[];
  /** From the last part back to the first. */
  closing: Wire;
}

const COMBINATIONAL: readonly Part['kind'][] = ['mux', 'bus', 'unit', 'part'];

/** No two of the loops share a part. */
export function findLoops(index: PartIndex, wires: Wire[]): Loop[] {
  const leaving = new Map<string, Wire[]>();
  for (const [name, { part }] of index) if (COMBINATIONAL.includes(part.kind)) leaving.set(name, []);
  for (const wire of wires) {
    if (!leaving.has(wire.sink.part)) continue;
    for (const piece of wire.source) if (piece.kind === 'pin') leaving.get(piece.pin.part)?.push(wire);
  }
  const loops: Loop[] = [];
  const finished = new Set<string>();
  const depths = new Map<string, number>();
  for (const root of leaving.keys()) {
    const path = [root];
    depths.set(root, 0);
    while (path.length > 0) {
      const wire = finished.has(path[path.length - 1]) ? undefined : leaving.get(path[path.length - 1])?.pop();
      if (wire && finished.has(wire.sink.part)) continue;
      const depth = wire ? depths.get(wire.sink.part) : path.length - 1;
      if (wire && depth === undefined) {
        depths.set(wire.sink.part, path.push(wire.sink.part) - 1);
        continue;
      }
      const parts = path.splice(depth ?? 0);
      for (const part of parts) finished.add(part);
      if (wire) loops.push({ parts, closing: wire });
    }
  }
  return loops;
}
