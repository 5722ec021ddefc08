// Starting runs, and choosing the one that the views show.
import type { Project, Run } from '../../electron/store/model.ts';
import { stored } from './edits.ts';
import { host, newJobName, reporting, update, workbench } from './store.ts';

/** Long enough to let a burst of typing pass, and short enough not to be felt. */
const TYPING_PAUSE_MS = 60;

let timer: ReturnType<typeof setTimeout> | undefined;

export function canRun(project?: Project): boolean {
  return project !== undefined && project.settings.sources.length > 0;
}

export function runAfterEdit(isTyping = false): void {
  clearTimeout(timer);
  const { project } = workbench();
  if (project?.settings.autoRun && canRun(project))
    timer = setTimeout(() => startRun(true), isTyping ? TYPING_PAUSE_MS : 0);
}

export function cancelRun(): void {
  clearTimeout(timer);
  const { job } = workbench();
  if (job) void reporting(host().call('job.cancel', { job: job.name }));
  update({ job: undefined });
}

/** Replaces the run that is under way. */
export async function startRun(automatic = false): Promise<void> {
  cancelRun();
  const name = newJobName();
  const isMine = (): boolean => workbench().job?.name === name;
  update({ job: { name } });
  await stored();
  const outcome =
    isMine() && workbench().connected ? await reporting(host().call('run.start', { job: name, automatic })) : undefined;
  if (!isMine()) return;
  update({ job: undefined });
  if (outcome?.run) takeRun(outcome.run);
}

function takeRun(run: Run): void {
  update({ lastRun: run });
  if (run.result) show(run);
}

/** States and cycles belong to one run, so they are let go. */
function show(shownRun?: Run): void {
  update(({ focus }) => ({
    shownRun,
    simulation: undefined,
    ghost: undefined,
    focus: focus?.kind === 'state' ? undefined : focus,
  }));
}

export async function showRun(id: number): Promise<void> {
  const run = await reporting(host().call('run.get', { id }));
  if (run) show(run);
}

/** Catches up with runs that were made earlier or elsewhere, such as in the terminal. */
export async function showLatest({ path, runs }: Project): Promise<void> {
  const known = (): number => workbench().lastRun?.id ?? 0;
  if (workbench().shownRun && !runs.some(({ id }) => id === workbench().shownRun?.id)) show(undefined);
  const wanted = [runs.find(({ status }) => status === 'succeeded'), runs[0]];
  for (const id of new Set(wanted.map((run) => run?.id ?? 0))) {
    const run = id > known() ? await reporting(host().call('run.get', { id })) : undefined;
    if (run && run.id > known() && workbench().project?.path === path) takeRun(run);
  }
}
