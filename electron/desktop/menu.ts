// The native menus: the workbench's commands, and the system's own items among them.
import type { MenuItemConstructorOptions as Item } from 'electron';
import { COMMANDS, type CommandInfo } from '../../engine/base/commands.ts';

export interface MenuActions {
  command(id: string): void;
  open(path: string): void;
  newWindow(): void;
}

const LINE: Item = { type: 'separator' };
const roles = (...names: Item['role'][]): Item[] => [LINE, ...names.map((role) => ({ role }))];

/**
 * The page handles the keys, so the menu only shows them. macOS cannot do that, but there the menu is offered only
 * those key presses whose default the page did not prevent.
 */
function commandItems(menu: CommandInfo['menu'], actions: MenuActions): Item[] {
  return Object.entries<CommandInfo>(COMMANDS)
    .filter(([, info]) => info.menu === menu)
    .flatMap(([id, { title, keys, startsGroup }]) => [
      ...(startsGroup ? [LINE] : []),
      { id, label: title, accelerator: keys, registerAccelerator: false, click: () => actions.command(id) },
    ]);
}

function fileItems(recent: string[], actions: MenuActions): Item[] {
  const items = commandItems('File', actions);
  // A lone ampersand marks a menu item's key letter.
  const submenu = recent.map((path) => ({ label: path.replaceAll('&', '&&'), click: () => actions.open(path) }));
  const afterOpen = items.findIndex((item) => item.id === 'project.open') + 1;
  return [
    { label: 'New Window', accelerator: 'CmdOrCtrl+Shift+N', click: () => actions.newWindow() },
    ...items.toSpliced(afterOpen, 0, { label: 'Open Recent', enabled: recent.length > 0, submenu }),
  ];
}

export function menuTemplate(recent: string[], isMac: boolean, actions: MenuActions): Item[] {
  // Elsewhere than on macOS, Ctrl+W belongs to the terminal.
  const ending: Item[] = isMac
    ? roles('close')
    : [LINE, { role: 'close', accelerator: 'Ctrl+Shift+W' }, { role: 'quit' }];
  const menus: (Item | false)[] = [
    isMac && { role: 'appMenu' },
    { label: '&File', submenu: [...fileItems(recent, actions), ...ending] },
    { label: '&Edit', submenu: [...commandItems('Edit', actions), ...roles('cut', 'copy', 'paste', 'selectAll')] },
    { label: '&Run', submenu: commandItems('Run', actions) },
    { label: 'Revie&w', submenu: commandItems('Review', actions) },
    {
      label: '&View',
      submenu: [...commandItems('View', actions), ...roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen')],
    },
    isMac && { role: 'windowMenu' },
    { label: '&Help', role: 'help', submenu: [...commandItems('Help', actions), ...roles('toggleDevTools')] },
  ];
  return menus.filter((menu) => menu !== false);
}
