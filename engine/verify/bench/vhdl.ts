// Writes a test bench in VHDL-2008.

import { CLOCK, RESET } from '../../rtl/design.ts';
import { indent, separated } from '../../rtl/print/layout.ts';
import { RESET_CYCLES } from '../ports.ts';
import { type BenchPort, type BenchRam, linesOf, NOTHING_TO_RUN, type Outline, withList } from './outline.ts';

const typeOf = ({ scalar, width }: Pick<BenchPort, 'scalar' | 'width'>): string =>
  scalar ? 'std_logic' : `std_logic_vector(${width - 1} downto 0)`;

function literal({ scalar, width }: BenchPort, value: bigint): string {
  if (scalar) return `'${value}'`;
  // Not every simulator takes a long decimal literal.
  return width < 32 ? `${width}d"${value}"` : `${width}x"${value.toString(16)}"`;
}

function procedure(name: string, parameters: string[], body: string[], variables: string[] = []): string[] {
  const head = `procedure ${withList(name, parameters, '; ')} is`;
  return [head, ...indent(variables), 'begin', ...indent(body), 'end procedure;', ''];
}

const failIf = (condition: string, message: string): string[] => [
  `if ${condition} then`,
  `  fail("FAIL in run " & to_string(run) & ": " & ${message});`,
  'end if;',
];

export function vhdlBench(outline: Outline): string {
  const { name, top, ports } = outline;
  const connections = [`${CLOCK} => clock`, `${RESET} => resetting`, ...ports.map((p) => `${p.name} => ${p.signal}`)];
  const signals = ports.map((port) => {
    const initial = port.direction === 'in' ? ` := ${literal(port, 0n)}` : '';
    return `signal ${port.signal} : ${typeOf(port)}${initial};`;
  });
  return [
    ...outline.comment.map((line) => `-- ${line}`),
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    ...(outline.rams.length > 0 ? ['use ieee.numeric_std.all;'] : []),
    '',
    `entity ${name} is`,
    'end entity;',
    '',
    `architecture test of ${name} is`,
    ...indent([
      "signal clock : std_logic := '0';",
      "signal resetting : std_logic := '1';",
      ...signals,
      ...outline.rams.flatMap(ramTables),
    ]),
    'begin',
    ...indent([`dut : entity work.${top} port map (`, ...indent(connections.join(',\n').split('\n')), ');', '']),
    ...indent(processOf(outline)),
    'end architecture;',
    '',
  ].join('\n');
}

function processOf(outline: Outline): string[] {
  const { rams, applied, checked, handshake, runCount } = outline;
  const print = (text: string): string => `std.textio.write(std.textio.output, ${text} & LF);`;
  const declarations = [
    'variable run : natural := 0;',
    ...(rams.length > 0 ? ['variable calling : boolean := false;'] : []),
    ...rams.flatMap(ramStorage),
    '',
    ...procedure('fail', ['message : string'], [print('message'), 'report "the test failed" severity failure;']),
    '-- A cycle is: set the inputs, settle, look at the outputs, tick.',
    ...procedure('settle', [], ['wait for 4 ns;']),
    ...rams.flatMap(ramProcedures),
    ...procedure(
      'tick',
      [],
      [
        ...rams.map(({ stem }) => `${stem}_access;`),
        'wait for 1 ns;',
        "clock <= '1';",
        'wait for 5 ns;',
        "clock <= '0';",
        ...rams.flatMap(({ stem, rdata }) =>
          rdata ? [`${rdata.signal} <= ${stem}_read when ${stem}_valid else not ${stem}_read;`] : [],
        ),
      ],
    ),
    ...procedure('reset', [], [`for i in 1 to ${RESET_CYCLES} loop settle; tick; end loop;`, "resetting <= '0';"]),
    ...procedure('begin_run', [], ['run := run + 1;']),
    ...procedure(
      'apply',
      applied.map((port) => `${port.handle} : ${typeOf(port)}`),
      applied.map((port) => `${port.signal} <= ${port.handle};`),
    ),
    ...(handshake ? callProcedures(handshake, rams.length > 0) : waitProcedures()),
    ...checked.flatMap(checkProcedure),
  ];
  const verdict = runCount > 0 ? print('"PASS: " & to_string(run) & " runs"') : `fail("${NOTHING_TO_RUN}");`;
  const statements = [...linesOf(outline, literal), verdict, 'std.env.finish;'];
  return ['process', ...indent(declarations.slice(0, -1)), 'begin', ...indent(statements), 'end process;'];
}

function checkProcedure(port: BenchPort): string[] {
  const { name, signal, handle, scalar } = port;
  const shown = (value: string): string => (scalar ? `" & to_string(${value})` : `0x" & to_hstring(${value})`);
  const message = `"${name} is ${shown(signal)} & ", but the behaviour gives ${shown('wanted')}`;
  return procedure(handle, [`wanted : ${typeOf(port)}`], failIf(`${signal} /= wanted`, message));
}

