import { testWith } from '../../../support/tools.ts';
import { design, expectSameAsGhdl } from './support.ts';

const RESULT = 'std_logic_vector(39 downto 0)';

/** `show` gives a value's bits under its length and its left bound, so that all three are compared. */
function showFunctions(bitBased: boolean) {
  const vector = (type: string, bit: string) => `function show(v : ${type}) return std_logic_vector is
    variable r : ${RESULT} := (others => '0');
    variable n : natural := 0;
  begin
    for i in v'reverse_range loop r(n) := ${bit}; n := n + 1; end loop;
    for i in 0 to 4 loop
      if v'length / 2 ** i mod 2 = 1 then r(35 + i) := '1'; end if;
      if v'left / 2 ** i mod 2 = 1 then r(30 + i) := '1'; end if;
    end loop;
    return r;
  end;`;
  const element = bitBased ? 'to_stdulogic(v(i))' : 'v(i)';
  return `${vector('std_logic_vector', 'v(i)')} ${vector('bit_vector', 'to_stdulogic(v(i))')}
    ${vector('unsigned', element)} ${vector('signed', element)}
    function show(v : std_logic) return std_logic_vector is begin return 39x"0" & v; end;
    function show(v : bit) return std_logic_vector is begin return show(to_stdulogic(v)); end;
    function show(v : boolean) return std_logic_vector is begin if v then return 40x"1"; end if; return 40x"0"; end;
    function show(v : integer) return std_logic_vector is
      variable r : ${RESULT};
      variable rest : integer := v;
    begin
      for i in r'reverse_range loop
        r(i) := '1' when rest mod 2 = 1 else '0';
        rest := (rest - rest mod 2) / 2;
      end loop;
      return r;
    end;`;
}

function compare(uses: string, expressions: string[]) {
  const bitBased = uses.includes('numeric_bit');
  const bits = (vector: string) => (bitBased ? `to_bitvector(${vector})` : vector);
  const number = (sign: string, vector: string) => `ieee.numeric_std.to_integer(ieee.numeric_std.${sign}(${vector}))`;
  const variables = `${showFunctions(bitBased)}
    variable u, w : unsigned(7 downto 0); variable u3, un : unsigned(2 downto 0);
    variable s, t : signed(7 downto 0); variable s3, sn : signed(2 downto 0);
    variable p, q : bit_vector(7 downto 0); variable up : std_logic_vector(3 to 10);
    variable i, j, jn, big : integer; variable n, m : natural range 0 to 255;
    variable k : integer range 0 to 7; variable d : integer range -8 to 7;`;
  const body = `wait until rising_edge(clk);
    u := unsigned(${bits('a')}); w := unsigned(${bits('b')}); u3 := w(2 downto 0); un := u3; un(0) := '1';
    s := signed(u); t := signed(w); s3 := t(2 downto 0); sn := s3; sn(0) := '1';
    p := to_bitvector(a); q := to_bitvector(b); up := a;
    i := ${number('signed', 'a')}; j := ${number('signed', 'b')}; jn := j; if j = 0 then jn := 128; end if;
    n := ${number('unsigned', 'a')}; m := ${number('unsigned', 'b')}; big := i * 16777216 + m;
    k := m mod 8; d := ${number('signed', 'b(3 downto 0)')};
    ${expressions.map((expression, index) => `y${index} <= show(${expression});`).join('\n')}`;
  const ports = expressions.map((_, index) => `y${index} : out ${RESULT}`).join(';\n');
  const labels = Object.fromEntries(expressions.map((expression, index) => [`y${index}`, expression]));
  expectSameAsGhdl(design(body, { uses, ports, variables }), 50, labels);
}

/** Each pair "x y" with each operator between. */
const crossed = (operators: string, pairs: string) =>
  operators.split(' ').flatMap((operator) => pairs.split(', ').map((pair) => pair.replace(' ', ` ${operator} `)));
const list = (text: string) => text.split(/;\s*/);

const RELATIONS = '= /= < <= > >=';
const LOGIC = 'and or xor nand nor xnor';
const SHIFTS = 'sll srl sla sra rol ror';

