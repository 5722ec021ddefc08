// What there is to show of a design, for the screen and for paper alike.
import { formatOf, readMachine, type StateMachine } from '../../fsm/index.ts';
import type { DesignFile } from '../model.ts';
import type { Reviewed } from './model.ts';

export const MACHINE_FILE = 'states.fsm';

export function resultJson<T>({ result }: Reviewed, path: string): T | undefined {
  const file = result?.files.find((each) => each.path === path);
  return file && JSON.parse(file.text);
}

export const machineFiles = ({ inputs: { files, settings } }: Reviewed): DesignFile[] =>
  files.filter(({ name }) => formatOf(name) || (settings.flow === 'fsm' && settings.sources.includes(name)));

export const machineIn = ({ name, text }: DesignFile): StateMachine => readMachine({ path: name, text }).machine;

/** The machine that the hardware has, where minimizing made it another than the source's. */
export function minimizedFile({ result }: Reviewed): DesignFile | undefined {
  const built = result?.files.find(({ path }) => path === MACHINE_FILE);
  const isMinimized = (result?.report as { minimized?: boolean } | undefined)?.minimized;
  return built && isMinimized ? { name: built.path, text: built.text } : undefined;
}
