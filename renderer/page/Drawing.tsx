// A datapath file's schematic, linked to the other views if the result was made for it.
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactElement, useMemo, useRef, useState } from 'react';
import type { ProjectFile } from '../../electron/store/model.ts';
import { emptyLayout } from '../../engine/draw/layout.ts';
import { designOf, parsedText } from '../datapath/design.ts';
import { useOverlays } from '../datapath/overlays.ts';
import { ZOOM_STEP } from '../datapath/Toolbar.tsx';
import { selectionOf } from '../results/links.ts';
import { focusOfTarget, useGoToTarget, useSelectedTarget } from '../review/selection.ts';
import { Schematic, type SchematicHandle, type Selection } from '../schematic/index.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { type Focus, setFocus, useWorkbench } from '../state/store.ts';

export function Drawing({ file: { name: file, text, layout = emptyLayout() } }: { file: ProjectFile }): ReactElement {
  const design = useMemo(() => designOf(parsedText(text, file)), [text, file]);
  const [frame, view] = [useRef<HTMLDivElement>(null), useRef<SchematicHandle>(null)];
  const isLinked = useWorkbench(({ project }) => project?.settings.datapath === file);
  const shared = useWorkbench(({ focus }) => focus);
  const [own, setOwn] = useState<Focus>();
  const [focus, set] = isLinked ? [shared, setFocus] : [own, setOwn];
  const selection = useMemo(() => selectionOf(focus), [focus]);
  const select = ({ parts: [name], wires: [wire] }: Selection): void =>
    set(name ? { kind: 'part', name } : wire ? { kind: 'wire', text: wire } : undefined);
  useSelectedTarget(frame, () => (focus?.kind === 'part' || focus?.kind === 'wire' ? { ...focus, file } : undefined));
  useGoToTarget(file, (target) => set(focusOfTarget(target)));
  return (
    <div ref={frame} className="page-drawing">
      <Schematic
        ref={view}
        datapath={design.datapath}
        {...{ file, layout, selection }}
        {...useOverlays({ file, design })}
        onSelect={select}
        readOnly
      />
      <div className="graph-zoom">
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => view.current?.zoomBy(ZOOM_STEP)} />
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => view.current?.zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Fit the schematic" onClick={() => view.current?.fit()} />
      </div>
    </div>
  );
}
