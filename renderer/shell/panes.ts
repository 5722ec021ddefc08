// What a pane can show, and where it belongs.
import { RESULT_VIEWS } from '../results/views.ts';
import { isDrawn } from './files.ts';

export type Zone = 'side' | 'drawing' | 'source' | 'results' | 'tools';

export type Pane = { kind: 'file'; name: string; as: 'text' | 'drawing' } | { kind: 'view'; id: string };

export interface ViewInfo {
  id: string;
  title: string;
  zone: Zone;
  /** It is not among the default panes. */
  onDemand?: boolean;
}

const OWN_VIEWS: ViewInfo[] = [
  { id: 'files', title: 'Files', zone: 'side' },
  { id: 'runs', title: 'Runs', zone: 'side' },
  { id: 'settings', title: 'Settings', zone: 'side' },
  { id: 'simulation', title: 'Simulation', zone: 'tools' },
  { id: 'terminal', title: 'Terminal', zone: 'tools' },
  { id: 'problems', title: 'Problems', zone: 'tools' },
  { id: 'comments', title: 'Comments', zone: 'tools' },
  { id: 'snapshots', title: 'Snapshots', zone: 'tools', onDemand: true },
  { id: 'compare', title: 'Compare', zone: 'drawing', onDemand: true },
  { id: 'welcome', title: 'Welcome', zone: 'drawing', onDemand: true },
];

export const resultViews = (flow: string): ViewInfo[] =>
  (RESULT_VIEWS[flow] ?? []).map(({ id, title, isDrawing }) => ({
    id,
    title,
    zone: isDrawing ? 'drawing' : 'results',
  }));

export const viewsOf = (flow: string): ViewInfo[] => [...resultViews(flow), ...OWN_VIEWS];

export const viewPane = ({ id }: { id: string }): Pane => ({ kind: 'view', id });

export const filePane = (name: string, as: 'text' | 'drawing' = 'drawing'): Pane => ({
  kind: 'file',
  name,
  as: isDrawn(name) ? as : 'text',
});

export const paneId = (pane: Pane): string => (pane.kind === 'file' ? `${pane.as}:${pane.name}` : `view:${pane.id}`);

/** Nothing for a view that the flow does not have. */
export function describe(pane: Pane, flow: string): Pick<ViewInfo, 'title' | 'zone'> | undefined {
  if (pane.kind === 'view') return viewsOf(flow).find(({ id }) => id === pane.id);
  if (pane.as === 'drawing') return { title: pane.name, zone: 'drawing' };
  return { title: isDrawn(pane.name) ? `${pane.name} (text)` : pane.name, zone: 'source' };
}
