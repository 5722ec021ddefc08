import type { ReactElement } from 'react';
import { FONT_SIZES, type Mark } from '../../engine/draw/marks.ts';
import './schematic.css';

function markElement(mark: Mark, key: number): ReactElement {
  const className = `schematic-${mark.role}`;
  if ('path' in mark) return <path key={key} className={className} d={mark.path} />;
  return (
    <text
      key={key}
      className={className}
      x={mark.x}
      y={mark.y}
      fontSize={FONT_SIZES[mark.role]}
      textAnchor={mark.anchor}
    >
      {mark.text}
    </text>
  );
}

export const Marks = ({ marks }: { marks: Mark[] }): ReactElement => <>{marks.map(markElement)}</>;
