// The RTL module for each kind of part. Parts that are alike share one.
import { present } from '../../../base/diagnostics.ts';
import type { Part, PartModule } from '../../../front/dp/model.ts';
import { moduleOf } from '../../../front/dp/parts.ts';
import { assign, literal, ref, when } from '../../../rtl/build.ts';
import { type CaseArm, CLOCK, type Expression, type Item, type Memory, type Module } from '../../../rtl/design.ts';
import { nameSupply } from '../../../rtl/fresh-names.ts';
import type { StateTable } from '../state-table.ts';
import type { KeptPart } from './prune.ts';
import { CLOCK_NET, input, moduleWith, net, output } from './shapes.ts';

/** A part's module. Its ports are, in this order: `clk` if it is clocked, the controls, the inputs, the outputs. */
export interface PartLibrary {
  moduleFor(kept: KeptPart): Module;
  modules(): Module[];
}

/** What tells a kind of part from the others. `pin` gives a port by the name of its pin or its control's role. */
type Body = Pick<Module, 'name' | 'comment' | 'items'> & { memories?: Memory[] };
type PinReader = (name: string) => Expression;

const WORDS = 'words';

export const isClocked = ({ kind }: Part): boolean => kind === 'reg' || kind === 'regfile' || kind === 'ram';

const keyOf = (value: unknown): string =>
  JSON.stringify(value, (_, field: unknown) => (typeof field === 'bigint' ? `${field}` : field));

/** Gives `target` the value of the arm that `subject` chooses, or zero. */
function choice(
  target: string,
  subject: Expression,
  values: { code: number; value: Expression; comment?: string }[],
): Item {
  const arms = values.map(
    ({ code, value, comment }): CaseArm => ({
      match: literal(code, subject.width),
      body: [assign(target, value)],
      comment,
    }),
  );
  const otherwise = [assign(target, literal(0, values[0].value.width))];
  return { kind: 'combinational', body: [{ kind: 'case', subject, arms, otherwise }] };
}

function register(width: number, clears: boolean, initial: bigint, pin: PinReader): Body {
  const load = when(pin('load'), [assign('q', pin('d'))]);
  return {
    name: `reg${width}${clears ? '_clear' : ''}${initial === 0n ? '' : `_from_${initial.toString(16).slice(0, 16)}`}`,
    comment: `A register of ${width} bits${clears ? ', whose clear wins over its load' : ''}.`,
    items: [{ kind: 'clocked', body: [clears ? when(pin('clear'), [assign('q', literal(0, width))], [load]) : load] }],
  };
}

const wordAt = (address: Expression, width: number): Expression => ({ kind: 'read', memory: WORDS, address, width });

function registerFile(memory: Memory, reads: string[], pin: PinReader): Body {
  const address = (role: string): Expression => (memory.depth > 1 ? pin(role) : literal(0, 1));
  const write = when(pin('write'), [
    { kind: 'write', memory: WORDS, address: address('write_address'), value: pin('d') },
  ]);
  return {
    name: `regfile${memory.width}x${memory.depth}`,
    comment: `${memory.depth} registers of ${memory.width} bits. Reads are combinational.`,
    memories: [memory],
    items: [
      { kind: 'clocked', body: [write] },
      ...reads.map((q) => assign(q, wordAt(address(q.replace('q', 'read_address')), memory.width))),
    ],
  };
}

function ram(memory: Memory, pin: PinReader): Body {
  const read = when(pin('read'), [assign('q', wordAt(pin('addr'), memory.width))]);
  const access = when(pin('write'), [{ kind: 'write', memory: WORDS, address: pin('addr'), value: pin('d') }], [read]);
  return {
    name: `ram${memory.width}x${memory.depth}`,
    comment: `${memory.depth} words of ${memory.width} bits. It reads or writes; q holds the word last read.`,
    memories: [memory],
    items: [{ kind: 'clocked', body: [access] }],
  };
}

function multiplexer(width: number, inputs: string[], pin: PinReader): Body {
  const values = inputs.map((name, code) => ({ code, value: pin(name) }));
  return {
    name: `mux${width}x${inputs.length}`,
    comment: `Chooses one of ${inputs.length} inputs of ${width} bits.`,
    items: [values.length === 1 ? assign('y', values[0].value) : choice('y', pin('select'), values)],
  };
}

