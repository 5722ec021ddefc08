import { RangeSet, type RangeValue, StateEffect, StateField } from '@codemirror/state';

/** Marks that are set from outside, and follow the typing in between. */
export function markField<T extends RangeValue>(): {
  field: StateField<RangeSet<T>>;
  set: (marks: RangeSet<T>) => StateEffect<RangeSet<T>>;
} {
  const effect = StateEffect.define<RangeSet<T>>();
  const field = StateField.define<RangeSet<T>>({
    create: () => RangeSet.empty,
    update: (marks, { effects, changes }) => effects.find((one) => one.is(effect))?.value ?? marks.map(changes),
  });
  return { field, set: (marks) => effect.of(marks) };
}