function ramTables({ stem, width, batch, tables }: BenchRam): string[] {
  const bits = batch * width;
  return [
    `type ${stem}_table is array (0 to ${tables.given.length - 1}) of ${typeOf({ width: bits, scalar: false })};`,
    ...Object.entries(tables).flatMap(([side, table]) => [
      `constant ${stem}_${side} : ${stem}_table := (`,
      ...indent(
        separated(
          table.map((value, at) => `${at} => ${bits}x"${value.toString(16)}"`),
          ',',
        ),
      ),
      ');',
    ]),
  ];
}

function ramStorage({ stem, width, depth }: BenchRam): string[] {
  const word = typeOf({ width, scalar: false });
  return [
    `type ${stem}_array is array (0 to ${depth - 1}) of ${word};`,
    `variable ${stem}_words : ${stem}_array;`,
    `variable ${stem}_read : ${word} := (others => '0');`,
    `variable ${stem}_valid : boolean := false;`,
  ];
}

function ramProcedures({ name, stem, width, depth, batch, batches, address, enable, store }: BenchRam): string[] {
  const each = (body: string[]): string[] => [`for word in 0 to ${depth - 1} loop`, ...indent(body), 'end loop;'];
  const low = `word mod ${batch} * ${width}`;
  const wordOf = (side: string): string =>
    `${stem}_${side}((run - 1) * ${batches} + word / ${batch})(${low} + ${width - 1} downto ${low})`;
  const [actual, wanted] = [`${stem}_words(word)`, wordOf(store ? 'wanted' : 'given')];
  const message = `"${name}[" & to_string(word) & "] is 0x" & to_hstring(${actual}) & ", but the behaviour gives 0x" & to_hstring(${wanted})`;
  const index = `to_integer(unsigned(${address.signal}))`;
  const access = [
    ...failIf('not calling', `"${enable.name} is not low outside a call"`),
    ...failIf(
      `${index} >= ${depth}`,
      `"${address.name} is " & to_string(${index}) & ", but ${name} has ${depth} words"`,
    ),
    `${stem}_valid := ${store ? `${store.write.signal} = '0'` : 'true'};`,
    `if ${stem}_valid then ${stem}_read := ${stem}_words(${index});`,
    ...(store ? [`else ${stem}_words(${index}) := ${store.wdata.signal};`] : []),
    'end if;',
  ];
  return [
    `-- The caller's RAM ${name}. It shows a word only in the cycle after its read.`,
    ...procedure(`${stem}_fill`, [], each([`${actual} := ${wordOf('given')};`])),
    ...procedure(`${stem}_compare`, [], each(failIf(`${actual} /= ${wanted}`, message))),
    ...procedure(
      `${stem}_access`,
      [],
      [`${stem}_valid := false;`, `if resetting = '0' and ${enable.signal} /= '0' then`, ...indent(access), 'end if;'],
    ),
  ];
}

function callProcedures(
  { start, done, strict, timeout }: NonNullable<Outline['handshake']>,
  hasRams: boolean,
): string[] {
  const mustBeLow = (when: string, guard = ''): string[] =>
    strict ? failIf(`${guard}${done.signal} /= '0'`, `"done is not low in ${when}"`) : [];
  const waiting = [
    ...failIf(`cycles = ${timeout}`, `"no done within ${timeout} cycles"`),
    `seen_low := seen_low or ${done.signal} = ${literal(done, 0n)};`,
    'tick;',
    `${start.signal} <= ${literal(start, 0n)};`,
    'cycles := cycles + 1;',
    'settle;',
  ];
  const call = [
    `${start.signal} <= ${literal(start, 1n)};`,
    'settle;',
    ...mustBeLow('the start cycle'),
    `while not (seen_low and ${done.signal} = ${literal(done, 1n)}) loop`,
    ...indent(waiting),
    'end loop;',
  ];
  const idle = ['settle;', ...mustBeLow('the cycle after a call', 'run > 0 and '), 'tick;'];
  return [
    '-- Raises start for one cycle, and returns in the cycle in which done has risen.',
    ...procedure('call', [], hasRams ? ['calling := true;', ...call, 'calling := false;'] : call, [
      'variable cycles : positive := 1;',
      'variable seen_low : boolean := false;',
    ]),
    ...procedure('idle', [], idle),
  ];
}

function waitProcedures(): string[] {
  return [
    '-- Returns in the last of the cycles.',
    ...procedure('run_for', ['count : positive'], ['for i in 2 to count loop settle; tick; end loop;', 'settle;']),
  ];
}
