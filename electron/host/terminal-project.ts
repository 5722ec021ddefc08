// The `project` commands in the terminal. They name no project, since one is open.
import type { Command } from 'commander';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import type { Run } from '../store/model.ts';
import { plainLine } from './log.ts';
import { sourceNamed } from './run-project.ts';
import type { Terminal } from './terminal.ts';
import type { Workspace } from './workspace.ts';

export function latestResult(space: Workspace): Run {
  const { path, runs } = space.read();
  const latest = runs.find(({ status }) => status === 'succeeded');
  return latest ? space.store.getRun(latest.id) : fail(startOf(path), 'no run has succeeded yet; try synth');
}

export function addProjectCommands(program: Command, { space, write }: Terminal): void {
  program
    .command('cat')
    .description('print a file')
    .argument('<name>')
    .action((name) => write(plainLine(sourceNamed(space.read().files, name).text.trimEnd())));
}
