// Joins the window to its host, and moves it from one project to another.
import type { Host, HostEvent, Method, Params, Session } from '../../electron/host/api.ts';
import { adopt, flush, forgetHistory, stored } from './edits.ts';
import { cancelRun, runAfterEdit, showLatest } from './runs.ts';
import { fileNamed, host, reporting, update, workbench } from './store.ts';

export async function connect(given: Host): Promise<void> {
  update({ host: given });
  given.subscribe(onEvent);
  await enter(await given.call('session.get', {}));
}

type Opening = Extract<Method, 'project.new' | 'project.open' | 'project.saveAs' | 'project.close'>;

/** Says whether it worked; if not, the user has been told why. */
export async function changeProject<M extends Opening>(method: M, params: Params<M>): Promise<boolean> {
  await stored();
  const session = await reporting(host().call(method, params));
  if (session && method === 'project.saveAs') takeSession(session);
  else if (session) await enter(session);
  return session !== undefined;
}

function takeSession({ project, ...session }: Session): void {
  update({ session });
  if (project) adopt(project);
}

async function enter({ project, ...session }: Session): Promise<void> {
  cancelRun();
  forgetHistory();
  update({
    session,
    project,
    notices: [],
    lastRun: undefined,
    shownRun: undefined,
    focus: undefined,
    simulation: undefined,
    ghost: undefined,
  });
  if (!project) return;
  await showLatest(project);
  const { lastRun } = workbench();
  const isUpToDate = lastRun?.inputs.files.every(({ name, text }) => fileNamed(project, name)?.text === text);
  if (!isUpToDate || JSON.stringify(lastRun?.inputs.settings) !== JSON.stringify(project.settings)) runAfterEdit();
}

function onEvent(event: HostEvent): void {
  const { job, project } = workbench();
  if (event.kind === 'session') void enter(event.session);
  if (event.kind === 'progress' && event.job === job?.name) update({ job: { ...job, progress: event.progress } });
  if (event.kind === 'project' && event.project.path === project?.path) {
    adopt(event.project);
    // A run of this window's own arrives as the answer to its call.
    if (!job) void showLatest(event.project);
  }
  if (event.kind !== 'connection') return;
  update({ connected: event.connected });
  if (event.connected) flush();
}
