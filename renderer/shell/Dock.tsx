import 'dockview-react/dist/styles/dockview.css';
import './dock.css';
import {
  type DockviewApi,
  DockviewReact,
  type DockviewTheme,
  type IDockviewHeaderActionsProps,
  type IDockviewPanelHeaderProps,
  type IDockviewPanelProps,
} from 'dockview-react';
import { Maximize2, Minimize2, X } from 'lucide-react';
import { Activity, type ComponentType, type ReactNode, useEffect, useState, useSyncExternalStore } from 'react';
import { DatapathEditor } from '../datapath/DatapathEditor.tsx';
import { MachineEditor } from '../fsm/MachineEditor.tsx';
import { SimulationPane } from '../fsm/Stepper.tsx';
import { CompareView } from '../results/CompareView.tsx';
import { RunList } from '../results/RunList.tsx';
import { CommentsPane } from '../review/CommentsPane.tsx';
import { SnapshotsPane } from '../review/SnapshotsPane.tsx';
import { SourceEditor } from '../source/SourceEditor.tsx';
import { fileNamed, useWorkbench } from '../state/store.ts';
import { TerminalView } from '../terminal/TerminalView.tsx';
import { Boundary } from './Boundary.tsx';
import { attach } from './docking.ts';
import { FileList } from './FileList.tsx';
import { kindOf } from './files.ts';
import { ProblemCount, Problems } from './Problems.tsx';
import type { Pane } from './panes.ts';
import { NoEditor, ResultPane } from './ResultPane.tsx';
import { SettingsForm } from './SettingsForm.tsx';
import { Welcome } from './Welcome.tsx';

const VIEWS: Record<string, ComponentType | undefined> = {
  files: FileList,
  runs: RunList,
  settings: SettingsForm,
  simulation: SimulationPane,
  terminal: TerminalView,
  problems: Problems,
  comments: CommentsPane,
  snapshots: SnapshotsPane,
  compare: CompareView,
  welcome: Welcome,
};

function Content({ pane, isVisible }: { pane: Pane; isVisible: boolean }): ReactNode {
  if (pane.kind === 'file') {
    const Drawing = kindOf(pane.name) === 'machine' ? MachineEditor : DatapathEditor;
    return pane.as === 'drawing' ? <Drawing file={pane.name} /> : <SourceEditor file={pane.name} />;
  }
  const View = VIEWS[pane.id];
  if (View) return <View />;
  // A hidden result keeps its state, but does no work for each new run.
  return (
    <Activity mode={isVisible ? 'visible' : 'hidden'}>
      <ResultPane id={pane.id} />
    </Activity>
  );
}

function PaneBody({ api, params: pane }: IDockviewPanelProps<Pane>): ReactNode {
  const isVisible = useSyncExternalStore(
    (changed) => {
      const listener = api.onDidVisibilityChange(changed);
      return () => listener.dispose();
    },
    () => api.isVisible,
  );
  const [isStarted, setStarted] = useState(false);
  if (isVisible && !isStarted) setStarted(true);
  const input = useWorkbench(({ project, shownRun }) =>
    pane.kind === 'file' ? fileNamed(project, pane.name)?.text : shownRun,
  );
  return (
    <section className="shell-pane" aria-label={`${api.title} pane`} data-pane={api.id} tabIndex={-1}>
      <Boundary input={input}>{isStarted && <Content pane={pane} isVisible={isVisible} />}</Boundary>
    </section>
  );
}

function Tab({ api }: IDockviewPanelHeaderProps<Pane>): ReactNode {
  return (
    <div className="shell-tab" onPointerUp={({ button }) => button === 1 && api.close()}>
      {api.title}
      {api.id === 'view:problems' && <ProblemCount />}
      <button
        type="button"
        aria-label={`Close ${api.title}`}
        tabIndex={-1}
        onPointerDown={(event) => event.preventDefault()}
        onClick={(event) => {
          event.preventDefault();
          api.close();
        }}
      >
        <X size={12} />
      </button>
    </div>
  );
}

function Maximize({ api, containerApi, group }: IDockviewHeaderActionsProps): ReactNode {
  const isMaximized = useSyncExternalStore(
    (changed) => {
      const listener = containerApi.onDidMaximizedGroupChange(changed);
      return () => listener.dispose();
    },
    () => api.isMaximized(),
  );
  if (group.id === 'side') return null;
  const label = isMaximized ? 'Restore the panes' : 'Maximize the pane';
  return (
    <button
      type="button"
      className="button quiet shell-maximize"
      title={label}
      aria-label={label}
      onClick={() => (isMaximized ? api.exitMaximized() : api.maximize())}
    >
      {isMaximized ? <Minimize2 size={13} /> : <Maximize2 size={13} />}
    </button>
  );
}

const COMPONENTS = { pane: PaneBody };
const THEME: DockviewTheme = { name: 'kumiko', className: 'shell-dock' };

export function Dock(): ReactNode {
  const [dock, setDock] = useState<DockviewApi>();
  useEffect(() => dock && attach(dock), [dock]);
  return (
    <DockviewReact
      components={COMPONENTS}
      defaultTabComponent={Tab}
      watermarkComponent={NoEditor}
      rightHeaderActionsComponent={Maximize}
      theme={THEME}
      closeEmptyGroups={false}
      disableFloatingGroups
      disableTabsOverflowList
      onReady={({ api }) => setDock(api)}
    />
  );
}
