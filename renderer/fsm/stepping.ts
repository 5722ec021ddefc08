// The machine that is being stepped, its inputs in each cycle, and the cycle that is looked at.
import { useMemo } from 'react';
import { create } from 'zustand';
import type { Finding, Renaming, StateMachine } from '../../engine/fsm/model.ts';
import { fileNamed, reveal, useWorkbench, workbench } from '../state/store.ts';
import { subjectOf } from './selection.ts';
import { analysisNow, selectIn } from './sessions.ts';
import { type Cycle, type Given, givenOf, walk } from './walk.ts';

interface Stepper {
  file?: string;
  given: Given[];
  cycle: number;
  /** In place of the reset state, for an example in a state that no short path leads to. */
  start?: string;
}

const AT_RESET = { given: [new Map()], cycle: 0, start: undefined };

export const useStepper = create<Stepper>(() => AT_RESET);
const stepper = useStepper.getState;

export function startStepping(file: string): void {
  if (stepper().file !== file) useStepper.setState({ ...AT_RESET, file });
  reveal({ kind: 'view', id: 'simulation' });
}

export const stopStepping = (): void => useStepper.setState({ ...AT_RESET, file: undefined });
export const resetStepper = (): void => useStepper.setState(AT_RESET);

export const goToCycle = (cycle: number): void =>
  useStepper.setState(({ given }) => ({ cycle: Math.max(0, Math.min(given.length - 1, cycle)) }));

/** A new cycle starts with the inputs of the one before. */
export function stepBy(by: number): void {
  const { given, cycle } = stepper();
  if (cycle + by === given.length) useStepper.setState({ given: [...given, given[cycle]] });
  goToCycle(cycle + by);
}

export function setInput(name: string, bits: string): void {
  useStepper.setState(({ given, cycle }) => ({ given: given.with(cycle, new Map(given[cycle]).set(name, bits)) }));
}

export const canShow = ({ example, path }: Finding): boolean => (example ?? path) !== undefined;

/** Goes from reset to the cycle in which the finding shows. */
export function stepToExample(file: string, finding: Finding): void {
  const { machine } = analysisNow(file);
  const { path, example = [], states } = finding;
  const given = [...(path ?? []), example].map((values) => givenOf(machine, values));
  reveal({ kind: 'file', name: file, as: 'drawing' });
  selectIn(file, subjectOf(finding));
  useStepper.setState({ file, given, cycle: given.length - 1, start: path ? undefined : states[0] });
  startStepping(file);
}

export function followInStepper(file: string, now: string, renamed: Renaming[]): void {
  const { given, start, file: stepped } = stepper();
  if (stepped !== file) return;
  const nameOf = (wanted: Renaming['kind'], name: string): string =>
    renamed.find(({ kind, from }) => kind === wanted && from === name)?.to ?? name;
  // The old names stay too, for an undo.
  const under = (values: Given): Given =>
    new Map([...values, ...Array.from(values, ([name, bits]): [string, string] => [nameOf('input', name), bits])]);
  useStepper.setState({ file: now, given: given.map(under), start: start && nameOf('state', start) });
}

/** The machine that the keys for stepping are for: the one in the stepper, else the one at hand, else the source. */
export function machineToStep(): string | undefined {
  const { project } = workbench();
  const atHand = document.activeElement?.closest<HTMLElement>('[data-steps]')?.dataset.steps;
  const source = project?.settings.flow === 'fsm' ? project.settings.sources[0] : undefined;
  return [stepper().file, atHand, source].find((name) => fileNamed(project, name));
}

/** The first key only starts the stepper, so that the inputs of cycle 0 can be set. */
export function stepMachineBy(file: string, by: number): void {
  if (stepper().file === file) stepBy(by);
  else startStepping(file);
}

/** None unless this file is being stepped. */
export function useCycles(file: string, machine: StateMachine): Cycle[] {
  const given = useStepper((state) => (state.file === file ? state.given : undefined));
  const start = useStepper((state) => state.start);
  return useMemo(() => (given ? walk(machine, given, start) : []), [machine, given, start]);
}

useWorkbench.subscribe(({ project }, before) => {
  if (project?.path !== before.project?.path) stopStepping();
});
