// A drawn datapath as one side of a comparison has it, to look at.
import { type ReactElement, useMemo } from 'react';
import type { Version } from '../../electron/store/model.ts';
import { emptyLayout } from '../../engine/draw/layout.ts';
import { parseDatapath } from '../../engine/front/dp/parse.ts';
import { Schematic } from '../schematic/index.ts';
import { useSteady } from '../schematic/use-drawing.ts';
import { fileNamed } from '../state/store.ts';
import { selectionOf, useFocus } from './links.ts';

export function ComparedDrawing({ run: { inputs } }: { run: Version }): ReactElement {
  const { name = '', text = '', layout = emptyLayout() } = fileNamed(inputs, inputs.settings.datapath) ?? {};
  const { datapath } = useMemo(() => parseDatapath({ path: name, text }), [name, text]);
  const selection = useSteady(selectionOf(useFocus()));
  if (datapath.parts.length === 0) return <div className="empty">It has no datapath.</div>;
  return <Schematic file={name} {...{ datapath, layout, selection }} readOnly />;
}
