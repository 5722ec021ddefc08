// The graph and the table of a state machine, to be edited. docs/state-editor.md says how it is used.
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { counted } from '../../engine/base/wording.ts';
import type { Point } from '../../engine/draw/layout.ts';
import { needsArranging, stateGraphOf } from '../../engine/draw/states/index.ts';
import { useDescribed } from '../controller/use-editor.ts';
import { isTyping } from '../datapath/commands.ts';
import { useGoToTarget, useSelectedTarget } from '../review/selection.ts';
import { matches } from '../shell/keys.ts';
import { Menu } from '../shell/Menu.tsx';
import { reveal, useFile } from '../state/store.ts';
import { addState, commandsOf, connect, inspectSelection, layOut, MOST_DRAWN_STATES, moveState } from './actions.ts';
import { changingOf, layoutNow } from './changing.ts';
import { EXTENSIONS, type PanelProps } from './extensions.ts';
import { Inspector } from './Inspector.tsx';
import { type GraphEditing, MachineGraph } from './MachineGraph.tsx';
import { MachineTable } from './MachineTable.tsx';
import { decorationsOf, itemOf, selectionOfTarget, targetOf } from './selection.ts';
import { selectIn, sessionOf, setSession, useAnalysis, useSession } from './sessions.ts';
import { useCycles, useStepper } from './stepping.ts';
import { MODES, selectNextFinding, Toolbar } from './Toolbar.tsx';
import type { MachineViewProps } from './types.ts';
import '../datapath/datapath.css';
import './editor.css';

/** ELK is asked only for a machine that has hardly any places yet, so no edit moves the other states. */
function Graph({ menu, ...view }: MachineViewProps & Pick<GraphEditing, 'menu'> & { file: string }): ReactNode {
  const { file, machine } = view;
  const layout = useFile(file)?.layout ?? layoutNow(file);
  const { layouts } = useSession(file);
  const [failure, setFailure] = useState<string>();
  const { length } = machine.states;
  const isWaiting = useMemo(() => needsArranging(stateGraphOf(machine), layout), [machine, layout]);
  useEffect(() => {
    if (isWaiting && length <= MOST_DRAWN_STATES) layOut(file, true).catch((thrown) => setFailure(`${thrown}`));
  }, [file, machine, layout, isWaiting]);
  if (length > MOST_DRAWN_STATES)
    return <div className="empty">With {length} states, the graph is too large to draw. The table lists them all.</div>;
  if (isWaiting)
    return (
      <div className="empty">
        {failure ? `The graph could not be laid out: ${failure}` : `Laying out ${counted(length, 'state')}…`}
      </div>
    );
  const editing: GraphEditing = {
    move: (node, to) => moveState(file, node, to),
    connect: (from, to) => connect(file, from, to),
    add: (at) => addState(file, at),
    open: () => inspectSelection(file),
    menu,
  };
  return (
    <div className="fsm-stage">
      <MachineGraph {...view} layout={layout} editing={editing} subject={layouts} />
      {machine.transitions.length < 2 && (
        <p className="fsm-advice">Double-click to add a state. Drag from a state’s rim to draw a transition.</p>
      )}
    </div>
  );
}

function Unread({ file }: { file: string }): ReactNode {
  const { diagnostics } = useAnalysis(file);
  return (
    diagnostics.length > 0 && (
      <ul className="dp-strays" aria-label="Faults in the text">
        {Array.from(diagnostics.entries(), ([index, { severity, message, position: at }]) => (
          <li key={index}>
            <button type="button" onClick={() => reveal({ kind: 'file', name: file, as: 'text', at })}>
              <span className={`dp-${severity}`}>Line {at.line}</span> {message}
            </button>
          </li>
        ))}
      </ul>
    )
  );
}

