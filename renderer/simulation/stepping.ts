// Starts the simulation and moves through its cycles. Each move sets the focus, so that the other views light up.
import { useMemo } from 'react';
import type { Trace } from '../../engine/flows/trace.ts';
import { valueAt } from '../../engine/verify/changes.ts';
import { type Focus, notify, reveal, update, useWorkbench, workbench } from '../state/store.ts';
import { bench, cancelTrace, makeTrace, setBench, useBench } from './bench.ts';
import { shownValue } from './radix.ts';

/** Where the user was when a new result took the trace away, until its own trace has come. */
let resuming: { cycle: number; lit: boolean } | undefined;
let simulating: Promise<boolean> = Promise.resolve(false);

function show(trace: Trace, wanted: number, lit = true): void {
  const cycle = Math.max(0, Math.min(trace.cycles - 1, wanted));
  const state: Focus = { kind: 'state', ...trace.steps[cycle] };
  update(({ focus }) => ({ simulation: { trace, cycle }, focus: lit ? state : focus }));
}

export function goTo(cycle: number): void {
  const { simulation } = workbench();
  if (simulation) show(simulation.trace, cycle);
}

/** Says whether it gave a trace. */
export function simulate(): Promise<boolean> {
  const { shownRun } = workbench();
  if (!shownRun) return Promise.resolve(false);
  const attempt = makeTrace(shownRun).then((trace) => {
    if (simulating !== attempt) return false;
    // A part that the user has picked meanwhile stays picked.
    if (trace) show(trace, resuming?.cycle ?? 0, !resuming || (resuming.lit && !workbench().focus));
    else setBench({ playing: false });
    resuming = undefined;
    return trace !== undefined;
  });
  simulating = attempt;
  return attempt;
}

export function stop(): void {
  cancelTrace();
  resuming = undefined;
  setBench({ playing: false });
  update(({ focus }) => ({ simulation: undefined, focus: focus?.kind === 'state' ? undefined : focus }));
}

/** Acts on a trace of the inputs as they stand, which it makes first if need be. */
function withTrace(act: (now: { trace: Trace; cycle: number }) => void): void {
  const { shownRun, simulation } = workbench();
  const { job, calls, traced } = bench();
  if (!shownRun) notify('info', 'Synthesize the design before simulating it.');
  else if (simulation && !job && calls === traced) act(simulation);
  else {
    void (job ? simulating : simulate()).then((made) => {
      const now = workbench().simulation;
      if (made && now) act(now);
      else reveal({ kind: 'view', id: 'simulation' });
    });
  }
}

function move(target: (now: { trace: Trace; cycle: number }) => number): void {
  setBench({ playing: false });
  withTrace((now) => goTo(target(now)));
}

export const step = (by: number): void => move(({ cycle }) => cycle + by);
export const toFirst = (): void => move(() => 0);

/** From the end of one call, to the end of the next. */
export const toEndOfCall = (): void =>
  move(
    ({ trace, cycle }) =>
      trace.runs.find(({ last }) => last > cycle)?.last ?? Math.max(cycle, trace.runs.at(-1)?.last ?? trace.cycles),
  );

const PLAY_MS = 400;
let player: ReturnType<typeof setInterval> | undefined;

export function play(): void {
  withTrace(({ trace, cycle }) => {
    if (cycle === trace.cycles - 1) goTo(0);
    setBench({ playing: true });
  });
}

function playOne(): void {
  const { simulation } = workbench();
  if (!simulation) return;
  goTo(simulation.cycle + 1);
  if (simulation.cycle + 2 >= simulation.trace.cycles) setBench({ playing: false });
}

useBench.subscribe(({ playing }, before) => {
  if (playing === before.playing) return;
  clearInterval(player);
  if (playing) player = setInterval(playOne, PLAY_MS);
});

useWorkbench.subscribe(({ shownRun }, before) => {
  if (shownRun === before.shownRun) return;
  if (before.simulation) resuming = { cycle: before.simulation.cycle, lit: before.focus?.kind === 'state' };
  if (!shownRun) stop();
  else if (resuming || bench().job) void simulate();
});

/** Each pin's shown value in the present cycle, by `pinText`. A port or a status has one pin, of its own name. */
export function useValues(): ReadonlyMap<string, string> | undefined {
  const simulation = useWorkbench((state) => state.simulation);
  const radix = useBench((state) => state.radix);
  return useMemo(() => {
    if (!simulation) return undefined;
    const pins = simulation.trace.signals.filter(
      ({ group }) => group === 'port' || group === 'status' || group === 'pin',
    );
    return new Map(pins.map((pin) => [pin.name, shownValue(valueAt(pin.changes, simulation.cycle), pin, radix)]));
  }, [simulation, radix]);
}
