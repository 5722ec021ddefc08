// The schematic with what the editor lays on it, and its gestures turned into edits.
import { type MouseEvent, type ReactElement, useMemo, useRef, useState } from 'react';
import { partsOnWire } from '../../engine/draw/generated.ts';
import type { Layout, Point } from '../../engine/draw/layout.ts';
import { pinText } from '../../engine/front/dp/parts.ts';
import { selectionOf } from '../results/links.ts';
import { useGoToTarget, useSelectedTarget } from '../review/selection.ts';
import { type Fault, type MenuRequest, Schematic } from '../schematic/index.ts';
import { keysText } from '../shell/keys.ts';
import { Menu } from '../shell/Menu.tsx';
import { commandsOf } from './commands.ts';
import type { Editing } from './editing.ts';
import { accept, itemsText, NOTHING, withoutParts } from './gestures.ts';
import { Inspector } from './Inspector.tsx';
import { type Ghost, useOverlays } from './overlays.ts';
import { WiringQuestion } from './WiringQuestion.tsx';

interface Props {
  editing: Editing;
  ghost?: Ghost;
  onDropAt(data: string, at: Point): void;
}

const INSPECTOR_ROOM = 290;

function useFaultMarks({ design: { faults } }: Editing): Map<string, Fault> {
  return useMemo(() => {
    const marks = [...faults].map(([key, all]): [string, Fault] => [
      key,
      {
        severity: all[0].severity === 'error' ? 'error' : 'warning',
        message: all.map(({ message }) => message).join('\n'),
      },
    ]);
    return new Map(marks);
  }, [faults]);
}

function Hint(): ReactElement {
  return (
    <div className="empty dp-hint">
      <strong>Draw a datapath</strong>
      <span>Drag ports, registers and units here from the palette, then drag from pin to pin to wire them.</span>
      <span>
        Name the ports as the behaviour does; a C function's result is <code>ret</code>. Kumiko adds the control wires
        itself.
      </span>
    </div>
  );
}

function useComments({ file, canvas, schematic, selection: { parts, wires }, select }: Editing): void {
  useSelectedTarget(canvas, () => {
    if (parts.length + wires.length !== 1) return undefined;
    return parts.length === 1 ? { kind: 'part', file, name: parts[0] } : { kind: 'wire', file, text: wires[0] };
  });
  useGoToTarget(file, (target) => {
    if (target.kind !== 'part' && target.kind !== 'wire') return;
    select(selectionOf(target));
    schematic.current?.centreOn(target.kind === 'part' ? target.name : (partsOnWire(target.text).at(-1) ?? ''));
  });
}

export function Canvas({ editing, ghost, onDropAt }: Props): ReactElement {
  const { design, layout, selection, perform, question } = editing;
  const [menu, setMenu] = useState<MenuRequest>();
  const [side, setSide] = useState<'left' | 'right'>('right');
  const pointer = useRef<Point>({ x: 0, y: 0 });
  const byKeyboard = useRef(false);
  useComments(editing);

  // A ghost's parts have no stored place until it is accepted.
  const own = (next: Layout): Layout => withoutParts(next, ghost?.items.parts ?? []);

  const move = (next: Layout): void => {
    const moved = Object.keys(next.parts).filter(
      (name) => JSON.stringify(next.parts[name]) !== JSON.stringify(layout.parts[name]),
    );
    const label = `Move ${itemsText({ parts: moved, wires: [] })}`.trim();
    perform(() => ({ label, layout: own(next) }), {
      joinKey: byKeyboard.current ? label : undefined,
    });
  };

  // The inspector never opens over what has just been clicked or dropped.
  const keepClear = ({ clientX, currentTarget }: MouseEvent): void => {
    const { left, right } = currentTarget.getBoundingClientRect();
    const room = Math.min(INSPECTOR_ROOM, (right - left) / 2);
    if (clientX > right - room) setSide('left');
    else if (clientX < left + room) setSide('right');
  };

  const openMenu = (request: MenuRequest): void => {
    const { part, wire } = request;
    if (part !== undefined && !selection.parts.includes(part)) editing.select({ parts: [part], wires: [] });
    else if (wire !== undefined && !selection.wires.includes(wire)) editing.select({ parts: [], wires: [wire] });
    else if (part === undefined && wire === undefined && selection.parts.length < 2) editing.select(NOTHING);
    setMenu(request);
  };

  return (
    <div className="dp-stage" data-inspector={side}>
      <div
        ref={editing.canvas}
        className="dp-canvas"
        onPointerDownCapture={() => {
          byKeyboard.current = false;
        }}
        onPointerUpCapture={keepClear}
        onDropCapture={keepClear}
        onPointerMoveCapture={({ clientX: x, clientY: y }) => {
          pointer.current = { x, y };
        }}
        onKeyDownCapture={({ key }) => {
          byKeyboard.current = key.startsWith('Arrow');
        }}
      >
        <Schematic
          ref={editing.schematic}
          datapath={ghost?.datapath ?? design.datapath}
          file={editing.file}
          layout={layout}
          selection={selection}
          faults={useFaultMarks(editing)}
          ghost={ghost?.items}
          additions={ghost?.additions}
          {...useOverlays(editing)}
          onPlaced={(next) => perform(() => ({ label: 'Place', layout: own(next) }), { unrecorded: true })}
          onMove={move}
          onSelect={editing.select}
          onConnect={(source, sink) => editing.connect(pinText(source), pinText(sink), pointer.current)}
          onDropAt={onDropAt}
          onPartDoubleClick={(part) => {
            editing.select({ parts: [part], wires: [] });
            editing.setNaming(design.datapath.parts.some(({ name }) => name === part));
          }}
          onContextMenu={openMenu}
          onGhostClick={() => ghost && perform(accept(ghost.proposal))}
        />
      </div>
      {design.datapath.parts.length === 0 && <Hint />}
      <Inspector editing={editing} />
      {menu && (
        <Menu
          at={menu.client}
          label="Drawing"
          items={Object.values(commandsOf(editing, menu.point)).map((item) => ({
            ...item,
            keys: item.keys && keysText(item.keys),
          }))}
          onClose={() => setMenu(undefined)}
        />
      )}
      {question && <WiringQuestion key={question.source} editing={editing} question={question} />}
    </div>
  );
}