testWith(['ghdl'], 'integer operators', () => {
  compare('', [
    ...crossed('+ - *', 'i j, n m, k d, n 3, 5 d, k 0'),
    ...crossed(
      '/ mod rem',
      'i jn, n jn, i 4, i (-4), n 7, d 3, 100 jn, big 8, big 1000, d (-1), n (k+1), k 16, (-7) 2, (-128) jn, d jn',
    ),
    ...crossed(RELATIONS, 'i j, n j, k d, n 255, k 8, d (-8), big i, 0 k'),
    ...list(`-i; -k; abs i; abs d; abs(n - m); 2 ** k; i ** 2; d ** 3; n ** 0; 2 ** 10; -2 ** 2; -i mod 5; +d; (n + m) / 2;
      minimum(i, n); maximum(d, k); maximum(n, 300); minimum(k, -1); 16#FF# + 2#1_01#; 1e3; 16#1#e2; big / 2 + n;
      integer'high - n; integer'low + n; natural'low; integer'succ(i); integer'pred(k); boolean'pos(i < j);
      bit'pos(p(0)); bit'val(k mod 2); natural(n) + positive'(1); integer(2.5); integer(-2.5); integer(7.0 / 2.0 + 0.25);
      i < j and j < n; i < j or j < n; i < j xor k = 0; not (i < j); (i < j) = (n < m); (i < j) < (n < m);
      j /= 0 and i / j > 1; j = 0 or i mod j = 0; j /= 0 nand i / j > 1; j = 0 nor i rem j = 0; n < 8 and a(n) = '1'`),
  ]);
});

const NUMERIC = [
  ...crossed(
    '+ - *',
    'u w, u u3, u3 u, s t, s s3, s3 s, u 3, u 300, n u3, s i, s3 i, s (-200), j s3, u "101", s "101"',
  ),
  ...crossed('/ mod rem', 'u un, u3 (u(7)&u(6)&u(5)&un), s sn, s3 (s(7)&s(6)&sn), u 7, u 8, u3 (n+1), u 300, k un'),
  ...crossed('/ mod rem', 's 5, s (-3), s jn, s3 jn, s 128, s 4, 100 sn, (-4) sn, (k-4) sn'),
  ...crossed('mod rem', 'i sn'),
  ...crossed('/ mod', 'n un'),
  ...crossed('/ mod rem', 'to_signed(-4,8) sn, to_signed(3,8) sn, s to_signed(4,4)'),
  ...crossed(RELATIONS, 'u w, u u3, s t, s3 s, u 300, u3 n, 8 u3, s 200, s3 i, s (-129), u "11", s "11", u 255'),
  ...crossed(LOGIC, 'u w, s t, u x"0F", u w(0)'),
  ...crossed(SHIFTS, 'u 3, u k, u d, s 2, s d, s (-3), u 9, u3 n'),
  ...list(`-s; abs s; not u; not s; u + w(0); w(1) + s; s - w(0); resize(u, 12); resize(u, 3); resize(s, 12); resize(s, 3);
    resize(s, 1); resize(s, s3); to_integer(u); to_integer(s3); to_unsigned(n, 4); to_unsigned(n, 12); to_signed(i, 4);
    to_signed(big, 12); to_signed(d, 9); to_unsigned(5, u); shift_left(u, 2); shift_left(s, k); shift_right(u, k);
    shift_right(s, n); shift_right(s, 3); shift_right(s, 30); rotate_left(u, 3); rotate_left(u, n); rotate_right(s, k);
    rotate_right(u3, n); rotate_right(u, 8); minimum(u, u3); maximum(s3, s); u & u3; '0' & u; u & w(0); signed(u);
    unsigned(s) + 1; resize(arg => u, new_size => 4); u ?= w; u ?< u3; s ?>= 3; and u; or s; xor u; "+"(u, w)`),
];

testWith(['ghdl'], 'numeric_std', () => compare('', NUMERIC));

testWith(['ghdl'], 'numeric_bit', () => compare('use ieee.numeric_bit.all;', NUMERIC));

