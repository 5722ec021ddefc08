// The `kumiko project` commands in the terminal. They are the command line's own, less the project's path.
import type { Command } from 'commander';
import { fail, present, startOf } from '../../engine/base/diagnostics.ts';
import { newProgram } from '../cli/definitions.ts';
import { addProjectCommands } from '../cli/project.ts';
import { ACTIONS } from '../cli/project-actions.ts';
import type { Run } from '../store/model.ts';
import { paint, plainLine, runLines } from './log.ts';
import type { Terminal } from './terminal.ts';
import type { Workspace } from './workspace.ts';

/** For each, whether its operands are paths on the disk, and whether it changes the project. */
const SHARED = {
  ls: { onDisk: false, edits: false },
  cat: { onDisk: false, edits: false },
  set: { onDisk: false, edits: true },
  add: { onDisk: true, edits: true },
  rename: { onDisk: false, edits: true },
  rm: { onDisk: false, edits: true },
  import: { onDisk: true, edits: true },
  export: { onDisk: true, edits: false },
  runs: { onDisk: false, edits: false },
  comments: { onDisk: false, edits: false },
  comment: { onDisk: false, edits: true },
  reply: { onDisk: false, edits: true },
  resolve: { onDisk: false, edits: true },
  'edit-comment': { onDisk: false, edits: true },
  'rm-comment': { onDisk: false, edits: true },
  'import-comments': { onDisk: true, edits: true },
  snapshots: { onDisk: false, edits: false },
  snapshot: { onDisk: false, edits: true },
  'rename-snapshot': { onDisk: false, edits: true },
  'rm-snapshot': { onDisk: false, edits: true },
  restore: { onDisk: false, edits: true },
  compare: { onDisk: false, edits: false },
};

type Shared = keyof typeof SHARED;

export interface ResultFlags {
  output?: string;
  json?: boolean;
}

export function latestResult(space: Workspace): Run {
  const { path, runs } = space.read();
  const latest = runs.find(({ status }) => status === 'succeeded');
  return latest ? space.store.getRun(latest.id) : fail(startOf(path), 'no run has succeeded yet; try synth');
}

/** What is left to do once a run has been logged. */
export function handOver(terminal: Terminal, run: Run | undefined, { output, json }: ResultFlags): void {
  const { space, write } = terminal;
  terminal.failed = !run?.result;
  if (!run?.result) return;
  if (json) write(plainLine(JSON.stringify(run.result.report, undefined, 2)));
  if (output === undefined) return;
  space.exportRun(run, output);
  write(plainLine(`  ${'wrote'.padEnd(10)}${space.pathOf(output)}`));
}

function noticesIn(json: unknown): string[] {
  const notices = typeof json === 'object' && json !== null && 'notices' in json ? json.notices : [];
  return Array.isArray(notices) ? notices : [];
}

async function perform({ space, write }: Terminal, name: Shared, command: Command): Promise<void> {
  const { onDisk, edits } = SHARED[name];
  const operands: string[] = command.processedArgs.flat().map((word) => (onDisk ? space.pathOf(word) : word));
  space.noticeOthers();
  const action: (typeof ACTIONS)['add' | 'set'] = ACTIONS[name];
  const { json, text } = await action(space.store, operands, command.opts());
  if (edits) space.announceProject();
  for (const notice of noticesIn(json)) write(`${paint('cyan', 'note:')} ${plainLine(notice)}`);
  const shown = command.opts().json ? JSON.stringify(json, undefined, 2) : text.replace(/\r?\n$/, '');
  if (shown !== '') write(plainLine(shown.replaceAll('\r\n', '\n')));
}

export function addCommandsOnProject(program: Command, terminal: Terminal): void {
  const { space, job, write } = terminal;
  const shell = newProgram();
  addProjectCommands(shell);
  const copy = (name: string): Command => {
    const original = present(
      shell.commands[0].commands.find((command) => command.name() === name),
      `the command ${name}`,
    );
    const command = program.command(name).description(original.description());
    for (const argument of original.registeredArguments.slice(1)) command.addArgument(argument);
    for (const option of original.options) command.addOption(option);
    return command;
  };

  for (const name of Object.keys(SHARED) as Shared[]) {
    const command: Command = copy(name).action(() => perform(terminal, name, command));
  }
  copy('run').action(async (flags) => {
    const { files, settings } = space.read();
    handOver(terminal, await space.run(job, { files, settings }, false), flags);
  });
  copy('result').action((id, flags) => {
    const { path, runs } = space.read();
    const run = space.store.getRun(Number(id ?? runs[0]?.id ?? fail(startOf(path), 'there is no run yet; try synth')));
    write(runLines({ ...run, automatic: false }));
    handOver(terminal, run, flags);
  });
}
