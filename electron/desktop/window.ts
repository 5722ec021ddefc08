// One window, and the host that serves it.
import { basename } from 'node:path';
import { BrowserWindow, type IpcMainInvokeEvent } from 'electron';
import type { HostEvent } from '../host/api.ts';
import { createHost, type HostOptions } from '../host/index.ts';
import { dataFolder, PATHS } from '../paths.ts';
import { choosePaths, confirmClosing, messageOf, showError, startingFolder } from './dialogs.ts';
import { CALL_CHANNEL, EVENT_CHANNEL, type Reply } from './messages.ts';
import { isOwnPage, PAGE } from './page.ts';

/** A page that crashes again this soon would go on doing so. */
const CRASH_PAUSE_MS = 10_000;

export interface Contents {
  open?: string;
  example?: string;
}

export interface Workbench {
  window: BrowserWindow;
  /** The path of the open project. */
  project(): string | undefined;
  open(path: string): Promise<void>;
  send(event: HostEvent): void;
  /** Settles once the window is gone and its host has closed. */
  closed: Promise<void>;
}

function createWindow(name: string): BrowserWindow {
  const window = new BrowserWindow({
    name,
    windowStatePersistence: true,
    title: 'Kumiko',
    icon: PATHS.icon,
    width: 1440,
    height: 900,
    minWidth: 800,
    minHeight: 500,
    show: false,
    webPreferences: {
      preload: PATHS.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // It would fetch dictionaries from the network.
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  window.on('page-title-updated', (event) => event.preventDefault());
  // Otherwise a page that objects to closing would keep the window open without a word.
  window.webContents.on('will-prevent-unload', (event) => {
    if (confirmClosing(window)) event.preventDefault();
  });
  return window;
}

/** The project lives in the host, so a new page finds all of it. */
function reloadAfterCrashes(window: BrowserWindow): void {
  let lastCrash = -Infinity;
  window.webContents.on('render-process-gone', async (_, { reason }) => {
    if (reason === 'clean-exit') return;
    const isAgain = Date.now() - lastCrash < CRASH_PAUSE_MS;
    lastCrash = Date.now();
    if (isAgain) await showError('The window keeps crashing, and will close', `Your edits are stored. (${reason})`);
    // Never within the event itself, while Chromium is still taking the old process down.
    setImmediate(() => {
      if (window.isDestroyed()) return;
      if (isAgain) window.destroy();
      else window.webContents.reload();
    });
  });
}

/** The one way from a page into the main process. Only the top frame of the window's own page is answered. */
function answerCalls(window: BrowserWindow, handle: (method: unknown, params: unknown) => Promise<unknown>): void {
  const answer = async ({ senderFrame }: IpcMainInvokeEvent, method: unknown, params: unknown): Promise<Reply> => {
    if (!senderFrame || senderFrame.parent !== null || !isOwnPage(senderFrame.url)) {
      return { refusal: 'only the workbench may call its host' };
    }
    return handle(method, params).then(
      (result) => ({ result }),
      (failure: unknown) => ({ refusal: messageOf(failure) }),
    );
  };
  window.webContents.ipc.handle(CALL_CHANNEL, answer);
}

function showProject(window: BrowserWindow, path?: string): void {
  if (window.isDestroyed()) return;
  window.setTitle(path === undefined ? 'Kumiko' : `${basename(path, '.kumiko')} — Kumiko`);
  if (process.platform === 'darwin') window.setRepresentedFilename(path ?? '');
}

/** Electron remembers a size and a place for each `name`. What cannot be opened is reported, over an empty window. */
export async function openWorkbench(name: string, contents: Contents, onProject: () => void): Promise<Workbench> {
  const window = createWindow(name);
  const gone = new Promise<void>((done) => window.once('closed', () => done()));
  let project: string | undefined;
  const options: HostOptions = {
    cwd: startingFolder(),
    dataFolder: dataFolder(),
    resources: PATHS.resources,
    worker: PATHS.worker,
    dialogs: (kind, name) => choosePaths(window, kind, name),
    onProject(path) {
      project = path;
      showProject(window, path);
      onProject();
    },
  };
  const report = (path: string | undefined, failure: unknown): void =>
    void showError(`Cannot open ${basename(path ?? 'the example')}`, messageOf(failure));
  const host = await createHost({ ...options, ...contents }).catch((failure: unknown) => {
    report(contents.open, failure);
    return createHost(options);
  });
  const send = (event: HostEvent): void => {
    if (!window.isDestroyed()) window.webContents.send(EVENT_CHANNEL, event);
  };
  host.subscribe(send);
  answerCalls(window, (method, params) => host.handle(method, params));
  reloadAfterCrashes(window);
  window.loadURL(PAGE).catch((failure: unknown) => {
    if (window.isDestroyed()) return;
    window.show();
    void showError('The workbench did not load', messageOf(failure));
  });
  return {
    window,
    project: () => project,
    open: (path) => host.open(path).catch((failure: unknown) => report(path, failure)),
    send,
    closed: gone.then(() => host.close()),
  };
}
