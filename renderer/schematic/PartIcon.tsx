import type { ReactElement } from 'react';
import { CAPTION, figureOf } from '../../engine/draw/symbols.ts';
import type { Part } from '../../engine/front/dp/model.ts';
import { Marks } from './Marks.tsx';

/** A part's outline without its text, for a palette. */
export function PartIcon({ part }: { part: Part }): ReactElement {
  const { width, height, marks } = figureOf({ ...part, name: 'x' });
  const top = ['mux', 'unit', 'bus'].includes(part.kind) ? CAPTION : 0;
  return (
    <svg
      className="schematic-icon"
      width={32}
      height={24}
      viewBox={`0 ${top} ${width} ${height - top}`}
      aria-hidden="true"
    >
      <Marks marks={marks.filter((mark) => 'path' in mark)} />
    </svg>
  );
}
