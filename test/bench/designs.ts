// The inputs for the speed benchmark: a 50-part datapath, and seeded behaviours of any length for it.
import { seededRandom } from '../../engine/base/random.ts';

const numbered = (count: number, make: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, i) => make(i));

const REGISTERS = 14;
const VARIABLES = 16;

/** Registers with a multiplexer each, a register file, a RAM, and five units on four operand buses. */
export function fiftyParts(): string {
  const registers = numbered(REGISTERS, (i) => `r${i}`);
  const units = {
    alu0: 'add sub and or xor pass',
    alu1: 'add sub and or xor',
    times: 'mul',
    shifter: 'shl shr sra',
    compare: 'eq ltu lt',
  };
  const parts = [
    ...['in a 32', 'in b 32', 'out ret 32', 'field literal 32', 'const one 32 1', 'status flag'],
    ...['regfile words 32 16 2', 'ram store 32 64'],
    ...['left0', 'right0', 'left1', 'right1', 'back0', 'back1'].map((name) => `bus ${name} 32`),
    ...Object.entries(units).map(([name, operations]) => `unit ${name} 32 ${operations}`),
    ...registers.flatMap((name) => [`reg ${name} 32`, `mux into_${name} 32 2`]),
    ...['mux into_words 32 2', 'mux address 6 2', 'mux addend 32 2'],
  ];
  const wires = [
    ...registers.map((name, i) => `${name}.q -> left${i % 2}, right0, right1`),
    ...registers.flatMap((name) => [
      `back0 -> into_${name}.i0`,
      `back1 -> into_${name}.i1`,
      `into_${name}.y -> ${name}.d`,
    ]),
    ...['words.q0 -> left0, left1', 'words.q1 -> right0, right1', 'literal -> right0, right1, back0', 'one -> right1'],
    ...['left0 -> alu0.a, times.a, compare.a, ret', 'right0 -> alu0.b, times.b, compare.b, store.d, back1'],
    ...['left1 -> addend.i0, shifter.a', 'times.y -> addend.i1', 'addend.y -> alu1.a', 'right1 -> alu1.b, shifter.b'],
    ...[
      'alu0.y -> back0',
      'times.y -> back0',
      'a -> back0',
      'alu1.y -> back1',
      'shifter.y -> back1',
      'b -> back1',
      'store.q -> back1',
    ],
    ...['back0 -> into_words.i0', 'back1 -> into_words.i1', 'into_words.y -> words.d', 'compare.c -> flag'],
    ...['alu0.y[5:0] -> address.i0', 'right1[5:0] -> address.i1', 'address.y -> store.addr'],
  ];
  if (parts.length !== 50) throw new Error(`the datapath has ${parts.length} parts`);
  return ['datapath fifty', ...parts, ...wires, ''].join('\n');
}

interface Language {
  assign(target: string, value: string): string;
  operation(operator: string, left: string, right: string): string;
  number(value: number): string;
  shift(value: string, by: number): string;
  element(index: string): string;
  choice(left: string, right: string, yes: string[], no: string[]): string[];
  loop(body: string[]): string[];
  whole(variables: string[], body: string[], result: string): string;
}

const C: Language = {
  assign: (target, value) => `${target} = ${value};`,
  operation: (operator, left, right) => `(${left} ${operator} ${right})`,
  number: (value) => `${value}u`,
  shift: (value, by) => `(${value} >> ${by})`,
  element: (index) => `table[${index} & 15]`,
  choice: (left, right, yes, no) => [`if (${left} < ${right}) {`, ...yes, '} else {', ...no, '}'],
  loop: (body) => ['for (int i = 0; i < 3; i++) {', ...body, '}'],
  whole: (variables, body, result) =>
    [
      '#include <stdint.h>',
      'static uint32_t table[16];',
      'uint32_t big(uint32_t a, uint32_t b) {',
      `uint32_t ${variables.join(', ')};`,
      ...body,
      `return ${result};`,
      '}',
      '',
    ].join('\n'),
};

const WORDS: Record<string, string> = { '&': 'and', '|': 'or', '^': 'xor' };

const VHDL: Language = {
  assign: (target, value) => `${target} := ${value};`,
  operation: (operator, left, right) =>
    operator === '*' ? `resize(${left} * ${right}, 32)` : `(${left} ${WORDS[operator] ?? operator} ${right})`,
  number: (value) => `to_unsigned(${value}, 32)`,
  shift: (value, by) => `shift_right(${value}, ${by})`,
  element: (index) => `table(to_integer(${index}(3 downto 0)))`,
  choice: (left, right, yes, no) => [`if ${left} < ${right} then`, ...yes, 'else', ...no, 'end if;'],
  loop: (body) => ['for i in 0 to 2 loop', ...body, 'end loop;'],
  whole: (variables, body, result) =>
    [
      'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;',
      'entity big is port (a, b : in unsigned(31 downto 0); start : in std_logic;',
      '  ret : out unsigned(31 downto 0); done : out std_logic); end;',
      'architecture behaviour of big is begin process',
      'type words is array (0 to 15) of unsigned(31 downto 0);',
      "variable table : words := (others => (others => '0'));",
      `variable ${variables.join(', ')} : unsigned(31 downto 0);`,
      "begin wait until start = '1'; done <= '0';",
      ...body,
      `ret <= ${result}; done <= '1';`,
      'end process; end;',
      '',
    ].join('\n'),
};

/** Each assignment has two or three operations and reads its own target, so none is dead. An `if` or a loop counts as one. */
export function behaviourOf(statements: number, language: 'c' | 'vhd'): string {
  const { assign, operation, number, shift, element, choice, loop, whole } = language === 'c' ? C : VHDL;
  const random = seededRandom(1);
  const variables = numbered(VARIABLES, (i) => `v${i}`);
  const variable = (): string => variables[random.below(VARIABLES)];
  const operand = (): string =>
    [variable(), variable(), number(random.below(200) + 2), shift(variable(), random.below(7) + 1)][random.below(4)];
  const assignment = (): string => {
    const kind = random.below(12);
    const target = kind === 0 ? element(variable()) : variable();
    const term = operation([...'+-&|^*'][random.below(6)], kind === 1 ? element(variable()) : variable(), operand());
    return assign(target, operation([...'+-^'][random.below(3)], target, term));
  };
  const body = variables.map((name, i) => assign(name, operation('+', 'ab'[i % 2], number(i))));
  for (let count = VARIABLES; count < statements; ) {
    const kind = count + 4 > statements ? 2 : random.below(12);
    if (kind === 0) body.push(...choice(variable(), variable(), numbered(2, assignment), numbered(1, assignment)));
    else if (kind === 1) body.push(...loop(numbered(3, assignment)));
    else body.push(assignment());
    count += kind < 2 ? 4 : 1;
  }
  return whole(
    variables,
    body,
    variables.reduce((sum, name) => operation('^', sum, name)),
  );
}
