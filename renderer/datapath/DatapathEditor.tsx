// The drawing of a `.dp` file, to be edited. docs/datapath-editor.md says how it is used.

import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { counted } from '../../engine/base/wording.ts';
import type { Point } from '../../engine/draw/layout.ts';
import { matches } from '../shell/keys.ts';
import { update, useWorkbench } from '../state/store.ts';
import { Canvas } from './Canvas.tsx';
import { commandsOf, isTyping, showText, useClipboard } from './commands.ts';
import './datapath.css';
import { type Editing, useEditing } from './editing.ts';
import { addPart, NOTHING } from './gestures.ts';
import { useGhost } from './overlays.ts';
import { Palette } from './Palette.tsx';
import { Toolbar, ZOOM_STEP } from './Toolbar.tsx';
import { templatesOf, usualWidth } from './templates.ts';

function Strays({ editing }: { editing: Editing }): ReactElement | false {
  const { strays } = editing.design;
  return (
    strays.length > 0 && (
      <ul className="dp-strays" aria-label="Faults in the text">
        {strays.map(({ severity, message, position }) => (
          <li key={`${position.line}:${position.column}:${message}`}>
            <button type="button" title={message} onClick={() => showText(editing, position)}>
              <span className={`dp-${severity}`}>Line {position.line}</span> {message}
            </button>
          </li>
        ))}
      </ul>
    )
  );
}

/** The clipboard's keys are not here: they arrive as events of their own. */
function actionOf(event: KeyboardEvent, editing: Editing): (() => void) | undefined {
  const { rename, duplicate, all, delete: remove } = commandsOf(editing);
  const commands = [rename, duplicate, all, remove, { ...remove, keys: 'Backspace' }];
  const command = commands.find(({ keys = '' }) => matches(keys, event));
  if (command) return () => command.disabled || command.run();
  if (event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const view = editing.schematic.current;
  return {
    Escape: () => {
      editing.select(NOTHING);
      editing.focusCanvas();
    },
    '+': () => view?.zoomBy(ZOOM_STEP),
    '=': () => view?.zoomBy(ZOOM_STEP),
    '-': () => view?.zoomBy(1 / ZOOM_STEP),
    f: () => view?.fit(),
  }[event.key];
}

function Editor({ file }: { file: string }): ReactElement {
  const editing = useEditing(file);
  const { design, schematic, perform } = editing;
  const [showsGhosts, setShowsGhosts] = useState(true);
  const chosen = useWorkbench((state) => state.ghost);
  useEffect(() => {
    if (chosen !== undefined) setShowsGhosts(true);
  }, [chosen]);
  const proposed = useGhost(editing);
  const ghost = showsGhosts ? proposed : undefined;
  const width = editing.lastWidth ?? usualWidth(design.datapath.parts);
  const templates = useMemo(() => templatesOf(design.modules, width), [design.modules, width]);
  const search = useRef<HTMLInputElement>(null);
  useClipboard(editing);

  const add = (id: string, at?: Point): void => {
    const part = templates.find((template) => template.id === id)?.part;
    const place = at ?? schematic.current?.pointAtCentre();
    if (part && perform(addPart(part, place))) editing.setNaming(true);
  };

  const showGhosts = (shown: boolean): void => {
    setShowsGhosts(shown);
    // The choice is dropped, so that making the same one again lights the lamp.
    if (!shown) update({ ghost: undefined });
  };

  /** What is only proposed takes no part in a layout or an export. */
  function withoutGhost<T>(work: () => T): T {
    flushSync(() => setShowsGhosts(false));
    const result = work();
    setShowsGhosts(showsGhosts);
    return result;
  }

  const tidy = async (): Promise<void> => {
    const { text } = editing.sheet();
    const tidied = await withoutGhost(() => schematic.current?.tidy());
    if (!tidied || editing.sheet().text !== text) return;
    const { length } = tidied.pinned;
    const notice =
      length > 0 ? `Tidy leaves ${counted(length, 'pinned part')} in place; Unpin is in the context menu` : undefined;
    perform(() => ({ label: 'Tidy the drawing', layout: tidied, notice }));
  };

  const press = (event: KeyboardEvent): void => {
    if (event.key === 'Escape' && isTyping(event.target)) editing.focusCanvas();
    const find = (): void => search.current?.focus();
    const action = matches('CmdOrCtrl+F', event) ? find : !isTyping(event.target) && actionOf(event, editing);
    if (!action) return;
    event.preventDefault();
    action();
  };

  return (
    <section className="dp-editor" aria-label={`Drawing of ${file}`} onKeyDown={press}>
      <Toolbar
        editing={editing}
        search={search}
        proposal={ghost?.proposal}
        showsGhosts={showsGhosts}
        onShowGhosts={showGhosts}
        onTidy={tidy}
        onExport={() => withoutGhost(() => schematic.current?.toSvg() ?? '')}
      />
      <div className="dp-body">
        <Palette templates={templates} onAdd={add} />
        <Canvas editing={editing} ghost={ghost} onDropAt={add} />
      </div>
      <Strays editing={editing} />
    </section>
  );
}

/** The selection and the view belong to one file. */
export const DatapathEditor = ({ file }: { file: string }): ReactElement => <Editor key={file} file={file} />;