function actionOf(event: KeyboardEvent, file: string): (() => void) | undefined {
  const commands = commandsOf(file);
  const isInView = event.target instanceof Element && event.target.matches('.fsm-graph, .fsm-table');
  const cycleMode = (): void => {
    const at = MODES.findIndex(([mode]) => mode === sessionOf(file).mode);
    setSession(file, { mode: MODES[(at + 1) % MODES.length][0] });
  };
  const inView = [
    ...Object.values(commands),
    { ...commands.delete, keys: 'Backspace' },
    { ...commands.edit, keys: 'Enter' },
    { keys: 'V', disabled: false, run: cycleMode },
  ];
  if (matches('F8', event)) return () => selectNextFinding(file);
  const command = isInView ? inView.find(({ keys }) => matches(keys, event)) : undefined;
  return command && (() => command.disabled || command.run());
}

function Editor({ file }: { file: string }): ReactNode {
  const { machine, findings } = useAnalysis(file);
  const { mode, filter, lighting, selection: wanted } = useSession(file);
  // What is gone from the text, as after an undo, is not selected.
  const selection = itemOf(machine, wanted) && wanted;
  const now = useCycles(file, machine).at(useStepper((state) => state.cycle));
  const decorations = useMemo(() => decorationsOf(findings, now ?? lighting), [findings, now, lighting]);
  const [menu, setMenu] = useState<{ at: Point; place?: Point }>();
  const frame = useRef<HTMLElement>(null);
  const lastView = useRef<HTMLElement>(undefined);
  const select: PanelProps['select'] = (next) => selectIn(file, next);
  useSelectedTarget(frame, () => selection && targetOf(machine, file, selection));
  useGoToTarget(file, (target) => select(selectionOfTarget(machine, target)));

  const focusView = (): void => {
    const view = lastView.current?.isConnected
      ? lastView.current
      : frame.current?.querySelector<HTMLElement>('.fsm-graph, .fsm-table');
    view?.focus({ preventScroll: true });
  };
  // A view that goes must not take the keyboard with it.
  useEffect(() => {
    if (lastView.current && document.activeElement === document.body) focusView();
  }, [mode]);

  const press = (event: KeyboardEvent): void => {
    if (event.key === 'Escape' && isTyping(event.target)) focusView();
    const find = (): void => frame.current?.querySelector<HTMLElement>('.dp-search input')?.focus();
    const action = matches('CmdOrCtrl+F', event) ? find : !event.defaultPrevented && actionOf(event, file);
    if (!action) return;
    event.preventDefault();
    action();
  };

  const changing = changingOf(file);
  const extensions = EXTENSIONS.filter(({ appliesTo }) => appliesTo(machine));
  const panel: PanelProps = { file, machine, selection, select, ...changing };
  const view = { file, machine: useDescribed(machine), selection, decorations, onSelect: select };
  const sections = extensions.flatMap(({ id, Section }) => (Section ? [<Section key={id} {...panel} />] : []));
  return (
    <section
      ref={frame}
      className="dp-editor fsm-editor"
      aria-label={`Editor of ${file}`}
      data-steps={extensions.length === 0 ? file : undefined}
      onKeyDown={press}
      onFocus={({ target }) => {
        if (target.matches('.fsm-graph, .fsm-table')) lastView.current = target;
      }}
    >
      <Toolbar file={file} isPlain={extensions.length === 0} onDone={focusView} />
      {extensions.map(({ id, Banner }) => Banner && <Banner key={id} {...panel} />)}
      <div className="dp-body">
        <div className="fsm-views">
          {mode !== 'table' && <Graph {...view} menu={(at, place) => setMenu({ at, place })} />}
          {mode !== 'graph' && <MachineTable {...view} {...{ changing, filter }} onMenu={(at) => setMenu({ at })} />}
        </div>
        <Inspector {...panel} findings={findings} onDone={focusView}>
          {sections.length > 0 && sections}
        </Inspector>
      </div>
      <Unread file={file} />
      {menu && (
        <Menu
          label="Machine"
          at={menu.at}
          items={Object.values(commandsOf(file, menu.place))}
          onClose={() => setMenu(undefined)}
        />
      )}
    </section>
  );
}

/** The view belongs to one file. */
export const MachineEditor = ({ file }: { file: string }): ReactNode => <Editor key={file} file={file} />;
