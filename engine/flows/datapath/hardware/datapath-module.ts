// The datapath's module: an instance of each part that is kept, under the designer's name, and the wiring between them.
import { present } from '../../../base/diagnostics.ts';
import type { Piece } from '../../../front/dp/model.ts';
import { controlKey, pinText } from '../../../front/dp/parts.ts';
import { assign, concat, literal, ref, slice } from '../../../rtl/build.ts';
import { CLOCK, type Expression, type Item, type Module, type Port, type Signal } from '../../../rtl/design.ts';
import type { FreshName } from '../../../rtl/fresh-names.ts';
import { isClocked, type PartLibrary } from './part-modules.ts';
import { type KeptControl, type KeptPart, pinsRead } from './prune.ts';
import { CLOCK_NET, input, moduleWith, net, output } from './shapes.ts';

/** The signals by which the datapath meets the rest of the design. */
export interface Boundary {
  /** By part name: every `in`, `out` and `status` that is kept. */
  terminals: Map<string, Port>;
  /** By `controlKey`. */
  controls: Map<string, Signal>;
}

export function datapathModule(
  name: string,
  parts: KeptPart[],
  { terminals, controls }: Boundary,
  library: PartLibrary,
  fresh: FreshName,
): Module {
  const signals: Signal[] = [];
  const controlValue = ({ part, role, width, tied }: KeptControl): Expression =>
    tied ? literal(0, width) : ref(present(controls.get(controlKey(part, role)), `the control ${role} of ${part}`));

  const read = pinsRead(parts.flatMap(({ inputs }) => inputs.map(({ source }) => source)));
  const nets = new Map<string, Signal>();
  const values = new Map<string, Expression>();
  for (const { part, outputs, controls: own } of parts) {
    if (part.kind === 'in') values.set(part.name, ref(part));
    else if (part.kind === 'field') values.set(part.name, controlValue(own[0]));
    else {
      for (const { name: pin, width } of outputs) {
        const key = pinText({ part: part.name, pin });
        if (!read.has(key)) continue;
        const signal = net(fresh(`${part.name}_${pin || 'y'}`), width);
        signals.push(signal);
        nets.set(key, signal);
        values.set(key, ref(signal));
      }
    }
  }

  const pieceValue = (piece: Piece): Expression =>
    piece.kind === 'literal'
      ? literal(piece.value, piece.width)
      : slice(present(values.get(pinText(piece.pin)), pinText(piece.pin)), piece.low, piece.width);

  function itemsOf(kept: KeptPart): Item[] {
    const { part } = kept;
    const sources = kept.inputs.map(({ source }) => concat(source.map(pieceValue)));
    const driven = kept.outputs.map((pin) => nets.get(pinText({ part: part.name, pin: pin.name })));
    if (part.kind === 'in' || part.kind === 'field') return [];
    const terminal = terminals.get(part.name);
    if (terminal) return [assign(terminal.name, sources[0])];
    if (kept.isWire) return driven.flatMap((y) => (y ? assign(y.name, sources[0] ?? literal(0, y.width)) : []));
    const module = library.moduleFor(kept);
    const given = [...(isClocked(part) ? [ref(CLOCK_NET)] : []), ...kept.controls.map(controlValue), ...sources];
    const inputs = given.map((to, i) => ({ port: module.ports[i].name, to }));
    const outputs = driven.flatMap((to, i) => (to ? { port: module.ports[given.length + i].name, to: to.name } : []));
    const instance = part.name === CLOCK ? fresh(part.name) : part.name;
    return [{ kind: 'instance', name: instance, module: module.name, inputs, outputs }];
  }

  const ends = (direction: Port['direction']): Port[] =>
    [...terminals.values()].filter((port) => port.direction === direction);
  return moduleWith({
    name,
    comment: "The designer's parts and the wires between them.",
    ports: [input(CLOCK_NET), ...ends('in'), ...[...controls.values()].map(input), ...ends('out').map(output)],
    signals,
    items: parts.flatMap(itemsOf),
  });
}
