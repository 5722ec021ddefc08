// Random mixes of signals, partial assignments, calls and waits, which is where reordering could go wrong.
import { type Random, seededRandom } from '../../../../engine/base/random.ts';
import { testWith } from '../../../support/tools.ts';
import { design, expectSameAsGhdl } from './support.ts';

const OUTPUT = 'out std_logic_vector(7 downto 0) := x"00"';
const PARTS = {
  ports: `y, z, seen, through : ${OUTPUT}`,
  signals: `subtype byte is std_logic_vector(7 downto 0); type bytes is array (3 downto 0) of byte;
    signal s, t, w : byte := x"00"; signal kept : bytes := (others => x"00");
    function at (x : byte) return natural is begin return to_integer(unsigned(x(1 downto 0))); end;
    function larger (p, q : byte) return byte is begin if p > q then return p; end if; return q; end;
    function counted (p : byte) return byte is variable n : unsigned(7 downto 0) := x"00"; begin
      for i in 0 to at(p) loop if p(i + 3) = '1' then n := n + 5; end if; end loop; return byte(n); end;`,
  beside: 'w <= s xor a when t(0) else t; through <= larger(t, kept(1));',
  variables: `variable u, v : byte := x"00"; variable list : bytes := (others => x"00");
    procedure late (given : byte; signal target : out byte) is begin
      wait until rising_edge(clk); target <= given; end;
    procedure mix (given : byte; target : inout byte) is begin
      if given(0) then target(3 downto 0) := given(7 downto 4); return; end if; target := not target; end;`,
};

function behaviour(random: Random) {
  const pick = <Item>(...items: Item[]) => items[random.below(items.length)];
  const name = () => pick('a', 'b', 'a', 'b', 'u', 'v', 's', 't', 'w', 'y', 'through');
  const index = () => pick('0', '2', `at(${name()})`);
  const value = (depth = 2): string =>
    depth === 0
      ? name()
      : pick(
          name,
          () => `${pick('kept', 'list')}(${index()})`,
          () => `(${value(depth - 1)} xor ${value(depth - 1)})`,
          () => `larger(${value(depth - 1)}, ${value(depth - 1)})`,
          () => `counted(${value(depth - 1)})`,
        )();
  const bit = () => `${name()}(${random.below(8)})`;
  const condition = () => pick(bit(), `${value(1)} < ${value(1)}`, `${bit()} ${pick('and', 'or')} not ${bit()}`);
  const assign = (suffix: string) => pick(`${pick('u', 'v')}${suffix} :=`, `${pick('s', 't', 'y', 'z')}${suffix} <=`);
  const simple = [
    () => `${assign('')} ${value()};`,
    () => `${assign('')} ${value()};`,
    () => `${assign(pick('(7 downto 4)', '(3 downto 0)', '(5 downto 2)'))} ${name()}(4 downto 1);`,
    () => `${assign(`(${index()})`)} ${bit()};`,
    () => `${pick(`kept(${index()}) <=`, `list(${index()}) :=`)} ${value()};`,
    () => pick(`kept(${index()})(3) <= ${bit()};`, 'kept <= list;', 'list := kept(2 downto 0) & u;'),
    () => `mix(${value(1)}, ${pick('u', 'v', `list(${index()})`)});`,
    () => pick(`late(${value(1)}, ${pick('s', 'z')});`, 'wait until rising_edge(clk);'),
  ];
  const statements = (depth: number, count = 1 + random.below(3)): string =>
    Array.from({ length: count }, () => {
      if (depth === 0 || random.below(4) > 0) return pick(...simple)();
      const [first, second] = [statements(depth - 1), statements(depth - 1)];
      return pick(
        `if ${condition()} then ${first} else ${second} end if;`,
        `for i in 1 to at(${name()}) loop ${first} ${pick('exit', 'next')} when ${condition()}; ${second} end loop;`,
        `case at(${name()}) is when 0 => ${first} when 2 | 3 => ${second} when others => null; end case;`,
      );
    }).join('\n');
  const shown = 'seen <= u xor v xor s xor t xor list(at(a)) xor kept(at(b));';
  return design(`wait until rising_edge(clk); ${shown} ${statements(2, 3 + random.below(8))}`, PARTS);
}

testWith(['ghdl'], 'random behaviours run as they do in GHDL', () => {
  for (let seed = 1; seed <= 10; seed++) expectSameAsGhdl(behaviour(seededRandom(seed)), 40);
});
