// What the program looks like, and the meanings that GHDL cannot judge.
import { expect, test } from 'vitest';
import { compileVhdl } from '../../../../engine/front/vhdl/index.ts';
import { Parser } from '../../../../engine/front/vhdl/syntax/parser.ts';
import { Interpreter } from '../../../../engine/ir/interpret.ts';
import type { Program } from '../../../../engine/ir/program.ts';
import { compile, design, interpret } from './support.ts';

const WAIT = "wait until go = '1'; ";

const stepsOf = ({ blocks }: Program) => blocks.flatMap(({ instructions }) => instructions);
const operatorsOf = (program: Program) =>
  stepsOf(program).flatMap((step) => (step.kind === 'operation' ? step.operator : []));
const variablesOf = ({ variables }: Program) => variables.map(({ name }) => name);
const results = (program: Program, inputs: bigint[]) =>
  interpret(
    program,
    inputs.map((a) => ({ a, go: 1n })),
  )
    .slice(1)
    .map(({ y }) => y);

test('the grammar passes the checks that start-up skips', () => {
  expect(() => new Parser(true)).not.toThrow();
});

test('bit_vector is a number, with rshift, lshift and reset, and without any library', () => {
  const text = `entity Mixer is port (A : in BIT_VECTOR(3 downto 0); Clk, RST, go : in BIT; y : out BIT_VECTOR(7 downto 0)); end Mixer;
    architecture plain of MIXER is begin process
      variable low, high, turns : BIT_VECTOR(3 downto 0);
    begin
      wait until(go = '1');
      low := a; reset(high); reset(turns);
      while(turns < B"0010") loop
        high := lshift(high, low(0)); low := rshift(low, '1'); turns := turns + B"0001";
      end loop;
      y <= high & (low + 1);
    end process; end plain;`;
  const { program, diagnostics } = compile(text, 'mixer');
  expect(diagnostics).toEqual([]);
  expect([program.name, ...program.ports.map(({ name }) => name)]).toEqual(['Mixer', 'A', 'go', 'y']);
  expect(operatorsOf(program)).toEqual(['ltu', 'add', 'add']);
  expect(interpret(program, [{ A: 0b0101n, go: 1n }])[1].y).toBe(0b0010_1110n);
});

test("the user's own rshift and reset come first", () => {
  const variables = `variable v : std_logic_vector(7 downto 0);
    function rshift (x : std_logic_vector; s : std_logic) return std_logic_vector is begin return not x; end;
    procedure reset (x : out std_logic_vector) is begin x := x"0F"; end;`;
  expect(results(compile(design(`${WAIT} reset(v); y <= rshift(v, '0');`, { variables })).program, [0n])).toEqual([
    0xf0n,
  ]);
});

test('wait until is level-sensitive, and a bare wait is for ever', () => {
  const { program } = compile(design(`${WAIT} y <= a; ${WAIT} y <= b; wait;`));
  const steps = [0n, 1n, 1n, 1n].map((go, i) => ({ go, a: BigInt(10 + i), b: BigInt(20 + i) }));
  expect(interpret(program, steps).map(({ y }) => y)).toEqual([0n, 0n, 11n, 22n, 22n]);
});

test('a sensitivity list is a wait at the end', () => {
  const { program } = compile(design('y <= not a;', { variables: '(a)' }));
  expect(interpret(program, [{ a: 1n }]).map(({ y }) => y)).toEqual([255n, 254n]);
});

test('a clock by another name is dropped with a warning', () => {
  const { program, diagnostics } = compile(
    design("wait until Tick = '1' and tick'event; y <= a;", {
      ports: 'Tick : in bit; y : out std_logic_vector(7 downto 0)',
    }),
  );
  expect(program.ports.map(({ name }) => name)).toEqual(['a', 'b', 'go', 'y']);
  expect(diagnostics).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(/Tick is used as a clock/) },
  ]);
});

test('a loop that starts again on rst needs nothing more', () => {
  const body = `restart : loop y <= x"07"; loop wait until rising_edge(clk); exit restart when rst = '1';
    if rst = '1' then exit restart; end if; y <= a; end loop; end loop;`;
  const { program } = compile(design(body, { ports: 'rst : in bit; y : out std_logic_vector(7 downto 0)' }));
  expect(interpret(program, [{ a: 1n }]).map(({ y }) => y)).toEqual([7n, 1n]);
});

