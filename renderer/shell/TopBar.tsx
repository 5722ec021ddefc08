import { type LucideIcon, Moon, Play, Redo2, Search, Square, Sun, Undo2 } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { COMMANDS, type CommandId } from '../../engine/base/commands.ts';
import { useWorkbench } from '../state/store.ts';
import { commandItem, commandItems } from './commands.ts';
import { projectName } from './files.ts';
import { IconButton } from './IconButton.tsx';
import { Logo } from './Logo.tsx';
import { below, Menu, type MenuItem } from './Menu.tsx';
import { viewItems } from './Palette.tsx';

const MENUS = [...new Set(Object.values(COMMANDS).map(({ menu }) => menu))];

function itemsOf(name: string): MenuItem[] {
  const commands = commandItems();
  return [...commands.filter(({ menu }) => menu === name), ...(name === 'View' ? viewItems(commands) : [])];
}

function MenuBar(): ReactNode {
  const bar = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState<{ index: number; at: { x: number; y: number } }>();
  const show = (wanted: number): void => {
    const index = (wanted + MENUS.length) % MENUS.length;
    if (bar.current) setOpen({ index, at: below(bar.current.children[index]) });
  };
  return (
    <div ref={bar} className="shell-menubar" role="menubar" aria-label="Menus">
      {MENUS.map((name, index) => (
        <button
          key={name}
          type="button"
          role="menuitem"
          className="button quiet"
          aria-haspopup="menu"
          aria-expanded={open?.index === index}
          // The focus stays where the user is working, and goes back there.
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => (open?.index === index ? setOpen(undefined) : show(index))}
          onPointerEnter={() => open && show(index)}
          onKeyDown={({ key }) => key === 'ArrowDown' && show(index)}
        >
          {name}
        </button>
      ))}
      {open && (
        <Menu
          label={MENUS[open.index]}
          items={itemsOf(MENUS[open.index])}
          at={open.at}
          onClose={() => setOpen(undefined)}
          onSideways={(by) => show(open.index + by)}
        />
      )}
    </div>
  );
}

export function TopBar(): ReactNode {
  const state = useWorkbench();
  const { project, session, theme } = state;
  const propsOf = (id: CommandId): { title: string; disabled?: boolean; onClick(): void } => {
    const { title, keys, disabled, run } = commandItem(id, state);
    return { title: keys ? `${title} (${keys})` : title, disabled, onClick: run };
  };
  const button = (id: CommandId, icon: LucideIcon): ReactNode => (
    <IconButton icon={icon} label={commandItem(id, state).title} {...propsOf(id)} />
  );
  return (
    <header className="shell-top">
      <div>
        <Logo size={18} />
        {!session?.desktop && <MenuBar />}
      </div>
      <h1 className="shell-name" title={project?.path}>
        {project ? projectName(project.path) : 'Kumiko'}
      </h1>
      <div>
        {project && (
          <>
            {button('edit.undo', Undo2)}
            {button('edit.redo', Redo2)}
            <button type="button" className="button primary" {...propsOf('run.start')}>
              <Play size={13} /> Synthesize
            </button>
            <IconButton icon={Square} label="Cancel the run" {...propsOf('run.cancel')} />
          </>
        )}
        <button type="button" className="button shell-search" {...propsOf('view.palette')}>
          <Search size={13} /> Commands <kbd>{commandItem('view.palette', state).keys}</kbd>
        </button>
        {button('view.theme', theme === 'dark' ? Sun : Moon)}
      </div>
    </header>
  );
}
