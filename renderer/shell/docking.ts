// Arranges the panes of one project: the default layout, opening and bringing back, and following the project's files.
import type {
  AddPanelPositionOptions,
  DockviewApi,
  DockviewGroupPanel,
  IDockviewPanel,
  SerializedDockview,
} from 'dockview-react';
import type { Project } from '../../electron/store/model.ts';
import { fileNamed, type Reveal, useWorkbench, workbench } from '../state/store.ts';
import { nameAfter } from './files.ts';
import { recall, remember } from './memory.ts';
import { describe, filePane, type Pane, paneId, resultViews, viewPane, viewsOf, type Zone } from './panes.ts';

/** It holds the three tabs of the side bar. */
const SIDE_WIDTH = 220;
/** Where a zone goes when it has no group: beside its neighbour, or else at an edge of the window. */
const PLACES = {
  side: { edge: 'left' },
  drawing: { neighbour: 'source', direction: 'left', edge: 'above' },
  source: { neighbour: 'drawing', direction: 'right', edge: 'right' },
  results: { neighbour: 'tools', direction: 'left', edge: 'below' },
  tools: { neighbour: 'results', direction: 'right', edge: 'below' },
} as const;

let attached: DockviewApi | undefined;

const flow = (): string => workbench().project?.settings.flow ?? '';
const paneOf = (panel: IDockviewPanel): Pane => panel.params as Pane;
const zoneOf = (panel: IDockviewPanel): Zone | undefined => describe(paneOf(panel), flow())?.zone;
const isCentral = (zone?: Zone): boolean => zone === 'drawing' || zone === 'source';

function groupOf(dock: DockviewApi, zone: Zone): DockviewGroupPanel | undefined {
  const holding = dock.groups.filter(({ panels }) => panels.some((panel) => zoneOf(panel) === zone));
  const empty = dock.groups.filter(({ size }) => size === 0);
  const vacant = empty.find(({ id }) => id === zone) ?? (isCentral(zone) ? empty.at(0) : undefined);
  return holding.find(({ id }) => id === zone) ?? holding[0] ?? vacant;
}

function makeGroup(dock: DockviewApi, zone: Zone): DockviewGroupPanel {
  const place = PLACES[zone];
  const id = dock.getGroup(zone) ? undefined : zone;
  if (!('neighbour' in place)) return dock.addGroup({ id, direction: place.edge, initialWidth: SIDE_WIDTH });
  const referenceGroup = groupOf(dock, place.neighbour);
  if (!referenceGroup) return dock.addGroup({ id, direction: place.edge });
  const initialWidth = Math.round(referenceGroup.width * (place.direction === 'left' ? 0.66 : 0.34));
  return dock.addGroup({ id, referenceGroup, direction: place.direction, initialWidth });
}

function open(
  dock: DockviewApi,
  pane: Pane,
  inactive = false,
  at?: AddPanelPositionOptions,
): IDockviewPanel | undefined {
  const id = paneId(pane);
  const [known, about] = [dock.getPanel(id), describe(pane, flow())];
  if (known || !about) return known;
  const position = at ?? { referenceGroup: groupOf(dock, about.zone) ?? makeGroup(dock, about.zone) };
  // These stay in the page while they are hidden, so that they keep their scroll position.
  const renderer = about.zone === 'source' || id === 'view:terminal' ? 'always' : 'onlyWhenVisible';
  const minimumWidth = about.zone === 'side' ? SIDE_WIDTH : undefined;
  return dock.addPanel({
    minimumWidth,
    id,
    component: 'pane',
    title: about.title,
    params: pane,
    position,
    renderer,
    inactive,
  });
}

function show(dock: DockviewApi, pane: Pane): IDockviewPanel | undefined {
  const group = dock.getPanel(paneId(pane))?.group;
  if (dock.hasMaximizedGroup() && !group?.api.isMaximized()) dock.exitMaximizedGroup();
  const panel = open(dock, pane);
  if (!panel?.api.isActive) panel?.api.setActive();
  return panel;
}

const mainFiles = ({ settings }: Project): string[] =>
  [settings.datapath, settings.sources[0]].flatMap((name) => name ?? []);

function showMainFiles(dock: DockviewApi, project: Project): void {
  for (const name of mainFiles(project)) if (fileNamed(project, name)) show(dock, filePane(name));
}

function layOut(dock: DockviewApi, { settings }: Project): void {
  dock.clear();
  const side = dock.addGroup({ id: 'side', direction: 'left' });
  const centre = dock.addGroup({ id: 'drawing', direction: 'right' });
  side.api.setSize({ width: SIDE_WIDTH });
  const results = dock.addGroup({ id: 'results', referenceGroup: centre, direction: 'below' });
  results.api.setSize({ height: Math.round(dock.height * 0.35) });
  const tools = dock.addGroup({ id: 'tools', referenceGroup: results, direction: 'right' });
  tools.api.setSize({ width: Math.round((dock.width - SIDE_WIDTH) * 0.46) });
  for (const view of viewsOf(settings.flow)) if (!view.onDemand) open(dock, viewPane(view), true);
  for (const { panels } of dock.groups) panels[0]?.api.setActive();
}

