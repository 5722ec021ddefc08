import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatDiagnostic, InputError } from '../../../../engine/base/diagnostics.ts';
import { seededRandom } from '../../../../engine/base/random.ts';
import { compile, design } from './support.ts';

function refusal(text: string, top?: string) {
  try {
    compile(text, top);
  } catch (thrown) {
    if (thrown instanceof InputError) return formatDiagnostic(thrown.diagnostics[0]);
    throw thrown;
  }
  return 'accepted';
}

const WAIT = "wait until go = '1'; ";
const variables = 'variable n : integer range 0 to 9; variable u : unsigned(7 downto 0);';

test.each([
  ['wait for 10 ns;', /'wait for' cannot be built.*rising_edge/],
  ['y <= a after 1 ns;', /remove the 'after'/],
  ["y <= (others => 'Z');", /'Z' cannot be built/],
  ['y <= "0000XXXX";', /'X' cannot be built/],
  ['y <= z;', /z is not declared/],
  ['y <= a(3 downto 0);', /expected 8 elements, but this has 4/],
  ['y <= u;', /expected std_logic_vector, but this is unsigned: convert it/],
  ['y <= a + b;', /no '\+' for std_logic_vector and std_logic_vector: convert/],
  ['y := a;', /y is a signal: assign it with '<='/],
  ['u <= u;', /u is a variable: assign it with ':='/],
  ['a <= b;', /a cannot be assigned/],
  ['for i in 0 to 1 loop i := 0; end loop;', /i cannot be assigned/],
  ['y(8) <= go;', /the index of y is outside 7 downto 0: it is 8/],
  ['y(0 to 3) <= a(3 downto 0);', /runs the other way from y: use 'downto'/],
  ['u := resize(u(n downto 0), 8);', /the length of a slice must be a constant/],
  ['u := resize(u, n);', /the size must be a constant/],
  ['n := 10;', /the value for n is outside 0 to 9: it is 10/],
  ['n := n / 0;', /division by zero/],
  ['n := 3 ** n;', /constant exponent or a base of 2/],
  ['n := integer(real(n) * 0.5);', /real number.*must be a constant/],
  ['n := integer(u);', /use to_integer/],
  ['y <= a and b or a;', /'and' followed by 'or' needs parentheses/],
  ['y <= a and b(1 downto 0);', /vectors of one length/],
  ['if a < b(1 downto 0) then null; end if;', /as words, not as numbers/],
  ['if n then null; end if;', /a condition must be a boolean/],
  ["if a = (others => '0') then null; end if;", /'others' has no length here/],
  ['case n is when 0 to 7 | 9 => null; end case;', /no choice for 8/],
  ['case n is when 0 to 7 | 3 => null; when others => null; end case;', /overlaps/],
  ['exit;', /not inside a loop/],
  ['return;', /only in a function or a procedure/],
  ['u := shift_left(u);', /no function shift_left/],
  ['y(0) <= clk;', /clk is the clock/],
  ['wait until rising_edge(go);', /go is the clock/],
  ['wait until rising_edge(clk); wait until rising_edge(go);', /clk is the clock already/],
  ['wait until rising_edge(a(0));', /only a one-bit input can be the clock/],
  ['if rising_edge(clk) then null; else n := 1; end if;', /between clock edges/],
  ['n := 1 n := 2;', /unexpected 'n' after a number/],
  ['n := ;', /expected an expression, but found ';'/],
  ['if go then null; end;', /expected 'if', but found ';'/],
  ['y <= 4x"1F";', /does not fit in 4 bits/],
  ['y <= "0101;', /not closed/],
  [')( ? @', /unexpected character '@'/],
  [')( ?', /but found '\)'/],
])('refuses %s', (statement, message) => {
  const said = refusal(design(WAIT + statement, { variables }));
  expect(said).toMatch(/^test\.vhd:9:\d+: error: /);
  expect(said).toMatch(message);
});

test.each([
  [{ variables: 'variable r : real;' }, 8, /real cannot be built/],
  [{ variables: 'variable v : unsigned;' }, 8, /needs a range/],
  [{ variables: 'variable v, v : bit;' }, 8, /declared twice/],
  [{ variables: 'variable v : std_logic := go;' }, 8, /must be a constant/],
  [{ variables: 'variable v : bit_vector(0 to 2 ** 30);' }, 8, /at most \d+ can be built/],
  [{ beside: 'process begin wait; end process;' }, 8, /only one process/],
  [{ beside: 'u : entity work.other port map (a => a);' }, 7, /component instance/],
  [
    { beside: 'u : other port map (a, b);', signals: 'component other port (a, b : bit); end component;' },
    7,
    /instance/,
  ],
  [{ beside: 'g : for i in 0 to 1 generate end generate;' }, 7, /move its statements into the process/],
  [{ beside: 'y <= a;' }, 7, /would follow the input a/],
  [{ beside: 'y <= x"00" when s = \'1\';', signals: 'signal s : bit;' }, 7, /keeps its old value/],
  [{ beside: 's <= not s;', signals: 'signal s : bit;' }, 7, /its own result/],
  [{ beside: 'y <= not y;' }, 7, /its own result/],
  [{ beside: 'y <= x"00"; y(1) <= \'1\';' }, 7, /also driven by the assignment at line 7/],
  [{ ports: 'y : inout std_logic' }, 4, /inout port y/],
  [{ ports: 'rst : out std_logic' }, 4, /rename this port/],
  [{ uses: 'use ieee.fixed_pkg.all;' }, 2, /ieee.fixed_pkg is not supported/],
  [{ uses: 'use work.absent.all;' }, 2, /no package absent/],
])('refuses %j', (parts, line, message) => {
  const said = refusal(design(WAIT, parts));
  expect(said).toContain(`test.vhd:${line}:`);
  expect(said).toMatch(message);
});

