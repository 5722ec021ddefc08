// Moves through the cycles of the simulation.
import { update, useWorkbench, workbench } from '../state/store.ts';

export function step(by: number): void {
  const { simulation } = workbench();
  if (!simulation) return;
  const cycle = Math.max(0, Math.min(simulation.trace.cycles - 1, simulation.cycle + by));
  update({ simulation: { ...simulation, cycle } });
}

/** Each pin's shown value in the present cycle, by `pinText`. */
export function useValues(): ReadonlyMap<string, string> | undefined {
  return useWorkbench(() => undefined);
}
