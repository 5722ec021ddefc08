/** A priority queue that gives the lowest key first, and among equal keys the item pushed last. */
export class Heap<T> {
  private readonly entries: { key: number; order: number; item: T }[] = [];
  private pushed = 0;

  push(key: number, item: T): void {
    let at = this.entries.push({ key, order: this.pushed++, item }) - 1;
    while (at > 0 && this.swapIfAhead(at, (at - 1) >> 1)) at = (at - 1) >> 1;
  }

  pop(): T | undefined {
    const { entries } = this;
    const top = entries[0];
    const last = entries.pop();
    if (last === undefined || last === top) return top?.item;
    entries[0] = last;
    for (let at = 0, child = 1; child < entries.length; at = child, child = 2 * at + 1) {
      if (child + 1 < entries.length && this.isAhead(child + 1, child)) child++;
      if (!this.swapIfAhead(child, at)) break;
    }
    return top.item;
  }

  private isAhead(i: number, j: number): boolean {
    const a = this.entries[i];
    const b = this.entries[j];
    return a.key < b.key || (a.key === b.key && a.order > b.order);
  }

  private swapIfAhead(i: number, j: number): boolean {
    if (!this.isAhead(i, j)) return false;
    const entry = this.entries[i];
    this.entries[i] = this.entries[j];
    this.entries[j] = entry;
    return true;
  }
}