test('rst outside an if of the process reads as zero, with a warning', () => {
  const ports = 'rst : in std_logic; y : out std_logic_vector(7 downto 0)';
  const { program, diagnostics } = compile(design(`${WAIT} y <= a(7 downto 1) & rst;`, { ports }));
  expect(results(program, [7n])).toEqual([6n]);
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/rst reads as '0'/) }]);
});

test('a clocked process does nothing before its first edge, however it is spelled', () => {
  const { program } = compile(design('if go then if rising_edge(clk) then y <= not y; end if; end if; wait on clk;'));
  const interpreter = new Interpreter(program);
  expect(interpreter.run({ go: 1n }, 100)).toMatchObject({ writes: [] });
  expect(interpreter.run({ go: 1n }, 100)).toMatchObject({ writes: [{ value: 255n }] });
});

test('what is fenced off for simulation is skipped', () => {
  const body = `${WAIT} y <= a;\n-- pragma translate_off\n wait for 1 ns;\n-- Pragma Translate_On\n y(0) <= '1';`;
  expect(results(compile(design(body)).program, [4n])).toEqual([5n]);
});

test('selected assignments and matching cases', () => {
  const body = `${WAIT} with a(1 downto 0) select y <= x"10" when "00", x"20" when "01" | "10", x"30" when others;
    case? a(3 downto 1) is when "1--" => y(0) <= '1'; when "01-" => y(1) <= '1'; when others => null; end case?;`;
  expect(results(compile(design(body)).program, [0n, 2n, 7n, 9n])).toEqual([0x10n, 0x20n, 0x32n, 0x21n]);
});

test('variables have their names, widths and initial values', () => {
  const variables = `variable Small : integer range -3 to 4; variable down : natural range 9 downto 0;
    variable v : signed(2 downto 0) := "U11";`;
  const { program } = compile(
    design(`${WAIT} for Turn in 0 to 3 loop small := turn; down := 1; v := -v; end loop;`, { variables }),
  );
  expect(
    program.variables.map(({ sourceName, width, signed, initial }) => [sourceName, width, signed, initial]),
  ).toEqual([
    ['Small', 4, true, 13n],
    ['down', 4, false, 9n],
    ['v', 3, true, 3n],
    ['Turn', 2, false, undefined],
  ]);
  expect(operatorsOf(program)).toEqual(['zext', 'neg', 'ltu', 'add']);
});

test('a signal takes a second variable only if it is read after an assignment in another block', () => {
  const signals = 'signal s, t : std_logic_vector(7 downto 0);';
  expect(variablesOf(compile(design(`${WAIT} s <= t; t <= s xor a; y <= t;`, { signals })).program)).toEqual([
    's',
    't',
  ]);
  const late = compile(design(`${WAIT} if a(0) then s <= a; end if; y <= s;`, { signals })).program;
  expect(variablesOf(late)).toEqual(['s', 's_next']);
  expect(results(late, [1n, 3n, 4n, 5n])).toEqual([0n, 1n, 3n, 3n]);
});

test('parts that cover a port make one write and no variable', () => {
  const { program } = compile(
    design(`${WAIT} y(3 downto 0) <= a(7 downto 4); y(7) <= go; y(6 downto 4) <= b(2 downto 0);`),
  );
  expect(variablesOf(program)).toEqual([]);
  expect(stepsOf(program).filter(({ kind }) => kind === 'write')).toHaveLength(1);
  expect(results(program, [0x50n])).toEqual([0x85n]);
});

test('a concurrent assignment is written in the order of the assignments that it follows', () => {
  const ports = 'done : out std_logic; y : out std_logic_vector(7 downto 0)';
  const parts = { ports, signals: 'signal s : std_logic_vector(7 downto 0);', beside: 'y <= s;' };
  const interpreter = new Interpreter(compile(design(`${WAIT} s <= a; done <= '1';`, parts)).program);
  interpreter.run({}, 100);
  expect(interpreter.run({ a: 5n, go: 1n }, 100)).toMatchObject({
    writes: [{ port: 'y', value: 5n }, { port: 'done' }],
  });
});