/** Says whether there was a layout that could be used. */
function restore(dock: DockviewApi, path: string): boolean {
  const saved = recall(`panes.${path}`);
  try {
    if (saved) dock.fromJSON(saved as SerializedDockview);
  } catch {
    return false;
  }
  return dock.panels.length > 0;
}

/** An empty group goes, unless it keeps the editors' place. */
function tidy(dock: DockviewApi): void {
  const empty = dock.groups.filter(({ size }) => size === 0);
  const hasEditor = dock.panels.some((panel) => isCentral(zoneOf(panel)));
  const kept = hasEditor ? undefined : empty.toSorted((a, b) => b.width * b.height - a.width * a.height)[0];
  for (const group of empty) if (group !== kept) dock.removeGroup(group);
}

function follow(dock: DockviewApi, before: Project, after: Project): void {
  if (before.settings.flow !== after.settings.flow) {
    for (const view of resultViews(after.settings.flow)) open(dock, viewPane(view), view.zone !== 'drawing');
  }
  for (const panel of dock.panels) {
    const pane = paneOf(panel);
    if (pane.kind === 'file' ? fileNamed(after, pane.name) : describe(pane, after.settings.flow)) continue;
    const name = pane.kind === 'file' && nameAfter(before.files, after.files, pane.name);
    const position = { referenceGroup: panel.group, index: panel.group.panels.indexOf(panel) };
    if (name) open(dock, filePane(name, pane.as), !panel.api.isVisible, position);
    panel.api.close();
  }
  // What the run uses from now on is what the user will want to see.
  const earlier = mainFiles(before).map((name) => nameAfter(before.files, after.files, name));
  for (const name of mainFiles(after)) {
    if (!earlier.includes(name) && fileNamed(after, name)) show(dock, filePane(name));
  }
}

function honour(dock: DockviewApi, request: Reveal): void {
  if (request.kind === 'view') show(dock, viewPane(request));
  else if (fileNamed(workbench().project, request.name)) {
    show(dock, filePane(request.name, request.as ?? (request.at ? 'text' : 'drawing')));
  }
}

/** Takes charge of a new dock. Gives the function that lets it go. */
export function attach(dock: DockviewApi): () => void {
  const { project, session } = workbench();
  if (!project) return () => {};
  attached = dock;
  if (restore(dock, project.path)) follow(dock, project, project);
  else layOut(dock, project);
  if (!dock.panels.some((panel) => paneOf(panel).kind === 'file')) showMainFiles(dock, project);
  if (session?.focus) honour(dock, { kind: 'file', name: session.focus });
  const layouts = dock.onDidLayoutChange(() => {
    tidy(dock);
    if (workbench().project?.path === project.path) remember(`panes.${project.path}`, dock.toJSON());
  });
  const unsubscribe = useWorkbench.subscribe((now, before) => {
    if (now.project?.path !== project.path) return;
    if (before.project && now.project !== before.project) follow(dock, before.project, now.project);
    if (now.reveal && now.reveal !== before.reveal) honour(dock, now.reveal);
  });
  return () => {
    layouts.dispose();
    unsubscribe();
    if (attached === dock) attached = undefined;
  };
}

/** A copy of the project will open with the panes as they are now. */
export function keepPanesFor(path: string): void {
  if (attached) remember(`panes.${path}`, attached.toJSON());
}

export function resetPanes(): void {
  const { project } = workbench();
  if (!attached || !project) return;
  layOut(attached, project);
  showMainFiles(attached, project);
}

/** The places where the keyboard is most at home in a pane, the best first. */
const FOCUS_TARGETS = [
  '.cm-content, .xterm-helper-textarea',
  '[tabindex="0"]',
  'input:enabled, select:enabled',
  'button:enabled',
];

function focus(panel?: IDockviewPanel): void {
  // A pane that has just been opened is filled in the next frame.
  const afterPaint = (work: () => void): number => requestAnimationFrame(() => requestAnimationFrame(work));
  afterPaint(() => {
    const body = panel && document.querySelector<HTMLElement>(`[data-pane="${CSS.escape(panel.id)}"]`);
    if (!body || body.contains(document.activeElement) || document.querySelector('dialog[open]')) return;
    (FOCUS_TARGETS.map((target) => body.querySelector<HTMLElement>(target)).find(Boolean) ?? body).focus();
  });
}

/** Brings a pane into sight, and gives it the keyboard. */
export function goTo(pane: Pane): void {
  if (attached) focus(show(attached, pane));
}

export function nextPane(): void {
  const groups = attached?.groups.filter(({ size }) => size > 0) ?? [];
  const order = groups.toSorted((a, b) => {
    const [first, second] = [a, b].map(({ element }) => element.getBoundingClientRect());
    return first.top - second.top || first.left - second.left;
  });
  const panel = order[(order.findIndex(({ api }) => api.isActive) + 1) % order.length]?.activePanel;
  if (panel) goTo(paneOf(panel));
}
