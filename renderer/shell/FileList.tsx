import { Ellipsis, FilePlus, Import } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Settings } from '../../electron/store/model.ts';
import { inUse } from '../controller/actions.ts';
import { edit } from '../state/edits.ts';
import { notify, reveal, useWorkbench } from '../state/store.ts';
import { importFiles } from './actions.ts';
import { FileIcon } from './FileIcon.tsx';
import { isDrawn, roleOf, usedAs, using } from './files.ts';
import { IconButton } from './IconButton.tsx';
import { keysText } from './keys.ts';
import { below, Menu, type MenuItem, moveFocus } from './Menu.tsx';
import { askNewFile, askRename } from './NewFile.tsx';

function usageItems(settings: Settings, name: string): MenuItem[] {
  const used = usedAs(settings, name);
  const role = used ?? roleOf(name);
  if (!role) return [];
  const run = (): void => edit(`${used ? 'Stop using' : 'Use'} ${name}`, [using(settings, name, role, !used)]);
  return [
    { title: `${used ? 'Stop Using' : 'Use'} as ${role[0].toUpperCase()}${role.slice(1)}`, run, startsGroup: true },
  ];
}

export function FileList(): ReactNode {
  const names = useWorkbench(useShallow(({ project }) => project?.files.map(({ name }) => name).sort() ?? []));
  const settings = useWorkbench(({ project }) => project?.settings);
  const [chosen, setChosen] = useState<string>();
  const [menu, setMenu] = useState<{ name: string; at: { x: number; y: number } }>();
  const list = useRef<HTMLUListElement>(null);
  if (!settings) return null;

  const current = names.find((name) => name === chosen) ?? names[0];
  const focusOn = (name?: string): void =>
    void requestAnimationFrame(
      () => name && list.current?.querySelector<HTMLElement>(`[value="${CSS.escape(name)}"]`)?.focus(),
    );
  const rename = (name: string): void => void askRename(name).then(focusOn);
  const remove = (name: string): void => {
    edit(`Delete ${name}`, [{ kind: 'delete', name }]);
    notify('info', `Deleted ${name}. ${keysText('CmdOrCtrl+Z')} brings it back.`);
    focusOn(names[names.indexOf(name) + 1] ?? names.at(-2));
  };
  const itemsOf = (name: string): MenuItem[] => [
    { title: 'Open', run: () => reveal({ kind: 'file', name }) },
    ...(isDrawn(name) ? [{ title: 'Open as Text', run: () => reveal({ kind: 'file', name, as: 'text' }) }] : []),
    ...usageItems(settings, name),
    { title: 'Rename…', keys: 'F2', startsGroup: true, run: () => rename(name) },
    { title: 'Delete', keys: 'Del', run: () => remove(name) },
  ];
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    moveFocus(event, '.shell-row');
    if (event.key === 'F2') rename(current);
    if (event.key === 'Delete' || (event.key === 'Backspace' && event.metaKey)) remove(current);
  };

  return (
    <div className="shell-column">
      <div className="toolbar">
        <button type="button" className="button quiet" onClick={() => askNewFile()}>
          <FilePlus size={15} /> New file
        </button>
        <button type="button" className="button quiet" onClick={importFiles}>
          <Import size={15} /> Import
        </button>
      </div>
      {names.length === 0 ? (
        <div className="empty">No files yet.</div>
      ) : (
        <ul ref={list} className="shell-list" aria-label="Files" onKeyDown={onKeyDown}>
          {names.map((name) => (
            <li key={name} className="shell-file" onFocus={() => setChosen(name)}>
              <button
                type="button"
                className="shell-row"
                value={name}
                title={name}
                tabIndex={name === current ? 0 : -1}
                onClick={() => reveal({ kind: 'file', name })}
                onContextMenu={(event) => {
                  event.preventDefault();
                  setMenu({ name, at: { x: event.clientX, y: event.clientY } });
                }}
              >
                <FileIcon name={name} />
                <span className="shell-name">{name}</span>{' '}
                <small>{inUse(settings) === name ? 'controller' : usedAs(settings, name)}</small>
              </button>
              <IconButton
                icon={Ellipsis}
                label={`Actions for ${name}`}
                tabIndex={name === current ? 0 : -1}
                onClick={({ currentTarget }) => setMenu({ name, at: below(currentTarget) })}
              />
            </li>
          ))}
        </ul>
      )}
      {menu && <Menu label={menu.name} at={menu.at} items={itemsOf(menu.name)} onClose={() => setMenu(undefined)} />}
    </div>
  );
}
