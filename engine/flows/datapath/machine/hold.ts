// Keeps outputs steady. After an output is shown, the control points on its path keep their values wherever the
// schedule leaves them free. This also finds where that is not enough: the path is taken, or its source overwritten,
// before the world has had its chance to look.
import { present } from '../../../base/diagnostics.ts';
import { controlKey } from '../../../front/dp/parts.ts';
import { byName } from '../../../ir/edit.ts';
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
  /** It is gone when a flag rises to announce it, or before the behaviour's next wait ends. */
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
  const initial = initialHolds(ports, ownPorts, steps);
  const follower = new Follower(steps, steering, ports, pulses && initial.length > 0 ? initial : undefined);
  follower.follow(initial);
  const names = ports.map(({ name }) => name);
  const validOn = (step: Step): string[] =>
    names.filter((name) => {
      const held = follower.entering(step).filter(({ port }) => port === name);
      return held.length > 0 && !held.some(({ lost }) => lost);
    });
  return {
    controls: new Map(steps.flatMap((step) => follower.controlsOf(step))),
    resting: new Map(initial.flatMap(({ path }) => [...path.settings])),
    lapses: [...follower.lapses.values()],
    validAt: new Map(steps.filter(({ waits }) => waits).map((step) => [step, validOn(step)])),
    steady: names.filter((name) => follower.isFlag(name) && !follower.everLost.has(name)),
  };
}

/** Follows what each output may be showing through the machine. */
class Follower {
  readonly lapses = new Map<string, Lapse>();
  readonly everLost = new Set<string>();
  private readonly steps: Step[];
  private readonly steering: Steering;
  private readonly ports: Map<string, Port>;
  /** What is shown after every cycle, where outputs are pulses. */
  private readonly afterPulse?: Held[];
  private readonly settings: Map<Arm, Settings>;
  private readonly arrived: Map<Step, Map<string, Held>>;

  constructor(steps: Step[], steering: Steering, ports: Port[], afterPulse?: Held[]) {
    this.steps = steps;
    this.steering = steering;
    this.ports = byName(ports);
    this.afterPulse = afterPulse;
    this.settings = new Map(steps.flatMap((step) => [...settingsOfArms(step, steering)]));
    this.arrived = new Map(steps.map((step) => [step, new Map()]));
  }

  isFlag(name: string): boolean {
    return this.ports.get(name)?.width === 1;
  }

  entering(step: Step): Held[] {
    return [...(this.arrived.get(step)?.values() ?? [])];
  }

  follow(initial: Held[]): void {
    this.arrive(this.steps[0], initial);
    for (const stale = new Set(this.steps); stale.size > 0; ) {
      for (const step of this.steps) {
        if (!stale.delete(step)) continue;
        for (const arm of step.arms)
          if (this.arrive(arm.next, this.afterPulse ?? this.after(step, arm))) stale.add(arm.next);
      }
    }
  }

  /** Each arm's own settings, with those that keep the outputs steady. */
  controlsOf(step: Step): [Arm, Map<string, bigint | 'keep'>][] {
    return earlyGroups(step.arms, this.steering).flatMap((group) => {
      const wanted = group.map((arm) => this.during(this.entering(step), arm).filter(({ lost }) => !lost));
      const early = [...controlsFor(wanted.flat())].filter(([control]) => this.steering.early.has(control));
      return group.map((arm, i): [Arm, Map<string, bigint | 'keep'>] => [
        arm,
        new Map([...controlsFor(wanted[i]), ...early, ...this.settingsOf(arm)]),
      ]);
    });
  }

  private settingsOf(arm: Arm): Settings {
    return present(this.settings.get(arm), "an arm's settings");
  }

  /** Says whether anything is new there. */
  private arrive(step: Step, arriving: Held[]): boolean {
    const known = present(this.arrived.get(step), 'a step');
    const { size } = known;
    for (const held of arriving) if (!known.has(keyOf(held))) known.set(keyOf(held), held);
    return known.size > size;
  }

  private during(before: Held[], arm: Arm): Held[] {
    const shows = showsOf(arm).filter(({ port }) => this.ports.has(port));
    const kept = before.filter(({ port }) => !shows.some((show) => show.port === port));
    return [
      ...kept.map((held) => ({ ...held, lost: held.lost || !agree(held.path.settings, this.settingsOf(arm)) })),
      ...shows.flatMap((showing) => this.shown(showing, before)),
    ];
  }

  /** A write that Kumiko added, known by its position, only repeats a value, which keeps its phase. */
  private shown(showing: Showing, before: Held[]): Held[] {
    const { port, note } = showing;
    const fresh = { port, path: showing, lost: false };
    if (note.position !== this.ports.get(port)?.position) return [{ ...fresh, showing, phase: 'new' }];
    const earlier = before.filter((held) => held.port === port);
    return earlier.length > 0 ? earlier.map((held) => ({ ...held, ...fresh })) : [{ ...fresh, phase: 'old' }];
  }

  private after(step: Step, arm: Arm): Held[] {
    const endsWait = step.waits && arm.next !== step;
    const aged = this.entering(step).map(
      (held): Held => (endsWait && held.phase === 'announced' ? { ...held, phase: 'old' } : held),
    );
    const rises = showsOf(arm).some(({ port, value }) => this.isFlag(port) && value !== 0n);
    const written = arm.transfers.flatMap(({ writes }) => writes);
    return this.during(aged, arm).map((held) => {
      const { port, path } = held;
      const phase = rises && held.phase === 'new' ? 'announced' : held.phase;
      const lost = held.lost || overlap(path.reads, written) || (arm.next.waits && path.readsInput);
      if (held.lost) this.everLost.add(port);
      if (held.lost && phase !== held.phase) this.lapse(held, 'flag');
      if (lost && (phase === 'announced' || (phase === 'new' && arm.next.waits))) this.lapse(held, 'wait');
      return { ...held, lost, phase };
    });
  }

  private lapse({ showing, port }: Held, by: Lapse['by']): void {
    if (showing && !this.lapses.has(`${port} ${by}`)) this.lapses.set(`${port} ${by}`, { showing, by });
  }
}

/** Where the value to hold depends on the way here, the controller has to remember it. */
function controlsFor(held: Held[]): Map<string, bigint | 'keep'> {
  const controls = new Map<string, bigint | 'keep'>();
  for (const [control, value] of held.flatMap(({ path }) => [...path.settings])) {
    controls.set(control, (controls.get(control) ?? value) === value ? value : 'keep');
  }
  return controls;
}
