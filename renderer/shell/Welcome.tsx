import './welcome.css';
import { FolderOpen, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { changeProject } from '../state/session.ts';
import { useWorkbench } from '../state/store.ts';
import { openProject } from './actions.ts';
import { FileIcon } from './FileIcon.tsx';
import { projectName } from './files.ts';
import { Logo } from './Logo.tsx';

export function Welcome(): ReactNode {
  const { examples = [], recent = [] } = useWorkbench((state) => state.session) ?? {};
  return (
    <div className="shell-welcome">
      <div>
        <header>
          <Logo size={44} />
          <div>
            <h2>Welcome to Kumiko</h2>
            <p>A behaviour in, with or without a datapath; checked Verilog or VHDL out.</p>
          </div>
        </header>
        <div className="shell-welcome-start">
          <button type="button" className="button primary" onClick={() => changeProject('project.new', {})}>
            <Plus size={15} /> New project
          </button>
          <button type="button" className="button" onClick={openProject}>
            <FolderOpen size={15} /> Open…
          </button>
        </div>
        <h3>Examples</h3>
        <div className="shell-welcome-cards">
          {examples.map(({ folder, title, about }) => (
            <button key={folder} type="button" onClick={() => changeProject('project.new', { example: folder })}>
              <strong>{title}</strong> <span>{about}</span>
            </button>
          ))}
        </div>
        <h3>Recent projects</h3>
        {recent.length === 0 && <p>The projects that you open are listed here.</p>}
        {recent.map((path) => (
          <button
            key={path}
            type="button"
            className="shell-row"
            title={path}
            onClick={() => changeProject('project.open', { path })}
          >
            <FileIcon name={path} /> {projectName(path)} <span className="shell-name">{path}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