test.each([
  [
    'function f (k : integer) return integer is begin if k = 0 then return 0; end if; return f(k - 1); end;',
    'f(n)',
    /as a loop/,
  ],
  ['function f (k : integer) return integer is begin wait; return k; end;', 'f(n)', /a function cannot wait/],
  ['function f (k : integer) return integer;', 'f(n)', /f has no body/],
  ['function f (k : integer) return integer is begin return n; end;', 'f(1)', /a pure function cannot use n/],
  [
    'function f (k : natural) return natural is variable v : natural := k; begin v := v - 2; return v; end;',
    'f(1)',
    /outside/,
  ],
])('refuses %s', (declaration, call, message) => {
  expect(refusal(design(`${WAIT} n := ${call};`, { variables: variables + declaration }))).toMatch(message);
});

test('refuses processes whose timing has no untimed meaning', () => {
  const listed = (list: string, body: string) =>
    design(body, { variables: list, ports: 'rst : in bit; y : out bit', signals: 'signal s : bit;' });
  expect(refusal(design('y <= a;'))).toMatch(/^test.vhd:8:1: error: this process never waits/);
  expect(refusal(listed('(go)', WAIT))).toMatch(/sensitivity list cannot wait/);
  expect(refusal(listed('(go, s)', 's <= to_bit(go); y <= s;'))).toMatch(/wakes itself through s/);
  const activeLow = "if rst = '0' then y <= '0'; elsif rising_edge(clk) then y <= '1'; end if;";
  expect(refusal(listed('(clk, rst)', activeLow))).toMatch(/rst is active high/);
  const clockedLow = "if rising_edge(clk) then if rst = '0' then y <= '0'; else y <= not y; end if; end if;";
  expect(refusal(listed('(clk)', clockedLow))).toMatch(/rst is active high/);
  const bothEdges = "if rising_edge(clk) then y <= '1'; end if; if falling_edge(clk) then y <= '0'; end if;";
  expect(refusal(listed('(clk)', bothEdges))).toMatch(/both edges of clk/);
  const guarded = "if rising_edge(clk) then if go = '1' and rst = '1' then y <= '1'; end if; end if;";
  expect(refusal(listed('(clk)', guarded))).toMatch(/test rst first/);
});

test('refuses files without a design', () => {
  expect(refusal('')).toBe('test.vhd:1:1: error: this file holds no VHDL');
  expect(refusal('\n\n)( ? @')).toMatch(/^test.vhd:3:6: error/);
  expect(refusal(`${design(WAIT)}\nstray words`)).toMatch(/^test.vhd:11:1: error: expected an entity/);
  expect(refusal('package p is end;')).toMatch(/no entity/);
  expect(refusal('entity e is end;')).toMatch(/e has no architecture/);
  expect(refusal('entity e is\n')).toMatch(/^test.vhd:1:10: error: expected 'end', but found the end of the file/);
  expect(refusal(`entity e is end; ${design(WAIT)}`)).toMatch(/choose one with --top/);
  expect(refusal(design(WAIT), 'other')).toMatch(/no entity other; the sources hold dut/);
});

test('refuses nesting without end', () => {
  expect(refusal(design(`${WAIT} y <= ${'('.repeat(5000)}a${')'.repeat(5000)};`))).toMatch(/^test.vhd:9:.*too deeply/);
});

test('a slip of one word is refused or compiled, and never a fault', () => {
  const random = seededRandom(1);
  for (const name of ['arrays', 'control', 'signals', 'subprograms']) {
    const text = readFileSync(new URL(`behaviours/${name}.vhd`, import.meta.url), 'utf8');
    const words = [...text.matchAll(/\w+/g)];
    for (let round = 0; round < 25; round++) {
      const [at, other] = [words[random.below(words.length)], words[random.below(words.length)]];
      const slipped = text.slice(0, at.index) + other[0] + text.slice(at.index + at[0].length);
      expect(refusal(slipped)).toMatch(/^(accepted|test\.vhd:\d+:\d+: error: )/);
    }
  }
}, 60_000);
