// Keeps outputs steady. After an output is shown, the control points on its path keep their values wherever the
// schedule leaves them free. This also finds where that is not enough: the path is taken, or its source overwritten,
// before the world has had its chance to look.
import { controlKey } from '../../../front/dp/parts.ts';
import type { Port } from '../../../ir/program.ts';
import { agree, overlap, type Settings, type Showing } from '../plan/transfer.ts';
import { type Arm, earlyGroups, earlySettings, type Steering, type Step, stepsFrom } from './machine.ts';

/** An output is `new` until a flag rises, then `announced` until the next wait ends, and `old` after that. */
type Phase = 'new' | 'announced' | 'old';

/** One thing that an output may be showing. */
interface Held {
  port: string;
  path: Pick<Showing, 'settings' | 'reads' | 'readsInput'>;
  /** Absent for its initial value. */
  showing?: Showing;
  lost: boolean;
  phase: Phase;
}

export interface Lapse {
  showing: Showing;
  /** It is gone when a flag rises to announce it, or when the behaviour next waits. */
  by: 'flag' | 'wait';
}

export interface Holds {
  controls: Map<Arm, Map<string, bigint | 'keep'>>;
  resting: Map<string, bigint>;
  lapses: Lapse[];
  /** For each waiting step, the outputs that are sure to be valid on entering it. */
  validAt: Map<Step, string[]>;
  /** The one-bit outputs that never lapse. */
  steady: string[];
}

const showsOf = ({ transfers }: Arm): Showing[] => transfers.flatMap(({ shows }) => shows);
const pathKey = ({ settings, reads }: Held['path']): string => `${[...settings].sort()} ${reads}`;
const keyOf = ({ port, path, lost, phase }: Held): string => `${port} ${phase} ${lost ? 'lost' : pathKey(path)}`;

function initialHolds(ports: Port[], ownPorts: Port[], steps: Step[]): Held[] {
  const shows = steps.flatMap(({ arms }) => arms.flatMap(showsOf));
  return ports.flatMap((port) => {
    const value = port.initial ?? 0n;
    const own = { settings: new Map([[controlKey(port.name, 'value'), value]]), reads: [], readsInput: false };
    const path = ownPorts.includes(port)
      ? own
      : shows.find((show) => show.port === port.name && show.value === value && show.reads.length === 0);
    return path ? [{ port: port.name, path, lost: false, phase: 'old' }] : [];
  });
}

/** All that the arm sets, with the early control points that its siblings set. */
function settingsOfArms({ arms }: Step, steering: Steering): Map<Arm, Settings> {
  const all = new Map<Arm, Settings>();
  for (const group of earlyGroups(arms, steering)) {
    const early = earlySettings(group, steering) ?? [];
    for (const arm of group)
      all.set(arm, new Map([...early, ...arm.transfers.flatMap(({ settings }) => [...settings])]));
  }
  return all;
}

