import { Command, defaultFilter } from 'cmdk';
import { type ReactNode, useState } from 'react';
import { changeProject } from '../state/session.ts';
import { workbench } from '../state/store.ts';
import { ask } from './dialogs.tsx';
import { goTo } from './docking.ts';
import { isDrawn, projectName } from './files.ts';
import type { MenuItem } from './Menu.tsx';
import { filePane, viewPane, viewsOf } from './panes.ts';

type Entry = MenuItem & { group: string; detail?: string };

function fileEntries(name: string): Entry[] {
  const entry = (title: string, as?: 'text'): Entry => ({ group: 'File', title, run: () => goTo(filePane(name, as)) });
  return isDrawn(name) ? [entry(name), entry(`${name} as text`, 'text')] : [entry(name)];
}

/** The project's views, but for those that a command shows. */
export function viewItems(commands: MenuItem[]): MenuItem[] {
  const { project } = workbench();
  return (project ? viewsOf(project.settings.flow) : [])
    .filter(({ title }) => !commands.some((command) => command.title.startsWith(title)))
    .map((view, index) => ({ title: view.title, startsGroup: index === 0, run: () => goTo(viewPane(view)) }));
}

function entriesWith(commands: MenuItem[]): Entry[] {
  const { project, session } = workbench();
  const recent = session?.recent.filter((path) => path !== project?.path) ?? [];
  return [
    ...(project?.files.flatMap(({ name }) => fileEntries(name)) ?? []),
    ...commands.filter(({ disabled }) => !disabled).map((command) => ({ ...command, group: 'Command' })),
    ...viewItems(commands).map((view) => ({ ...view, group: 'View' })),
    ...recent.map((path) => ({
      group: 'Recent',
      title: projectName(path),
      detail: path,
      run: () => changeProject('project.open', { path }),
    })),
    ...(session?.examples ?? []).map(({ title, folder }) => ({
      group: 'Example',
      title,
      run: () => changeProject('project.new', { example: folder }),
    })),
  ];
}

/** The best match first, whatever its group. */
function ranked(entries: Entry[], search: string): Entry[] {
  if (search === '') return entries;
  const scored = entries.map((entry) => ({ entry, score: defaultFilter(entry.title, search, [entry.group]) }));
  return scored
    .filter(({ score }) => score > 0.01)
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry);
}

function Palette({ entries, answer }: { entries: Entry[]; answer(entry: Entry): void }): ReactNode {
  const [search, setSearch] = useState('');
  return (
    <Command className="shell-palette" label="Search" shouldFilter={false} vimBindings={false} loop>
      <Command.Input
        placeholder="Search commands, files, views and projects"
        value={search}
        onValueChange={setSearch}
      />
      <Command.List>
        <Command.Empty>Nothing matches.</Command.Empty>
        {ranked(entries, search.trim()).map((entry) => {
          const { group, title, detail, keys } = entry;
          const value = [group, title, detail].join(' ');
          return (
            <Command.Item key={value} value={value} onSelect={() => answer(entry)}>
              <small>{group}</small> {title} <span className="shell-name">{detail}</span>
              {keys && <kbd>{keys}</kbd>}
            </Command.Item>
          );
        })}
      </Command.List>
    </Command>
  );
}

export async function showPalette(commands: MenuItem[]): Promise<void> {
  const entries = entriesWith(commands);
  (await ask<Entry>('Command palette', (answer) => <Palette entries={entries} answer={answer} />))?.run();
}
