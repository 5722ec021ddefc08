// Runs a line from the terminal against the open project. There is no shell: only Kumiko's own commands can run.
import { type Command, CommanderError } from 'commander';
import { parse } from 'shell-quote';
import { InputError } from '../../engine/base/diagnostics.ts';
import { optionsAfter } from '../../engine/flows/choice.ts';
import {
  addSynth,
  addVerify,
  flowOptions,
  newProgram,
  refuseOtherFlowsFlags,
  type SynthFlags,
  type VerifyFlags,
} from '../cli/definitions.ts';
import { EXIT, printable } from '../cli/report-failure.ts';
import type { Settings } from '../store/model.ts';
import { diagnosticLines, errorLine, paint, plainLine } from './log.ts';
import { flowNamed, sourceNamed } from './run-project.ts';
import { addCommandsOnProject, handOver, latestResult } from './terminal-project.ts';
import { type Job, Refusal, type Workspace } from './workspace.ts';

/** As a shell has it after Ctrl-C. */
const CANCELLED = 130;
const CLEAR = '\x1b[H\x1b[2J\x1b[3J';
/** It fits the pane as it first is. */
const HELP_COLUMNS = 74;

export interface Terminal {
  space: Workspace;
  job: Job;
  write(text: string): void;
  /** A run has failed, and has logged why. */
  failed: boolean;
}

function wordsOf(line: string, program: Command): string[] {
  // No variable is expanded.
  const words = parse(line, (name) => `$${name}`).flatMap((entry) => {
    if (typeof entry === 'string') return entry;
    if ('pattern' in entry) return entry.pattern;
    // The parser starts a comment even within a word, which would turn one file's name into another's.
    const sign = 'comment' in entry ? '#' : entry.op;
    return program.error(`this is no shell, so ${sign} has no meaning here; within a name, put it in quotes`);
  });
  for (const optional of ['kumiko', 'project']) if (words[0] === optional) words.shift();
  return words;
}

/** Naming the sources starts from the defaults, as on the command line. Otherwise flags amend the project's settings. */
function settingsFor(project: Settings, sources: string[], command: Command): Settings {
  const typed = Object.entries(command.opts()).filter(([name]) => command.getOptionValueSource(name) === 'cli');
  const flags: Partial<SynthFlags> = Object.fromEntries(typed);
  const hasDatapath = flags.datapath !== undefined || (project.flow === 'datapath' && project.datapath !== undefined);
  refuseOtherFlowsFlags(command, hasDatapath);
  const flow = hasDatapath ? 'datapath' : 'hls';
  const amended = { ...project, flow, options: optionsAfter(project, flow) };
  const base = sources.length > 0 ? { ...amended, sources, vectors: undefined, options: {} } : amended;
  const given = flowOptions(flags);
  const known = flowNamed(base.flow).options.parse(given) as Settings['options'];
  const options = Object.fromEntries(Object.entries(known).filter(([name]) => name in given));
  const { datapath = base.datapath, vectors = base.vectors } = flags;
  return { ...base, datapath, vectors, options: { ...base.options, ...options } };
}

async function synth(terminal: Terminal, sources: string[], command: Command): Promise<void> {
  const { space, job } = terminal;
  const { files, settings: stored } = space.read();
  const settings = settingsFor(stored, sources, command);
  // A slip in typing is not worth a run in the project's list.
  for (const name of [...settings.sources, settings.datapath, settings.vectors])
    if (name !== undefined) sourceNamed(files, name);
  handOver(terminal, await space.run(job, { files, settings }, false), command.opts());
}

async function verify(
  { space, job, write }: Terminal,
  { vectors: name, seed, count, json }: VerifyFlags,
): Promise<void> {
  const vectors = name === undefined ? undefined : sourceNamed(space.read().files, name);
  const run = latestResult(space);
  const checked = await space.perform(job, { kind: 'verify', input: { run, vectors, seed, count } });
  if (!checked) return;
  if (json) write(plainLine(JSON.stringify(checked.summary, undefined, 2)));
  if (checked.failure) throw new InputError([checked.failure]);
  if (!json) write(`${paint('green', `run ${run.id}`)}  ${plainLine(checked.text)}`);
}

function programFor(terminal: Terminal): Command {
  const program = newProgram()
    .description('Commands work on the open project, and name its files. "kumiko" and "project" may be left out.')
    .configureOutput({
      writeOut: (text) => terminal.write(printable(text)),
      writeErr: (text) => terminal.write(printable(text)),
      outputError: (text) => terminal.write(errorLine(text.replace(/^error: /, '').trimEnd())),
      getOutHelpWidth: () => HELP_COLUMNS,
      getErrHelpWidth: () => HELP_COLUMNS,
    });
  addSynth(program, 'project')
    .addHelpText('after', "\nWithout sources, it takes the project's settings, and flags amend them for this run.")
    .action((sources, _, command) => synth(terminal, sources, command));
  addVerify(program)
    .description('run the behaviour against the hardware of the latest result')
    .action((flags) => verify(terminal, flags));
  addCommandsOnProject(program, terminal);
  program
    .command('clear')
    .description('clear the terminal')
    .action(() => terminal.write(CLEAR));
  return program;
}

function exitCodeFor(failure: unknown, { write }: Terminal): number {
  if (failure instanceof CommanderError) return failure.exitCode === 0 ? 0 : EXIT.wrongCall;
  if (failure instanceof InputError) {
    write(diagnosticLines(failure.diagnostics));
    return EXIT.badInput;
  }
  write(errorLine(failure instanceof Error ? failure.message : String(failure)));
  return failure instanceof Refusal ? EXIT.badInput : EXIT.fault;
}

/** Gives the exit code that the command line would. All that it has to say is logged. */
export async function runLine(space: Workspace, job: Job, line: string): Promise<number> {
  const terminal: Terminal = { space, job, write: (text) => space.log(job.name, text), failed: false };
  try {
    const program = programFor(terminal);
    const words = wordsOf(line, program);
    await program.parseAsync(words.length > 0 ? words : ['help'], { from: 'user' });
    if (job.signal.aborted) return CANCELLED;
    return terminal.failed ? EXIT.badInput : 0;
  } catch (failure) {
    return exitCodeFor(failure, terminal);
  }
}
