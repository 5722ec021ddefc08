// Takes the machine; gives the words of its control store, and their listing.
// A state that tests k conditions takes 2^k words in a row, and the values of the conditions are the offset of the word
// that applies. Every word of a state names those conditions, and holds the address of the next state's first word.
import { indexWidth, toBinary } from '../../../base/bits.ts';
import { fail, type Position } from '../../../base/diagnostics.ts';
import { leafAt } from './decisions.ts';
import type { Machine, MachineRow, MachineState } from './machine.ts';
import type { Column } from './tables.ts';

const MOST_TESTS = 12;
const MOST_WORDS = 1 << 20;

export interface Field {
  name: string;
  low: number;
  width: number;
}

export interface Microprogram {
  width: number;
  /** Field i says which condition gives bit i of the offset: 0 for none, or else its place counted from 1. */
  tests: Field[];
  next: Field;
  /** One for each of the tables' columns. */
  controls: Field[];
  /** The address of each state's first word. */
  starts: number[];
  words: Word[];
}

export interface Word {
  /** The tests, the next address, then the controls. Nothing for a don't-care, which is stored as 0. */
  values: (bigint | undefined)[];
  state: MachineState;
  /** Such as `s2 if flag=1 goto s3`. */
  label: string;
  row: MachineRow;
}

const fieldsOf = ({ tests, next, controls }: Microprogram): Field[] => [...tests, next, ...controls];

/** The first field takes the highest bits. */
function layOut(shapes: { name: string; width: number }[]): Field[] {
  let low = shapes.reduce((sum, { width }) => sum + width, 0);
  return shapes.map(({ name, width }) => {
    low -= width;
    return { name, width, low };
  });
}

function startsOf(states: MachineState[], tested: string[][], position: Position): { starts: number[]; depth: number } {
  let depth = 0;
  const starts = tested.map(({ length }, i) => {
    const way = 'use a hardwired controller';
    if (length > MOST_TESTS) {
      fail(
        position,
        `state ${states[i].name} tests ${length} conditions, but microcode can test ${MOST_TESTS}; ${way}`,
      );
    }
    depth += 2 ** length;
    if (depth > MOST_WORDS) fail(position, `the microcode would take more than ${MOST_WORDS} words; ${way}`);
    return depth - 2 ** length;
  });
  return { starts, depth };
}

/** `position` is where to say that the machine is too large for microcode. */
export function assemble(machine: Machine, columns: Column[], position: Position): Microprogram {
  const { states, conditions } = machine;
  const codes = new Map([...conditions.keys()].map((name, i) => [name, BigInt(i + 1)]));
  const tested = states.map(({ rows }) => [...new Set(rows.flatMap(({ when }) => [...when.keys()]))]);
  const { starts, depth } = startsOf(states, tested, position);
  const slots = tested.reduce((most, { length }) => Math.max(most, length), 0);
  const testShapes = Array.from({ length: slots }, (_, i) => ({ name: `test${i}`, width: indexWidth(codes.size + 1) }));
  const fields = layOut([...testShapes, { name: 'next', width: indexWidth(depth) }, ...columns]);

  function wordAt(state: MachineState, names: string[], offset: number): Word {
    const holds = (name: string): boolean => ((offset >> names.indexOf(name)) & 1) === 1;
    const [row, early] = [leafAt(state.choice, holds), leafAt(state.earlyChoice, holds)];
    const values = [
      ...testShapes.map((_, i) => codes.get(names[i]) ?? 0n),
      BigInt(starts[row.next]),
      ...columns.map(({ control, valueFor }) => valueFor((control.early ? early : row.settings).get(control))),
    ];
    const guard = names.map((name) => `${name}=${Number(holds(name))}`).join(' ');
    return { values, state, row, label: `${state.name}${guard && ` if ${guard}`} goto ${states[row.next].name}` };
  }

  return {
    width: fields[0].low + fields[0].width,
    tests: fields.slice(0, slots),
    next: fields[slots],
    controls: fields.slice(slots + 1),
    starts,
    words: states.flatMap((state, i) =>
      Array.from({ length: 2 ** tested[i].length }, (_, offset) => wordAt(state, tested[i], offset)),
    ),
  };
}

export function storedWords(program: Microprogram): bigint[] {
  const fields = fieldsOf(program);
  return program.words.map(({ values }) =>
    fields.reduce((word, { low }, i) => word | ((values[i] ?? 0n) << BigInt(low)), 0n),
  );
}

export function listing(name: string, machine: Machine, program: Microprogram): string {
  const fields = fieldsOf(program);
  const { words, width, controls } = program;
  const digits = `${words.length - 1}`.length;
  const bitsOf = ({ low, width: size }: Field): string => (size === 1 ? `${low}` : `${low + size - 1}:${low}`);
  const codes = ['none', ...machine.conditions.keys()].map((condition, code) => `${code} ${condition}`);
  const heading = [
    `Microcode of ${name}: ${words.length} words of ${width} bits.`,
    "The micro-PC holds a state's first address. The condition that testN names adds 2^N to it.",
    `Conditions: ${codes.join(', ')}.`,
    'A - does not matter, and is stored as 0.',
    '',
    'Bits      Field',
    ...fields.map((field) => `${bitsOf(field).padEnd(9)} ${field.name}`),
  ];
  const lines = words.flatMap(({ values, state, label, row }, address) => {
    const bits = fields.map(({ width: size }, i) =>
      values[i] === undefined ? '-'.repeat(size) : toBinary(values[i], size),
    );
    const set = values
      .slice(fields.length - controls.length)
      .flatMap((value, i) => (value ? `${controls[i].name}=${value}` : []));
    const remarks = [label, ...row.transfers, ...(set.length > 0 ? [`sets ${set.join(' ')}`] : [])];
    return [
      ...(words[address - 1]?.state === state ? [] : ['', `${state.name}:${state.waits ? ' # waits' : ''}`]),
      `  ${`${address}`.padStart(digits)}  ${bits.join(' ')}`,
      ...remarks.map((remark) => `${' '.repeat(digits + 4)}# ${remark}`),
    ];
  });
  return [...heading.map((line) => `# ${line}`.trimEnd()), ...lines, ''].join('\n');
}