/** `ports` are the outputs to hold. With `pulses`, each goes back to its initial value after one cycle. */
export function holdOutputs(first: Step, steering: Steering, ports: Port[], ownPorts: Port[], pulses: boolean): Holds {
  const steps = stepsFrom(first);
  const settings = new Map(steps.flatMap((step) => [...settingsOfArms(step, steering)]));
  const isFlag = (name: string): boolean => ports.some((port) => port.name === name && port.width === 1);
  const declarations = new Set(ports.map(({ position }) => position));
  const initial = initialHolds(ports, ownPorts, steps);
  const lapses = new Map<string, Lapse>();
  const unsteady = new Set<string>();
  const lapse = ({ showing, port }: Held, by: Lapse['by']): void => {
    if (showing && !lapses.has(`${port} ${by}`)) lapses.set(`${port} ${by}`, { showing, by });
  };

  const during = (before: Held[], arm: Arm): Held[] => {
    const shows = showsOf(arm).filter((show) => ports.some(({ name }) => name === show.port));
    const kept = before.filter(({ port }) => !shows.some((show) => show.port === port));
    const shown = (showing: Showing): Held[] => {
      const { port, note } = showing;
      const earlier = before.filter((held) => held.port === port);
      const isRepeat = declarations.has(note.position);
      if (!isRepeat) return [{ port, path: showing, showing, lost: false, phase: 'new' }];
      return (earlier.length > 0 ? earlier : [{ port, phase: 'old' as const }]).map((held) => ({
        ...held,
        path: showing,
        lost: false,
      }));
    };
    return [
      ...kept.map((held) => ({
        ...held,
        lost: held.lost || !agree(held.path.settings, settings.get(arm) ?? new Map()),
      })),
      ...shows.flatMap(shown),
    ];
  };
  const after = (before: Held[], step: Step, arm: Arm): Held[] => {
    const aged = before.map(
      (held): Held =>
        step.waits && arm.next !== step && held.phase === 'announced' ? { ...held, phase: 'old' } : held,
    );
    const rises = showsOf(arm).some(({ port, value }) => isFlag(port) && value !== 0n);
    const written = arm.transfers.flatMap(({ writes }) => writes);
    if (pulses && initial.length > 0) return initial;
    return during(aged, arm).map((held) => {
      if (held.lost && isFlag(held.port)) unsteady.add(held.port);
      if (held.lost && rises && held.phase === 'new') lapse(held, 'flag');
      const lost = held.lost || overlap(held.path.reads, written) || (arm.next.waits && held.path.readsInput);
      const next: Held = { ...held, lost, phase: rises && held.phase === 'new' ? 'announced' : held.phase };
      if (lost && (arm.next.waits || step.waits) && next.phase !== 'old' && (arm.next.waits || held.lost))
        lapse(held, 'wait');
      return next;
    });
  };

  const entering = new Map(steps.map((step) => [step, new Map<string, Held>()]));
  const enter = (step: Step, arriving: Held[]): boolean => {
    const known = entering.get(step) ?? new Map<string, Held>();
    const { size } = known;
    for (const held of arriving) if (!known.has(keyOf(held))) known.set(keyOf(held), held);
    return known.size > size;
  };
  const heldAt = (step: Step): Held[] => [...(entering.get(step)?.values() ?? [])];
  enter(first, initial);
  for (const stale = new Set(steps); stale.size > 0; ) {
    for (const step of steps.filter((candidate) => stale.has(candidate))) {
      stale.delete(step);
      for (const arm of step.arms) if (enter(arm.next, after(heldAt(step), step, arm))) stale.add(arm.next);
    }
  }

  const controls = new Map<Arm, Map<string, bigint | 'keep'>>();
  for (const step of steps) {
    for (const group of earlyGroups(step.arms, steering)) {
      const wanted = new Map(group.map((arm) => [arm, during(heldAt(step), arm).filter(({ lost }) => !lost)]));
      const early = controlsFor([...wanted.values()].flat());
      for (const [arm, held] of wanted) {
        const own = [...controlsFor(held), ...[...early].filter(([control]) => steering.early.has(control))];
        controls.set(arm, new Map([...own, ...(settings.get(arm) ?? [])]));
      }
    }
  }
  const validOn = (step: Step): string[] => {
    const held = heldAt(step);
    return ports
      .map(({ name }) => name)
      .filter(
        (name) => held.some(({ port }) => port === name) && !held.some(({ port, lost }) => port === name && lost),
      );
  };
  return {
    controls,
    resting: new Map(initial.flatMap(({ path }) => [...path.settings])),
    lapses: [...lapses.values()],
    validAt: new Map(steps.filter(({ waits }) => waits).map((step) => [step, validOn(step)])),
    steady: ports.map(({ name }) => name).filter((name) => isFlag(name) && !unsteady.has(name)),
  };
}

/** Where the value to hold depends on the way here, the controller has to remember it. */
function controlsFor(held: Held[]): Map<string, bigint | 'keep'> {
  const controls = new Map<string, bigint | 'keep'>();
  for (const [control, value] of held.flatMap(({ path }) => [...path.settings])) {
    controls.set(control, (controls.get(control) ?? value) === value ? value : 'keep');
  }
  return controls;
}
