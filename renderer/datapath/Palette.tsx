import type { ReactElement } from 'react';
import { PART_DRAG_TYPE, PartIcon } from '../schematic/index.ts';
import type { Template } from './templates.ts';

export function Palette({ templates, onAdd }: { templates: Template[]; onAdd(id: string): void }): ReactElement {
  return (
    <div className="dp-palette" role="toolbar" aria-label="Palette" aria-orientation="vertical">
      {templates.map(({ id, title, caption, part }) => (
        <button
          key={id}
          type="button"
          draggable
          aria-label={`Add ${id}`}
          title={`${title}: drag it onto the drawing, or click`}
          onClick={() => onAdd(id)}
          onDragStart={({ dataTransfer }) => {
            dataTransfer.setData(PART_DRAG_TYPE, id);
            dataTransfer.effectAllowed = 'copy';
          }}
        >
          <PartIcon part={part} />
          <span>{caption}</span>
        </button>
      ))}
    </div>
  );
}
