// The open project's comments, placed in what the workbench shows.
import { type ReactNode, useEffect, useMemo, useRef } from 'react';
import { placeComments } from '../../engine/review/anchors.ts';
import type { PlacedComment } from '../../engine/review/model.ts';
import { useSteady } from '../schematic/use-drawing.ts';
import { useWorkbench } from '../state/store.ts';
import { openMarker } from './actions.tsx';
import { Annotated, markersOf } from './annotations.ts';
import { watchPanes } from './selection.ts';

/** The store moves the anchors, so while edits are on their way there, the last texts that it answered for count. */
export function usePlaced(): PlacedComment[] {
  const run = useWorkbench(({ shownRun }) => shownRun);
  const settled = useRef(useWorkbench.getState().project);
  const project = useWorkbench(({ project: now, unsaved }) => (unsaved === 0 ? now : settled.current));
  settled.current = project;
  return useSteady(
    useMemo(() => placeComments(project?.comments ?? [], { files: project?.files ?? [], run }), [project, run]),
  );
}

/** Gives the views within it their markers. */
export function WithComments({ children }: { children: ReactNode }): ReactNode {
  const placed = usePlaced();
  useEffect(watchPanes, []);
  const annotations = useMemo(() => ({ markers: markersOf(placed), onOpen: openMarker }), [placed]);
  return <Annotated value={annotations}>{children}</Annotated>;
}
