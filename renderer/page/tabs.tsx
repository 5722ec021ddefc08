// Which of the workbench's views the page shows for a design, and where.
import type { ReactNode } from 'react';
import { formatDiagnostic } from '../../engine/base/diagnostics.ts';
import { machineFiles, minimizedFile } from '../../engine/review/page/contents.ts';
import { Comparison } from '../results/CompareView.tsx';
import { RESULT_VIEWS } from '../results/views.ts';
import { baseName } from '../shell/files.ts';
import { SourceEditor } from '../source/SourceEditor.tsx';
import { isDatapath } from '../source/setup.ts';
import type { Reveal } from '../state/store.ts';
import { Drawing } from './Drawing.tsx';
import type { Sides } from './host.ts';
import { Machine } from './Machine.tsx';

export type Zone = 'drawing' | 'text' | 'states' | 'figures';

export interface Tab {
  /** The workbench's panes have the same ids, by which views find each other. */
  id: string;
  title: string;
  zone: Zone;
  body: ReactNode;
}

/** The others need files that the page leaves out. */
const ZONES: Record<string, Zone | undefined> = {
  schematic: 'drawing',
  schedule: 'states',
  pipelines: 'states',
  graph: 'states',
  table: 'states',
  summary: 'figures',
};

export const COMPARISON = 'view:compare';

export const tabOf = (reveal: Reveal): string =>
  reveal.kind === 'view' ? `view:${reveal.id}` : `${reveal.as ?? 'text'}:${reveal.name}`;

function fileTabs({ shown }: Sides): Tab[] {
  const { files } = shown.inputs;
  const titleOf = (name: string): string =>
    files.filter((file) => baseName(file.name) === baseName(name)).length > 1 ? name : baseName(name);
  return files.flatMap((file): Tab[] => {
    const { name } = file;
    const title = titleOf(name);
    const text: Tab = { id: `text:${name}`, title, zone: 'text', body: <SourceEditor file={name} /> };
    const isDrawn = isDatapath(name) || name === shown.inputs.settings.datapath;
    return isDrawn ? [text, { id: `drawing:${name}`, title, zone: 'drawing', body: <Drawing file={file} /> }] : [text];
  });
}

function machineTabs({ shown }: Sides): Tab[] {
  const minimized = minimizedFile(shown);
  return [...machineFiles(shown), ...(minimized ? [minimized] : [])].flatMap((file): Tab[] => {
    const isOutput = file === minimized;
    const [key, title] = isOutput ? [':minimized', 'Minimized'] : [file.name, baseName(file.name)];
    return [
      { id: `drawing:${key}`, title, zone: 'drawing', body: <Machine as="graph" {...{ file, isOutput }} /> },
      { id: `table:${key}`, title, zone: 'states', body: <Machine as="table" {...{ file, isOutput }} /> },
    ];
  });
}

function resultTabs({ shown }: Sides): Tab[] {
  return (shown.result ? (RESULT_VIEWS[shown.flow] ?? []) : []).flatMap(({ id, title, View }) => {
    const zone = ZONES[id];
    return zone ? { id: `view:${id}`, title, zone, body: <View run={shown} /> } : [];
  });
}

function messagesTab({ shown: { diagnostics } }: Sides): Tab[] {
  const body = <pre className="results-page page-messages">{diagnostics.map(formatDiagnostic).join('\n')}</pre>;
  const title = `Messages (${diagnostics.length})`;
  return diagnostics.length > 0 ? [{ id: 'view:problems', title, zone: 'figures', body }] : [];
}

function comparisonTab({ shown, against }: Sides): Tab[] {
  if (!against) return [];
  const body = (
    <div className="results-view">
      <Comparison pair={[against, shown]} without={['Outputs', 'HDL']} />
    </div>
  );
  return [{ id: COMPARISON, title: `Changes since ${against.label.replace(/^\w+ /, '')}`, zone: 'drawing', body }];
}

export const tabsOf = (sides: Sides): Tab[] =>
  [resultTabs, fileTabs, machineTabs, messagesTab, comparisonTab].flatMap((tabs) => tabs(sides));
