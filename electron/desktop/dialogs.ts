// The system's file dialogs. Electron does not remember a folder from one to the next, so this does.
import { basename, dirname, extname, join } from 'node:path';
import { app, type BrowserWindow, type DownloadItem, dialog, type OpenDialogOptions } from 'electron';
import type { DialogKind } from '../host/api.ts';

const PROJECTS = { name: 'Kumiko projects', extensions: ['kumiko'] };

/** With no filters, since each flow has input files of its own. */
const CHOOSING: Record<Exclude<DialogKind, 'save'>, OpenDialogOptions> = {
  open: { title: 'Open a Project or an Input File', properties: ['openFile'] },
  import: { title: 'Import Files', buttonLabel: 'Import', properties: ['openFile', 'multiSelections'] },
  folder: { title: 'Choose a Folder', buttonLabel: 'Choose', properties: ['openDirectory', 'createDirectory'] },
};

let lastFolder: string | undefined;

/** A packed application is started from the desktop, in a folder that means nothing to the user. */
export const startingFolder = (): string => (app.isPackaged ? app.getPath('documents') : process.cwd());

const suggest = (name = ''): string => join(lastFolder ?? startingFolder(), basename(name));

async function askWhereToSave(window: BrowserWindow, name = 'Untitled'): Promise<string[]> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: 'Save the Project As',
    defaultPath: suggest(extname(name) === '.kumiko' ? name : `${name}.kumiko`),
    filters: [PROJECTS],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled ? [] : [filePath];
}

/** No paths if the user cancels. */
export async function choosePaths(window: BrowserWindow, kind: DialogKind, name?: string): Promise<string[]> {
  const paths =
    kind === 'save'
      ? await askWhereToSave(window, name)
      : (await dialog.showOpenDialog(window, { ...CHOOSING[kind], defaultPath: suggest() })).filePaths;
  if (paths.length > 0) lastFolder = dirname(paths[0]);
  return paths;
}

/** Electron asks where to put a download that was given no path. */
export function prepareDownload(item: DownloadItem): void {
  item.setSaveDialogOptions({ defaultPath: suggest(item.getFilename()), properties: ['showOverwriteConfirmation'] });
  item.once('done', (_, state) => {
    if (state === 'completed') lastFolder = dirname(item.getSavePath());
    if (state === 'interrupted') void showError(`${item.getFilename()} could not be saved`, item.getSavePath());
  });
}

export const messageOf = (failure: unknown): string => (failure instanceof Error ? failure.message : String(failure));

export async function showError(message: string, detail: string): Promise<void> {
  await dialog.showMessageBox({ type: 'error', title: 'Kumiko', message, detail });
}

export function confirmClosing(window: BrowserWindow): boolean {
  const message = 'The latest edits are not stored yet.';
  const buttons = ['Keep the Window Open', 'Close and Lose Them'];
  return dialog.showMessageBoxSync(window, { type: 'warning', message, buttons, defaultId: 0, cancelId: 0 }) === 1;
}
