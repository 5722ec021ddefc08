// Takes a synthesized result; gives its controller and its generated datapath as structures. Their names are made anew
// by each run, so every item also says what work it does, and can be known again by that.
import type { Position } from '../base/diagnostics.ts';
import { append } from '../base/groups.ts';
import { drawable, type Generated, SCHEMATIC_FILE } from '../draw/generated.ts';
import { TRANSFERS_FILE, type Transfer, type Transfers } from '../flows/transfers.ts';
import { readMachine } from '../fsm/index.ts';
import type { Design, DesignFile } from './model.ts';
import { uniquely } from './pairs.ts';
import { type Item, type Link, type Node, type Structure, transitionWords, wireLink } from './structure.ts';

export interface ResultStructures {
  controller?: Structure;
  datapath?: Structure;
}

type WorkOf = (transfers: Transfer[], lead?: string) => Item['work'];

const asSet = (texts: string[]): string => [...new Set(texts)].sort().join('\n');

/** A place goes by what its line says, so that lines added above it change nothing. */
function workIn(files: DesignFile[]): WorkOf {
  const lines = new Map(files.map(({ name, text }) => [name, text.split('\n')]));
  const placeText = ({ file, line, column }: Position): string => {
    const text = lines.get(file)?.[line - 1] ?? '';
    return `${column - text.search(/\S|$/)} ${digest(text.trim())}`;
  };
  const places = new Map<Transfer, string>();
  const placeOf = (transfer: Transfer): string => {
    const place = places.get(transfer) ?? placeText(transfer.position);
    places.set(transfer, place);
    return place;
  };
  return (transfers, lead = '') =>
    transfers.length === 0 && lead === ''
      ? undefined
      : {
          transfers: digest(`${lead}\n${asSet(transfers.map(({ text }) => text))}`),
          source: digest(`${lead}\n${asSet(transfers.map(placeOf))}`),
        };
}

function controllerOf({ states }: Transfers, workOf: WorkOf): Structure {
  const nodes = states.map(({ name, waits, rows }): Node => {
    const work = workOf(rows.flatMap(({ transfers }) => transfers));
    const detail = waits ? 'waits' : '';
    return { target: { kind: 'state', name }, about: `state ${name}`, detail, work, name, sort: 'state' };
  });
  const links = states.flatMap(({ name: state, rows }) =>
    rows.map(({ when, next, transfers, controls }, row): Link => {
      const shape = Object.entries(when)
        .map(([signal, value]) => (value ? signal : `!${signal}`))
        .join(' & ');
      return {
        target: { kind: 'transition', state, row },
        about: transitionWords(state, next, shape),
        detail: transfers.map(({ text }) => text).join('; '),
        controls,
        work: transfers.length > 0 ? workOf(transfers, Object.values(when).join()) : workOf([], shape),
        ends: [state, next],
        shape,
      };
    }),
  );
  return { nodes, links };
}

function generatedOf(generated: Generated, schedule: Transfers | undefined, workOf: WorkOf): Structure {
  const uses = new Map<string, Transfer[]>();
  for (const transfer of schedule?.states.flatMap(({ rows }) => rows.flatMap((row) => row.transfers)) ?? []) {
    for (const used of [...transfer.parts, ...transfer.wires]) append(uses, used, transfer);
  }
  const workAt = (key: string, lead: string): Item['work'] =>
    uses.has(key) ? workOf(uses.get(key) ?? [], lead) : undefined;
  const sorts = new Map(generated.parts.map(({ name, kind }) => [name, kind]));
  const nodes = generated.parts.map(({ name, kind: sort, width, about }): Node => {
    const detail = [`width ${width}`, about ?? []].flat().join(', ');
    // A port has the designer's own name.
    const work = sort === 'in' || sort === 'out' ? workOf([], `${sort} ${name}`) : workAt(name, sort);
    return { target: { kind: 'part', name }, about: `${sort} ${name}`, detail, work, name, sort };
  });
  const links = drawable(generated).wires.map((wire, at): Link => {
    const [link, text] = [wireLink(wire), generated.wires[at]];
    const work = workAt(text, `${link.ends.map((end) => sorts.get(end))} ${link.shape}`);
    return { ...link, target: { kind: 'wire', text }, about: `wire ${text}`, work };
  });
  return { nodes, links };
}

/** The file that the result's controller was built from, if it is an edited one. */
export function editedController({ inputs, result }: Design): DesignFile | undefined {
  const edited = (result?.report as { edited?: { file: string } } | undefined)?.edited;
  return inputs.files.find(({ name }) => name === edited?.file);
}

function stateNamesIn({ name: path, text }: DesignFile): Map<string, string> {
  const { states } = readMachine({ path, text }).machine;
  const names = new Map<string, string>();
  for (const { name, tags } of states) {
    const origin = tags.find(({ key }) => key === 'origin')?.fields[0];
    if (origin !== undefined) names.set(origin, name);
  }
  return names;
}

const known = new WeakMap<object, ResultStructures>();

export function resultStructures(design: Design): ResultStructures {
  const { inputs, result } = design;
  if (!result) return {};
  const remembered = known.get(result);
  if (remembered) return remembered;
  const parsed = <T>(path: string): T | undefined => {
    const file = result.files.find((each) => each.path === path);
    return file && JSON.parse(file.text);
  };
  const [schedule, generated] = [parsed<Transfers>(TRANSFERS_FILE), parsed<Generated>(SCHEMATIC_FILE)];
  const workOf = workIn(inputs.files);
  const edited = editedController(design);
  const structures = {
    controller: schedule && { ...controllerOf(schedule, workOf), stateNames: edited && stateNamesIn(edited) },
    datapath: generated && generatedOf(generated, schedule, workOf),
  };
  known.set(result, structures);
  return structures;
}

/** Two 32-bit multiplicative hashes. Comments store these, so it must not change. */
function digest(text: string): string {
  let [low, high] = [0x811c9dc5, 0x2545f491];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul((high ^ (high >>> 15)) + text.charCodeAt(at), 0x5bd1e995);
  }
  return [high, low].map((half) => (half >>> 0).toString(36).padStart(7, '0')).join('');
}

/** The ways to know an item by its work, the strictest first. */
export const WORK_KEYS = {
  work: ({ work }: Item) => work && `${work.transfers}${work.source}`,
  source: ({ work }: Item) => work?.source,
  transfers: ({ work }: Item) => work?.transfers,
} satisfies Record<string, (item: Item) => string | undefined>;

const marked = new WeakMap<Structure, Map<string, Item>>();

/** Each mark, as `WAY:DIGEST`, that only one item of the structure has. `same` holds only in an equal structure. */
export function marksIn(structure: Structure): Map<string, Item> {
  const remembered = marked.get(structure);
  if (remembered) return remembered;
  const items = [...structure.nodes, ...structure.links];
  // A generated name may hold a line number, so the nodes go by their places.
  const places = new Map(structure.nodes.map(({ name }, at) => [name, at]));
  const shape = structure.links.map(({ ends }) => ends.map((end) => places.get(end)));
  const whole = digest(JSON.stringify([shape, items.map(WORK_KEYS.work)]));
  const marks = new Map<string, Item>(items.map((item, at) => [`same:${whole}.${at}`, item]));
  for (const [way, keyOf] of Object.entries(WORK_KEYS)) {
    const markOf = (item: Item): string | undefined => item.work && `${way}:${digest(item.target.kind + keyOf(item))}`;
    for (const [mark, item] of uniquely(items, markOf)) marks.set(mark, item);
  }
  marked.set(structure, marks);
  return marks;
}