/** Each output has a process of its own, so that it seems to depend on nothing that it does not read. */
function functionItems({ outputs, functions }: PartModule, pin: PinReader): Item[] {
  return outputs.map(({ name, width }) => {
    const values = functions.flatMap(({ control, name: label, results }) =>
      results
        .filter((result) => result.output === name)
        .map(({ value }) => ({ code: control, value, comment: label === `${control}` ? undefined : label })),
    );
    if (values.length === 0) return assign(name, literal(0, width));
    const isFixed = values.length === functions.length && new Set(values.map(({ value }) => keyOf(value))).size === 1;
    return isFixed ? assign(name, values[0].value) : choice(name, pin('operation'), values);
  });
}

function bodyOf({ part, inputs, outputs, controls }: KeptPart, initial: bigint[], pin: PinReader): Body {
  const names = (pins: { name: string }[]): string[] => pins.map(({ name }) => name);
  switch (part.kind) {
    case 'const':
      return {
        name: `const${part.width}_${part.value < 1n << 64n ? part.value : part.name}`,
        items: [assign('y', literal(part.value, part.width))],
      };
    case 'reg':
      return register(part.width, controls.length > 1, initial[0] ?? 0n, pin);
    case 'regfile':
    case 'ram': {
      const memory = { name: WORDS, width: part.width, depth: part.depth, initial };
      return part.kind === 'ram' ? ram(memory, pin) : registerFile(memory, names(outputs), pin);
    }
    case 'mux':
    case 'bus':
      return multiplexer(part.width, names(inputs), pin);
    case 'unit': {
      const kind = part.operations.length > 3 ? 'alu' : part.operations.join('_');
      return {
        name: `${kind}${/\d$/.test(kind) ? '_' : ''}${part.width}`,
        comment: `A unit of ${part.width} bits: ${part.operations.join(', ')}.`,
        items: functionItems(moduleOf(part), pin),
      };
    }
    case 'part':
      return { name: part.module.name, items: functionItems(part.module, pin) };
    default:
      throw new Error(`the ${part.kind} ${part.name} is wiring, and has no module`);
  }
}

function moduleOfPart(kept: KeptPart, initial: bigint[]): Module {
  const { part, inputs, outputs, controls } = kept;
  const pins = [...inputs, ...outputs].map(({ name }) => name);
  const fresh = nameSupply(isClocked(part) ? [CLOCK, ...pins] : pins);
  const inputPorts = new Map(inputs.map(({ name, width }) => [name, input(net(name, width))]));
  const controlPorts = new Map(controls.map(({ role, width }) => [role, input(net(fresh(role), width))]));
  const powerUp = part.kind === 'reg' ? { initial: initial[0] ?? 0n } : {};
  const ports = [
    ...(isClocked(part) ? [input(CLOCK_NET)] : []),
    ...controlPorts.values(),
    ...inputPorts.values(),
    ...outputs.map(({ name, width }) => output({ ...net(name || 'y', width), ...powerUp })),
  ];
  const pin: PinReader = (name) => ref(present(controlPorts.get(name) ?? inputPorts.get(name), `the pin ${name}`));
  return moduleWith({ ...bodyOf(kept, initial, pin), ports });
}

function initialWords(entries: StateTable['initial']): Map<string, bigint[]> {
  const words = new Map<string, bigint[]>();
  for (const { part, word, value } of entries) {
    const list = words.get(part) ?? [];
    while (list.length <= word) list.push(0n);
    list[word] = value;
    words.set(part, list);
  }
  return words;
}

/** `reserved` holds the names of the design's other modules. */
export function partLibrary(top: string, reserved: string[], initial: StateTable['initial']): PartLibrary {
  const fresh = nameSupply(reserved);
  const words = initialWords(initial);
  const made = new Map<string, Module>();
  return {
    moduleFor(kept) {
      const wanted = moduleOfPart(kept, words.get(kept.part.name) ?? []);
      const key = keyOf(wanted);
      const module = made.get(key) ?? { ...wanted, name: fresh(`${top}_${wanted.name}`), file: `${top}_parts` };
      made.set(key, module);
      return module;
    },
    modules: () => [...made.values()],
  };
}