testWith(['ghdl'], 'plain vectors', () => {
  compare('use ieee.numeric_std.all; use ieee.std_logic_misc.all;', [
    ...crossed(LOGIC, "a b, p q, go a(0), p(0) q(1), a go, go up, go '1', go '0', up b"),
    ...crossed(RELATIONS, "a b, p q, a x\"80\", go a(0), go '1', p(0) '0', up b"),
    ...crossed(SHIFTS, 'p 2, p d, p (-1), p 8'),
    ...crossed('sll srl rol ror', 'a d, a 1'),
    ...LOGIC.split(' ').flatMap((operator) => [`${operator} a`, `${operator} p`, `${operator}_reduce(a)`]),
    ...list(`not a; not p; a & b; go & a; a & go; std_logic_vector'(go & go); a(k); up(k + 3); a(5 downto 2); up(4 to 6);
      a(7 downto 4) & up(3 to 4); a(3 downto 4) & b; a = b(3 downto 0); a /= b(3 downto 0); up(up'left); a'length;
      up'high; up'right; a'ascending; to_bit(go); to_stdlogicvector(p); to_x01(go); is_x(a); ?? go; a ?= b; a ?/= b;
      a ?= "1-0-----"; std_match(a, "-1-----0"); std_match(a, b); bit_vector'(12ux"F1"); bit_vector'(7sb"101");
      bit_vector'(o"17"); bit_vector'(9d"300"); bit_vector'(B"1_0"); bit_vector'(3sx"F"); std_logic'('1');
      std_logic_vector'(go, '1', a(0)); std_logic_vector'(3 downto 0 => go); std_logic_vector'(1 => go, 2 | 3 => '0');
      std_logic_vector'(go, a, "01"); a = (a'range => '0'); a and (7 => go, 6 downto 0 => '1'); unsigned(up);
      a(7 downto 1) & (1 downto 0 => go); (7 downto 8 => '0') & a; a(k mod 4 + 3 downto k mod 4) = b(3 downto 0); not up(k / 2 + 3 to 6 + k / 2);
      not a(2 * (k / 2) + 1 downto (k / 2) * 2)`),
  ]);
});

testWith(['ghdl'], 'std_logic_arith', () => {
  const pairs = 'u w, u u3, s t, s3 s, u s, s3 u, s u3';
  compare('use ieee.std_logic_arith.all;', [
    ...crossed('+ -', `${pairs}, u 300, u i, i u3, s3 i, u go, go s`).map((text) => `std_logic_vector'(${text})`),
    ...crossed('*', pairs).map((text) => `std_logic_vector'(${text})`),
    ...crossed(RELATIONS, `${pairs}, u 300, u3 i, n u3, s3 i, s 200, u (-1)`),
    ...list(`unsigned'(u + w + 1); signed'(s - u + t); signed'(-s); signed'(abs s); conv_integer(u); conv_integer(s);
      conv_integer(go); conv_unsigned(i, 12); conv_unsigned(s, 12); conv_signed(u, 12); conv_signed(s, 3);
      conv_std_logic_vector(i, 4); conv_std_logic_vector(s, 10); conv_std_logic_vector(go, 3); ext(a, 12); ext(a, 3);
      sxt(a, 12); sxt(a, 3); shl(u, u3); shr(u, u3); shr(s, w); shl(s, u3)`),
  ]);
});

for (const name of ['std_logic_unsigned', 'std_logic_signed', 'numeric_std_unsigned']) {
  testWith(['ghdl'], name, () => {
    const short = 'b(2)&b(1)&b(0)';
    const standard = name === 'numeric_std_unsigned';
    compare(`use ieee.numeric_std.unsigned, ieee.numeric_std.signed; use ieee.${name}.all;`, [
      ...crossed('+ -', `a b, a (${short}), a 1, a 300, n a, a go, a "10"`),
      ...crossed(RELATIONS, `a b, a (${short}), a 600, (${short}) n, a 0, a "10"`),
      'a * b',
      ...list(
        standard
          ? 'a / 3; a mod 5; a * 3; to_integer(a); resize(a, 3); to_slv(n, 4); shift_right(a, k); a sra 1; maximum(a, b)'
          : `conv_integer(a); conv_integer(${short}); shl(a, b); shr(a, ${short})`,
      ),
    ]);
  });
}
