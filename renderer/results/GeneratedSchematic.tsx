// The datapath that full synthesis made, to look at. Of a large one, it draws what goes with the user's choice.
import { Crosshair, Download, Maximize, Pencil, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { present } from '../../engine/base/diagnostics.ts';
import { counted } from '../../engine/base/wording.ts';
import { drawable, type Generated, isDrawable, partsOnWire } from '../../engine/draw/generated.ts';
import { emptyLayout } from '../../engine/draw/layout.ts';
import { ZOOM_STEP } from '../datapath/Toolbar.tsx';
import { Schematic, type SchematicHandle, type Selection } from '../schematic/index.ts';
import { useSteady } from '../schematic/use-drawing.ts';
import { download } from '../shell/download.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { useValues } from '../simulation/stepping.ts';
import { edit } from '../state/edits.ts';
import { type Focus, reveal, useWorkbench } from '../state/store.ts';
import { adopting, generatedOf, wiresAbout } from './generated.ts';
import { type Links, selectionOf, useIsCompared, useLinks } from './links.ts';
import './generated.css';

function EditButton({ run }: { run: Run }): ReactElement | undefined {
  const project = useWorkbench((state) => (state.isReadOnly ? undefined : state.project));
  if (!project) return undefined;
  const offer = adopting(project, run);
  const reason = 'reason' in offer ? `It cannot be edited: ${offer.reason}.` : undefined;
  const adopt = (): void => {
    if ('reason' in offer) return;
    edit(`Edit the datapath as ${offer.name}`, offer.changes);
    reveal({ kind: 'file', name: offer.name, as: 'drawing' });
  };
  return (
    <>
      <span className="generated-reason" title={reason}>
        {reason}
      </span>
      <button
        type="button"
        className="button"
        disabled={reason !== undefined}
        title={reason ?? 'Add it to the project as a drawing, and build the controller for that from now on'}
        onClick={adopt}
      >
        <Pencil size={15} /> Edit this datapath
      </button>
    </>
  );
}

function focusText(focus: Focus): string {
  if (focus.kind === 'state') return `that ${focus.state} uses`;
  if (focus.kind === 'line') return `that line ${focus.line} uses`;
  return `next to ${focus.kind === 'part' ? focus.name : focus.text}`;
}

/** Choosing something that is in sight leaves the drawing as it is. */
function useExcerpt(
  generated: Generated,
  { focus, lit }: Links,
  isWhole: boolean,
): { wires: string[]; caption: string } {
  const [excerpt, setExcerpt] = useState({ of: generated, wires: [] as string[], caption: '' });
  useEffect(() => {
    if (isWhole || !focus) return;
    const { wires, isCut } = wiresAbout(generated, focus, lit);
    const caption = `These are ${isCut ? 'the first of ' : ''}the parts ${focusText(focus)}.`;
    setExcerpt((shown) => {
      const isInSight =
        (focus.kind === 'part' && shown.wires.flatMap(partsOnWire).includes(focus.name)) ||
        (focus.kind === 'wire' && shown.wires.includes(focus.text));
      return isInSight && shown.of === generated ? shown : { of: generated, wires, caption };
    });
  }, [generated, focus, lit, isWhole]);
  return excerpt.of === generated ? excerpt : { wires: [], caption: '' };
}

export function GeneratedSchematic({ run }: { run: Run }): ReactElement {
  const generated = present(generatedOf(run), "the run's schematic");
  const links = useLinks(run);
  const { focus, lit, set } = links;
  const [isCompared, values] = [useIsCompared(), useValues()];
  const view = useRef<SchematicHandle>(null);
  const fits = useMemo(() => isDrawable(generated.wires), [generated]);
  const [isNarrowed, setNarrowed] = useState(false);
  const isWhole = fits && !isNarrowed;
  const excerpt = useExcerpt(generated, links, isWhole);
  const wires = useSteady(isWhole ? generated.wires : excerpt.wires);
  const datapath = useMemo(() => drawable(generated, wires), [generated, wires]);
  // Another set of wires is laid out and fitted afresh.
  const key = useMemo(() => wires.join(), [wires]);
  const layout = useMemo(emptyLayout, []);
  const shownLit = useMemo(() => ({ parts: [...lit.parts], wires: [...lit.wires] }), [lit]);
  const selection = useMemo(() => selectionOf(focus), [focus]);
  const select = ({ parts: [name], wires: [text] }: Selection): void =>
    set(name ? { kind: 'part', name } : text ? { kind: 'wire', text } : undefined);
  const save = (): void => download(`${generated.name}.svg`, view.current?.toSvg() ?? '', 'image/svg+xml');
  const isEmpty = datapath.parts.length === 0;
  const advice = 'Choose a state in the schedule, or a line of the source, to see the parts that it uses.';
  return (
    <div className="results-view">
      <div className="toolbar">
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => view.current?.zoomBy(ZOOM_STEP)} />
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => view.current?.zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Fit the schematic" onClick={() => view.current?.fit()} />
        <IconButton icon={Download} label="Export SVG" disabled={isEmpty} onClick={save} />
        <IconButton
          icon={Crosshair}
          label="Draw only what goes with the choice"
          aria-pressed={!isWhole}
          disabled={!fits}
          onClick={() => setNarrowed(!isNarrowed)}
        />
        {!isCompared && <EditButton run={run} />}
      </div>
      <div className="results-fill generated-canvas">
        {isEmpty ? (
          <div className="empty">{isWhole ? 'This design has no datapath.' : advice}</div>
        ) : (
          <Schematic
            key={key}
            ref={view}
            {...{ datapath, layout, selection }}
            lit={shownLit}
            values={isCompared ? undefined : values}
            onSelect={select}
            readOnly
          />
        )}
      </div>
      <footer className="results-legend">
        {isWhole && 'A wire carries any bits of its source. Control wires are not drawn.'}
        {!fits && `With ${counted(generated.parts.length, 'part')}, it is too large to draw whole. `}
        {!isWhole && !isEmpty && excerpt.caption}
      </footer>
    </div>
  );
}
