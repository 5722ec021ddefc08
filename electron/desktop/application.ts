// The application's life: one instance, its windows, and the files that the system hands to it.
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { app, BrowserWindow, Menu } from 'electron';
import * as z from 'zod/mini';
import { recentProjects } from '../host/index.ts';
import { dataFolder } from '../paths.ts';
import { messageOf, showError } from './dialogs.ts';
import { menuTemplate } from './menu.ts';
import { STARTED } from './messages.ts';
import { confinePages, declareScheme, servePage } from './page.ts';
import { type Contents, openWorkbench, type Workbench } from './window.ts';

const LONGEST_QUIT_MS = 3000;
const HANDED_OVER = z.object({ files: z.array(z.string()) });

/** By window name. One stays here until its host has closed. */
const workbenches = new Map<string, Workbench>();
const living = (): Workbench[] => [...workbenches.values()].filter(({ window }) => !window.isDestroyed());
const inFront = (): Workbench | undefined =>
  living().find(({ window }) => window === BrowserWindow.getFocusedWindow()) ?? living().at(-1);

let queue: Promise<unknown> = Promise.resolve();

/** Windows open one at a time, so that each request sees what the one before it did. */
function inTurn(work: () => void | Promise<void>): void {
  queue = queue.then(work).catch(async (failure: unknown) => {
    await showError('Kumiko cannot open a window', messageOf(failure));
    if (living().length === 0) app.exit(70);
  });
}

async function addWindow(contents: Contents): Promise<void> {
  let number = 1;
  while (workbenches.has(`window-${number}`)) number++;
  const name = `window-${number}`;
  const workbench = await openWorkbench(name, contents, setMenu);
  workbenches.set(name, workbench);
  workbench.closed.catch(console.error).finally(() => workbenches.delete(name));
}

function raise({ window }: Workbench): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

/** In the window that already has it, or in an empty one, or else in a new one. */
async function showFile(path: string): Promise<void> {
  const workbench = living().find((each) => each.project() === path) ?? living().find((each) => !each.project());
  if (!workbench) return addWindow({ open: path });
  raise(workbench);
  if (workbench.project() !== path) await workbench.open(path);
}

async function showSomething(): Promise<void> {
  const workbench = inFront();
  if (workbench) return raise(workbench);
  const open = recentProjects(dataFolder()).find((path) => existsSync(path));
  await addWindow(open === undefined ? { example: 'multiplier' } : { open });
}

function show(files: string[]): void {
  for (const path of files) inTurn(() => showFile(path));
  if (files.length === 0) inTurn(showSomething);
}

function setMenu(): void {
  const newWindow = (): void => inTurn(() => addWindow({}));
  const template = menuTemplate(recentProjects(dataFolder()), process.platform === 'darwin', {
    command(command) {
      // macOS keeps the menus when no window is left.
      const workbench = inFront();
      if (workbench) workbench.send({ kind: 'command', command });
      else newWindow();
    },
    open: (path) => show([path]),
    newWindow,
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

/** After the binary comes, unless packed, the application's folder. Linux desktops may give a file as a URL. */
function filesAmong(argv: string[]): string[] {
  const names = argv.filter((arg) => !arg.startsWith('-')).slice(app.isPackaged ? 1 : 2);
  return names.map((name) => (name.startsWith('file://') ? fileURLToPath(name) : resolve(name)));
}

function followTheSystem(): void {
  app.on('second-instance', (_event, _argv, _folder, data) => show(HANDED_OVER.safeParse(data).data?.files ?? []));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    show([path]);
  });
  app.on('activate', () => show([]));
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  app.on('will-quit', async (event) => {
    event.preventDefault();
    const closing = Promise.allSettled([...workbenches.values()].map(({ closed }) => closed));
    await Promise.race([closing, setTimeout(LONGEST_QUIT_MS)]);
    app.exit(0);
  });
}

/** Call it before Electron is ready. */
export function startApplication(argv: string[]): void {
  const files = filesAmong(argv);
  // The lock on the single instance belongs to this folder.
  const profile = join(dataFolder(), 'desktop');
  mkdirSync(profile, { recursive: true });
  app.setPath('userData', profile);
  if (!app.requestSingleInstanceLock({ files })) {
    app.quit();
    return;
  }
  declareScheme();
  confinePages();
  followTheSystem();
  inTurn(async () => {
    await app.whenReady();
    if (!app.isPackaged) console.log(STARTED);
    servePage();
    setMenu();
    // Behind any file that macOS announced meanwhile, which then takes the place of the most recent project.
    show(files);
  });
}
