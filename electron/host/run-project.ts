// Runs a project's flow on the project's own files. Bad input gives a failed run; only a fault in Kumiko is thrown.
import { posix } from 'node:path';
import { fail, InputError, type SourceFile, startOf } from '../../engine/base/diagnostics.ts';
import type { Flow, FlowContext, FlowInputs } from '../../engine/flows/flow.ts';
import { FLOWS } from '../../engine/flows/index.ts';
import type { ProjectFile, Settings } from '../store/model.ts';
import { failedRun, type Outcome, SETTINGS_PLACE } from './outcome.ts';

const refuse = (message: string): never => fail(startOf(SETTINGS_PLACE), message);

export function flowNamed(name: string): Flow {
  return FLOWS.find((flow) => flow.name === name) ?? refuse(`this Kumiko has no flow called ${name}`);
}

export function sourceNamed(files: ProjectFile[], name: string): SourceFile {
  const file = files.find((candidate) => candidate.name === name);
  return file ? { path: name, text: file.text } : fail(startOf(name), 'the project has no such file');
}

export function inputsOf(files: ProjectFile[], { sources, datapath, vectors }: Settings): FlowInputs {
  if (sources.length === 0) refuse('no behaviour is chosen; add a C or VHDL file, and make it a source');
  return {
    sources: sources.map((name) => sourceNamed(files, name)),
    datapath: datapath === undefined ? undefined : sourceNamed(files, datapath),
    vectors: vectors === undefined ? undefined : sourceNamed(files, vectors),
  };
}

function optionsOf(flow: Flow, given: Settings['options']): unknown {
  const { success, data, error } = flow.options.safeParse(given);
  if (success) return data;
  const [issue] = error.issues;
  const choices = issue.code === 'invalid_value' ? `; it is one of ${issue.values.join(', ')}` : '';
  return refuse(`the option ${issue.path.join('.')} has a value that it cannot take${choices}`);
}

/** The disk is never read, so that a project gives the same result wherever it is opened. */
function headersIn(files: ProjectFile[]): FlowContext['readFile'] {
  const texts = new Map(files.map(({ name, text }) => [name, text]));
  return (path) => {
    const text = texts.get(posix.normalize(path));
    return text === undefined ? undefined : new TextEncoder().encode(text);
  };
}

export async function runProject(
  files: ProjectFile[],
  settings: Settings,
  context: Omit<FlowContext, 'readFile'>,
): Promise<Outcome> {
  try {
    const flow = flowNamed(settings.flow);
    const [inputs, options] = [inputsOf(files, settings), optionsOf(flow, settings.options)];
    const result = await flow.run(inputs, options, { ...context, readFile: headersIn(files) });
    return { status: 'succeeded', headline: result.summary[0], diagnostics: result.diagnostics, result };
  } catch (failure) {
    if (failure instanceof InputError) return failedRun(failure.diagnostics);
    throw failure;
  }
}