test('parameters that can be read again take no variable', () => {
  const variables = `variable u, w : unsigned(7 downto 0);
    procedure larger (p, q : unsigned; r : out unsigned) is begin if p > q then r := p; else r := q; end if; end;`;
  const { program } = compile(
    design(`${WAIT} larger(unsigned(a), u, w); u := w; y <= std_logic_vector(w);`, { variables }),
  );
  expect(variablesOf(program)).toEqual(['u', 'w']);
  expect(results(program, [3n, 9n, 4n])).toEqual([3n, 9n, 9n]);
});

test('a function with several returns assigns its result directly', () => {
  const variables = `variable u : unsigned(7 downto 0);
    function larger (p, q : unsigned) return unsigned is begin if p > q then return p; end if; return q; end;`;
  const { program } = compile(design(`${WAIT} u := larger(u, unsigned(a)); y <= std_logic_vector(u);`, { variables }));
  expect(variablesOf(program)).toEqual(['u']);
  expect(results(program, [3n, 9n, 4n])).toEqual([3n, 9n, 9n]);
});

test('a table becomes a memory only if its index varies', () => {
  const variables = `type bytes is array (4 downto 1) of std_logic_vector(7 downto 0);
    constant fixed, looked : bytes := (x"04", x"03", x"02", x"01");`;
  const { program } = compile(design(`${WAIT} y <= fixed(2) xor looked(to_integer(unsigned(a)));`, { variables }));
  expect(program.memories).toMatchObject([{ sourceName: 'looked', initial: [1n, 2n, 3n, 4n] }]);
});

test.each([
  ['n := k;', 9n, 10n, /the value for n is outside 0 to 9/],
  ['y(k) <= go;', 7n, 8n, /the index of y is outside/],
  ['i := 100 / k;', 1n, 0n, /division by zero/],
  ['i := k * 2 ** 24;', 127n, 128n, /the integer result is outside/],
  ['y <= std_logic_vector(to_unsigned(k - 1, 8));', 1n, 0n, /the number to convert is outside/],
])('%s is undefined where VHDL stops', (statement, good, bad, message) => {
  const variables = 'variable n : integer range 0 to 9; variable i, k : integer;';
  const { program } = compile(design(`${WAIT} k := to_integer(unsigned(a)); ${statement}`, { variables }));
  expect(results(program, [good])).toHaveLength(1);
  expect(() => results(program, [bad])).toThrow(message);
});

test('an input outside its range makes the run undefined', () => {
  const { program } = compile(design(`${WAIT} y <= n;`, { ports: 'n : in integer range -2 to 5; y : out integer' }));
  expect(interpret(program, [{ go: 1n, n: 14n }])[1].y).toBe(2n ** 32n - 2n);
  expect(() => interpret(program, [{ go: 1n, n: 6n }])).toThrow(/n is outside -2 to 5/);
});

test('a package may stand in a later file, and hold what cannot be built if that is not used', () => {
  const sources = [
    { path: 'top.vhd', text: design(`${WAIT} y <= key;`, { uses: 'library shop; use shop.keys.all;' }) },
    {
      path: 'keys.vhd',
      text: `library ieee; use ieee.std_logic_1164.all; package keys is
        constant greeting : string := "hello"; constant floating : std_logic := 'Z';
        constant key : std_logic_vector := x"3C"; end package;`,
    },
  ];
  expect(results(compileVhdl(sources, {}).program, [0n])).toEqual([0x3cn]);
});

test('long behaviours and long expressions need no deep stack', () => {
  const statements = 'if a(0) then u := u + 1; end if;'.repeat(3000);
  const body = `${WAIT} ${statements} y <= std_logic_vector(u${' + 1'.repeat(6000)});`;
  const { program } = compileVhdl(
    [{ path: 'long.vhd', text: design(body, { variables: 'variable u : unsigned(7 downto 0);' }) }],
    {},
  );
  expect(results(program, [1n])).toEqual([9000n % 256n]);
}, 60_000);

test('warns that a protocol of clock edges does not keep its timing', () => {
  const ports = 'ready : in std_logic; valid : out std_logic';
  const body = "valid <= '1'; wait until rising_edge(clk) and ready = '1'; valid <= '0'; wait until rising_edge(clk);";
  expect(compile(design(body, { ports })).diagnostics).toMatchObject([
    { message: expect.stringMatching(/built untimed/) },
  ]);
});
