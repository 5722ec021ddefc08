// What lowering has learnt about the program's objects. Lowering starts from the best case (every object split by its
// type, every pointer variable fixed) and runs again whenever it finds that something it relied on was too hopeful.
// Facts only ever weaken, so this ends, and the last round is right on every path.
import { type Cell, type CObject, finerGrain, isOverlaid, layOut, type Part } from './objects.ts';
import type { Refused } from './values.ts';

/** What covers every pointer that is ever stored in a cell. */
export interface Target {
  part?: Part;
  /** The one index that they all have; such a cell needs no storage. */
  fixed?: bigint;
  nullable: boolean;
  /** Set once the cell is given pointers into two objects; what is loaded from it then cannot be built. */
  conflict?: Refused;
}

const FACTS = ['part', 'fixed', 'nullable', 'conflict'] as const;

export class Plan {
  private readonly roots = new Map<unknown, Part>();
  private readonly targets = new Map<Cell, Target>();
  private readonly relied = new Set<Cell>();
  private readonly misfits = new Set<CObject>();
  private weakened = false;

  /** Whether this round's result must be thrown away. */
  get stale(): boolean {
    return this.weakened || this.misfits.size > 0;
  }

  /** The object with this key, which is the same in every round. */
  root(key: unknown, make: () => CObject): Part {
    const known = this.roots.get(key);
    if (known) return known;
    const object = make();
    if (isOverlaid(object.shape)) object.grain = finerGrain(object);
    const root = layOut(object);
    this.roots.set(key, root);
    return root;
  }

  /** Asks for the object to be kept as plain words, or as narrower ones. */
  refine(object: CObject): void {
    if (object.grain === 1) throw new Error(`${object.name} does not fit even as bytes`);
    this.misfits.add(object);
  }

  target(cell: Cell): Target | undefined {
    this.relied.add(cell);
    return this.targets.get(cell);
  }

  /** `merge` gives the target that covers both the cell's old one and a new pointer. */
  widen(cell: Cell, merge: (old: Target | undefined) => Target): void {
    const old = this.targets.get(cell);
    if (old?.conflict) return;
    const target = merge(old);
    if (old && FACTS.every((fact) => old[fact] === target[fact])) return;
    this.targets.set(cell, target);
    this.weakened ||= this.relied.has(cell);
  }

  nextRound(): void {
    for (const [key, { object }] of this.roots) {
      if (!this.misfits.has(object)) continue;
      object.grain = finerGrain(object);
      this.roots.set(key, layOut(object));
      this.targets.clear();
    }
    this.misfits.clear();
    this.relied.clear();
    this.weakened = false;
  }
}
