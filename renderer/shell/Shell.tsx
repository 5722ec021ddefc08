// The window: a bar above, a bar below, and between them the project's panes or the welcome view.
import './shell.css';
import { type ReactNode, useEffect } from 'react';
import { WithComments } from '../review/placed.tsx';
import { useWorkbench, workbench } from '../state/store.ts';
import { Boundary } from './Boundary.tsx';
import { listenForCommands } from './commands.ts';
import { Dock } from './Dock.tsx';
import { Dialogs } from './dialogs.tsx';
import { projectName } from './files.ts';
import { StatusBar, Toasts } from './StatusBar.tsx';
import { TopBar } from './TopBar.tsx';
import { Welcome } from './Welcome.tsx';

function guardLeaving(): () => void {
  const guard = (event: BeforeUnloadEvent): void => {
    if (workbench().unsaved > 0) event.preventDefault();
  };
  addEventListener('beforeunload', guard);
  return () => removeEventListener('beforeunload', guard);
}

export function Shell(): ReactNode {
  const path = useWorkbench(({ project }) => project?.path);
  useEffect(listenForCommands, []);
  useEffect(guardLeaving, []);
  useEffect(() => {
    document.title = path ? `${projectName(path)} – Kumiko` : 'Kumiko';
  }, [path]);
  return (
    <div className="shell-column">
      <TopBar />
      <main className="shell-fill">
        <Boundary key={path}>
          {path ? (
            <WithComments>
              <Dock />
            </WithComments>
          ) : (
            <Welcome />
          )}
        </Boundary>
      </main>
      <StatusBar />
      <Toasts />
      <Dialogs />
    </div>
  );
}
