// Applies changes to the window's copy of a project, as the store will, and works out the changes that take them back.
import type { Change, Project, ProjectFile, Settings } from '../../electron/store/model.ts';
import { emptyLayout } from '../../engine/draw/layout.ts';
import { mergeLayout } from '../../engine/draw/merge-layout.ts';
import { controllerOf, followingRename } from '../../engine/flows/datapath/edited/option.ts';
import { fileNamed } from './store.ts';

/** With `to` absent, the file is gone. */
function renamedIn(settings: Settings, name: string, to?: string): Settings {
  const renamed = (file?: string): string | undefined => (file === name ? to : file);
  const sources = settings.sources.flatMap((file) => renamed(file) ?? []);
  const options = followingRename(settings.options, name, to);
  return { ...settings, sources, options, datapath: renamed(settings.datapath), vectors: renamed(settings.vectors) };
}

export function applied(project: Project, change: Change): Project {
  const { files, settings } = project;
  if (change.kind === 'settings') {
    const { datapath = settings.datapath, vectors = settings.vectors } = change.settings;
    return {
      ...project,
      settings: { ...settings, ...change.settings, datapath: datapath ?? undefined, vectors: vectors ?? undefined },
    };
  }
  const { name } = change;
  const changed = (fields: Partial<ProjectFile>): ProjectFile[] =>
    files.map((file) => (file.name === name ? { ...file, ...fields } : file));
  switch (change.kind) {
    case 'text':
      return {
        ...project,
        files: fileNamed(project, name)
          ? changed({ text: change.text })
          : [...files, { name, text: change.text, revision: 0 }],
      };
    case 'layout': {
      const present = fileNamed(project, name)?.layout ?? emptyLayout();
      return {
        ...project,
        files: changed({ layout: change.base ? mergeLayout(change.base, change.layout, present) : change.layout }),
      };
    }
    case 'rename':
      return { ...project, files: changed({ name: change.to }), settings: renamedIn(settings, name, change.to) };
    case 'delete':
      return { ...project, files: files.filter((file) => file.name !== name), settings: renamedIn(settings, name) };
  }
}

/** Only the named settings, since another window may have changed the rest by then. */
function restoring({ datapath, vectors, ...rest }: Settings, names: string[]): Change {
  const all = Object.entries({ ...rest, datapath: datapath ?? null, vectors: vectors ?? null });
  return { kind: 'settings', settings: Object.fromEntries(all.filter(([name]) => names.includes(name))) };
}

function inverseOf(project: Project, change: Change): Change[] {
  if (change.kind === 'settings') return [restoring(project.settings, Object.keys(change.settings))];
  const { name } = change;
  const file = fileNamed(project, name);
  switch (change.kind) {
    case 'text':
      return [file ? { kind: 'text', name, text: file.text, base: change.text } : { kind: 'delete', name }];
    case 'layout':
      return [
        {
          kind: 'layout',
          name,
          layout: file?.layout ?? emptyLayout(),
          base: fileNamed(applied(project, change), name)?.layout,
        },
      ];
    case 'rename':
      return [{ kind: 'rename', name: change.to, to: name }];
    case 'delete': {
      const options = controllerOf(project.settings.options) === name ? ['options'] : [];
      const layout: Change[] = file?.layout ? [{ kind: 'layout', name, layout: file.layout }] : [];
      return file
        ? [
            { kind: 'text', name, text: file.text },
            ...layout,
            restoring(project.settings, ['sources', 'datapath', 'vectors', ...options]),
          ]
        : [];
    }
  }
}

/** The changes that take back `changes`, once those have been applied to `project`. */
export function undoing(project: Project, changes: Change[]): Change[] {
  const inverse: Change[] = [];
  let current = project;
  for (const change of changes) {
    inverse.unshift(...inverseOf(current, change));
    current = applied(current, change);
  }
  return inverse;
}
