// Choosing paths: by the system's dialog on the desktop, and by one in the page elsewhere.
import { CornerLeftUp, Folder } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { DialogKind, FolderListing } from '../../electron/host/api.ts';
import { host, reporting, workbench } from '../state/store.ts';
import { ask, confirm, DialogForm, selectStem } from './dialogs.tsx';
import { FileIcon } from './FileIcon.tsx';
import { baseName, kindOf } from './files.ts';
import { moveFocus } from './Menu.tsx';

const WORDS: Record<DialogKind, { title: string; verb: string }> = {
  open: { title: 'Open a project or an input file', verb: 'Open' },
  save: { title: 'Save the project as', verb: 'Save' },
  import: { title: 'Import files, or an exported folder', verb: 'Import' },
  folder: { title: 'Export to a folder', verb: 'Export' },
};

type Entry = FolderListing['entries'][number];

let lastFolder: string | undefined;

const list = (path?: string): Promise<FolderListing | undefined> =>
  host()
    .call('folder.list', { path })
    .catch(() => undefined);

function within(folder: string, name: string): string {
  const separator = folder.startsWith('/') ? '/' : '\\';
  return folder.endsWith(separator) ? folder + name : folder + separator + name;
}

function isOffered(kind: DialogKind, { name, isFolder }: Entry): boolean {
  const isProject = /\.kumiko$/i.test(name);
  const isWanted = {
    open: isProject || kindOf(name) !== undefined,
    save: isProject,
    import: !isProject,
    folder: false,
  };
  return !name.startsWith('.') && (isFolder || isWanted[kind]);
}

interface ChooserProps {
  kind: DialogKind;
  start: FolderListing;
  name: string;
  answer(paths?: string[]): void;
}

function Chooser({ kind, start, name, answer }: ChooserProps): ReactNode {
  const [listing, setListing] = useState(start);
  const [typed, setTyped] = useState(within(start.path, name));
  const [picked, setPicked] = useState<string[]>([]);
  const [fault, setFault] = useState<string>();

  const enter = (folder?: FolderListing): void => {
    setFault(folder ? undefined : 'That folder cannot be read.');
    if (!folder) return;
    lastFolder = folder.path;
    setListing(folder);
    setPicked([]);
    setTyped(within(folder.path, name));
  };
  const pick = async ({ path, isFolder }: Entry): Promise<void> => {
    if (isFolder) return enter(await list(path));
    const others = kind === 'import' ? picked.filter((other) => other !== path) : [];
    const now = kind === 'import' && picked.includes(path) ? others : [...others, path];
    setPicked(now);
    setTyped(now.length === 1 ? now[0] : within(listing.path, ''));
  };
  const submit = async (): Promise<void> => {
    if (picked.length > 0) return answer(picked);
    const text = typed.trim();
    if (text === '') return setFault('Give a path.');
    const path = /^([\\/]|[a-z]:)/i.test(text) ? text : within(listing.path, text);
    const folder = kind === 'open' || kind === 'save' ? await list(path) : undefined;
    if (folder) enter(folder);
    else answer([kind === 'save' ? path.replace(/(\.kumiko)?$/i, (ending) => ending || '.kumiko') : path]);
  };

  const up: Entry[] = listing.parent ? [{ name: '..', path: listing.parent, isFolder: true }] : [];
  const entries = [...up, ...listing.entries.filter((entry) => isOffered(kind, entry))];
  const { title, verb } = WORDS[kind];
  return (
    <DialogForm
      title={title}
      verb={picked.length > 1 ? `${verb} ${picked.length} files` : verb}
      fault={fault}
      onSubmit={submit}
      onCancel={answer}
    >
      <label className="shell-labelled">
        Path
        <input
          type="text"
          className="field"
          spellCheck={false}
          value={typed}
          onFocus={selectStem}
          onChange={({ target }) => {
            setTyped(target.value);
            setPicked([]);
          }}
        />
      </label>
      <ul
        className="shell-list shell-chooser"
        aria-label={listing.path}
        onKeyDown={(event) => moveFocus(event, 'button')}
      >
        {entries.map((entry, index) => {
          const FolderIcon = entry === up[0] ? CornerLeftUp : Folder;
          return (
            // The first row stays from folder to folder, and takes the focus of a row that goes.
            <li key={index === 0 ? '' : entry.path}>
              <button
                type="button"
                className="shell-row"
                tabIndex={index === 0 ? 0 : -1}
                aria-pressed={entry.isFolder ? undefined : picked.includes(entry.path)}
                onClick={({ currentTarget }) => {
                  if (entry.isFolder) currentTarget.closest('ul')?.querySelector('button')?.focus();
                  void pick(entry);
                }}
                onDoubleClick={() => entry.isFolder || answer([entry.path])}
              >
                {entry.isFolder ? <FolderIcon size={15} className="shell-icon" /> : <FileIcon name={entry.name} />}
                <span className="shell-name">{entry.name}</span>
              </button>
            </li>
          );
        })}
      </ul>
    </DialogForm>
  );
}

async function mayWrite(kind: DialogKind, path: string): Promise<boolean | undefined> {
  const name = baseName(path);
  if (kind === 'folder' && (await list(path))?.entries.length) {
    return confirm('Export here?', `${path} is not empty. Files of the same names will be replaced.`, 'Export');
  }
  const folder = kind === 'save' ? await list(path.slice(0, -name.length)) : undefined;
  const exists = folder?.entries.some((entry) => entry.name.toLowerCase() === name.toLowerCase());
  return !exists || confirm(`Replace ${name}?`, `${path} is already there. What it holds will be lost.`, 'Replace');
}

/** No paths if the user cancels. The user has agreed to any overwriting. */
export async function choosePaths(kind: DialogKind, name?: string): Promise<string[]> {
  if (workbench().session?.desktop) return (await reporting(host().call('dialog.choose', { kind, name })))?.paths ?? [];
  const start = (lastFolder && (await list(lastFolder))) || (await reporting(host().call('folder.list', {})));
  if (!start) return [];
  const paths = await ask<string[]>(WORDS[kind].title, (answer) => (
    <Chooser kind={kind} start={start} name={name ?? ''} answer={answer} />
  ));
  return paths && (await mayWrite(kind, paths[0])) ? paths : [];
}
