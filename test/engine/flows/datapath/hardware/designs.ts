// Small datapaths with state tables written out in full.
import { buildHardware } from '../../../../../engine/flows/datapath/hardware/index.ts';
import { readDatapath } from '../../../../../engine/front/dp/index.ts';
import { wireText } from '../../../../../engine/front/dp/text.ts';

const position = { file: '/some/folder/source.c', line: 7, column: 1 };

export const port = (name, direction, width, more = {}) => ({
  name,
  direction,
  width,
  signed: false,
  scalar: width === 1,
  position,
  ...more,
});

/**
 * A row is `[when, controls, next, ...transfers]`. A transfer is `text: sink, sink`, and uses the wires into those sinks;
 * a bus's wire is given whole.
 */
export function design(name, text, ports, states, more = {}) {
  const { datapath } = readDatapath({ path: `${name}.dp`, text: `datapath ${name}\n${text}` });
  const wireTo = (sink) => datapath.wires.findIndex((wire) => ` -> ${wireText(wire)}`.endsWith(` -> ${sink}`));
  const note = (transfer) => {
    const [words, sinks] = transfer.split(': ');
    return { text: words, position, wires: sinks.split(', ').map(wireTo), parts: [] };
  };
  const row = ([when, controls, next, ...transfers]) => ({
    when: Object.entries(when).map(([condition, value]) => ({ condition, value: value === 1 })),
    controls: new Map(Object.entries(controls).map(([key, entry]) => [key, entry === 'keep' ? entry : BigInt(entry)])),
    next: Object.keys(states).indexOf(next),
    transfers: transfers.map(note),
  });
  const table = {
    states: Object.entries(states).map(([state, rows], i) => ({ name: state, waits: i === 0, rows: rows.map(row) })),
    ownPorts: ports.filter((each) => each.width === 1 && !datapath.parts.some((part) => part.name === each.name)),
    early: [],
    steered: [],
    resting: new Map(),
    initial: [],
    ...more,
  };
  return { name, ports, datapath, table };
}

export const build = ({ name, ports, datapath, table }, control = 'hardwired', keepUnused = false) =>
  buildHardware(name, ports, datapath, table, { control, keepUnused });

/** The comparator's operation steers the flag. `spare`, `into_x.i0` and the register's clear are never used. */
export const gcd = design(
  'gcd',
  `in a 8
   in b 8
   out ret 8
   reg x 8 clear
   reg y 8
   reg spare 8
   mux into_x 8 3
   mux into_y 8 2
   mux left 8 2
   mux right 8 2
   mux result 8 2
   unit minus 8 sub
   unit compare 8 eq ltu
   status flag
   status odd
   spare.q -> into_x.i0, result.i0
   a -> into_x.i1, spare.d
   b -> into_y.i0
   minus.y -> into_x.i2, into_y.i1
   into_x.y -> x.d
   into_y.y -> y.d
   x.q -> left.i0, right.i0, compare.a, result.i1
   y.q -> left.i1, right.i1, compare.b
   left.y -> minus.a
   right.y -> minus.b
   compare.c -> flag
   x.q[0] -> odd
   result.y -> ret`,
  [port('start', 'in', 1), port('done', 'out', 1), port('a', 'in', 8), port('b', 'in', 8), port('ret', 'out', 8)],
  {
    idle: [
      [{ start: 0 }, { 'done.value': 0 }, 'idle'],
      [
        { start: 1 },
        { 'done.value': 0, 'into_x.select': 1, 'into_y.select': 0, 'x.load': 1, 'y.load': 1 },
        'same',
        'x <- a: into_x.i1, x.d',
        'y <- b: into_y.i0, y.d',
      ],
    ],
    same: [
      [
        { flag: 1 },
        { 'compare.operation': 0, 'done.value': 1, 'result.select': 1 },
        'idle',
        'ret <= x: result.i1, ret',
      ],
      [{ flag: 0 }, { 'compare.operation': 0, 'done.value': 0 }, 'less', 'test x == y: compare.a, compare.b, flag'],
    ],
    less: [
      [
        { flag: 1 },
        {
          'compare.operation': 1,
          'done.value': 0,
          'left.select': 1,
          'right.select': 0,
          'into_y.select': 1,
          'y.load': 1,
        },
        'same',
        'y <- y - x: left.i1, right.i0, minus.a, minus.b, into_y.i1, y.d',
      ],
      [
        { flag: 0 },
        {
          'compare.operation': 1,
          'done.value': 0,
          'left.select': 0,
          'right.select': 1,
          'into_x.select': 2,
          'x.load': 1,
        },
        'same',
        'x <- x - y: left.i0, right.i1, minus.a, minus.b, into_x.i2, x.d',
      ],
    ],
  },
  { early: ['compare.operation'], steered: ['flag'] },
);

const OPERANDS = 'alu.a, alu.b';

/**
 * On `go`, adds the RAM's word `index` to a total that begins at 100, or with `down` subtracts it, and writes the total
 * back to that word. The output holds the total, and `zero` whether it is 0, until the next time.
 */
export const tally = design(
  'tally',
  `module addsub
     input a 8
     input b 8
     output y 8
     output nothing 1
     when 1: y = a + b
     when 2: y = a - b
     always: nothing = a == 0
   end
   in index 2
   in extra 8
   out total 9
   bus trunk 8
   field number 8
   regfile words 8 3 3
   ram store 8 3
   part alu addsub
   reg mark 1
   status empty
   extra -> trunk
   alu.y -> trunk
   number -> trunk
   words.q1 -> trunk, alu.a
   trunk -> words.d, store.d
   index -> store.addr
   store.q -> alu.b
   alu.nothing -> empty, mark.d
   {mark.q, words.q2} -> total`,
  [
    port('go', 'in', 1),
    port('down', 'in', 1),
    port('index', 'in', 2),
    port('unread', 'in', 3),
    port('total', 'out', 9),
    port('zero', 'out', 1, { initial: 1n }),
    port('version', 'out', 4, { initial: 9n }),
  ],
  {
    begin: [
      [
        {},
        {
          'zero.value': 'keep',
          'words.read_address2': 'keep',
          'number.value': 100,
          'trunk.select': 2,
          'words.write': 1,
          'words.write_address': 2,
        },
        'wait',
        'sum <- 100: number -> trunk, words.d',
      ],
    ],
    wait: [
      [{ go: 0 }, { 'zero.value': 'keep', 'words.read_address2': 'keep' }, 'wait'],
      [{ go: 1 }, { 'zero.value': 'keep', 'words.read_address2': 'keep', 'store.read': 1 }, 'add', 'read: store.addr'],
    ],
    add: [0, 1].map((down) => [
      { down },
      {
        'zero.value': 'keep',
        'words.read_address2': 'keep',
        'words.read_address1': 2,
        'alu.operation': 1 + down,
        'trunk.select': 1,
        'words.write': 1,
        'words.write_address': 2,
      },
      'show',
      `sum <- sum ${'+-'[down]} word: ${OPERANDS}, alu.y -> trunk, words.d`,
    ]),
    show: [0, 1].map((empty) => [
      { empty },
      { 'zero.value': empty, 'words.read_address2': 2, 'words.read_address1': 2, 'trunk.select': 3, 'store.write': 1 },
      'wait',
      'word <- sum: words.q1 -> trunk, store.d',
      '=total: total, empty',
    ]),
  },
  {
    early: ['words.read_address1'],
    steered: ['empty'],
    initial: [
      { part: 'words', word: 0, value: 55n },
      { part: 'store', word: 1, value: 7n },
      { part: 'store', word: 2, value: 20n },
    ],
  },
);
