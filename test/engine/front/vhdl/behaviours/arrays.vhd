library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity arrays is
  port (clk : in std_logic;
        a, b : in std_logic_vector(7 downto 0);
        looked, delayed, sorted, grid, fields, parts, viewed, wide : out std_logic_vector(15 downto 0));
end;

architecture behaviour of arrays is
  subtype byte is unsigned(7 downto 0);
  subtype high is natural range 15 downto 8;
  type bytes is array (integer range <>) of byte;
  type vectors is array (natural range <>) of std_logic_vector;
  type matrix is array (1 to 3, 5 downto 2) of integer range -200 to 200;
  type picture is array (0 to 1, 0 to 3) of std_logic;
  type mode is (slow, fast, off);
  type by_mode is array (mode) of natural;
  type point is record
    x, y : integer range -8 to 300;
    tag : std_logic_vector(1 downto 0);
  end record;
  type points is array (0 to 3) of point;
  type shape is record
    corner : point;
    sides : bytes(2 downto 1);
    seen : boolean;
  end record shape;
  constant primes : bytes := (x"02", x"03", x"05", x"07");
  constant falling : bytes(5 downto -2) := (5 => x"11", 4 | 0 => x"22", -1 downto -2 => x"33", others => x"44");
  constant speeds : by_mode := (fast => 9, slow => 1, off => 0);
  constant dots : picture := ("0110", "1011");
  constant origin : point := (tag => "10", others => 0);
begin
  process
    variable k : natural range 0 to 7;
    variable taps : bytes(0 to 3) := (others => (others => '0'));
    variable back : bytes(4 downto 1) := primes;
    variable many : bytes(1 to 20) := (others => x"01");
    variable swap : byte;
    variable m : matrix := (1 => (1, 2, 3, 4), others => (others => -1));
    variable ps : points := (others => origin);
    variable s : shape := (origin, (x"01", x"02"), false);
    variable word : std_logic_vector(15 downto 0) := x"0000";
    variable rising : std_logic_vector(2 to 17) := x"1234";
    variable rows : vectors(0 to 1)(7 downto 0) := (x"12", x"34");
    variable carry : std_logic;
    alias upper : std_logic_vector(0 to 7) is word(high);
    alias turned : bytes(1 to 4) is back;
  begin
    wait until rising_edge(clk);
    k := to_integer(unsigned(b(2 downto 0)));
    looked <= std_logic_vector(primes(primes'low + k mod 4) + speeds(mode'val(k mod 3))) & std_logic_vector(falling(k - 2));
    looked(0) <= dots(k / 4, k mod 4);

    taps := unsigned(a) & taps(0 to 2);
    back(4 downto 2) := back(3 downto 1);
    back(1) := taps(3);
    if k = 7 then many := (others => x"07"); elsif k = 6 then many(3 to 6) := back; end if;
    many(k + 2)(k) := a(0);
    delayed <= std_logic_vector(unsigned'(turned(1 + k mod 4) & many(k + 1)));

    for i in taps'low to taps'high - 1 loop
      for j in taps'high downto i + 1 loop
        if taps(j) < taps(j - 1) then
          swap := taps(j); taps(j) := taps(j - 1); taps(j - 1) := swap;
        end if;
      end loop;
    end loop;
    sorted <= std_logic_vector(unsigned'(taps(1) & taps(2)));
    sorted(15) <= '1' when taps = back else '0';

    m(1 + k mod 3, 2 + k / 2) := to_integer(signed(a));
    word := (others => '0');
    for i in m'range(1) loop
      for j in m'reverse_range(2) loop
        word := std_logic_vector(signed(word) + m(i, j) * j + m'length(2));
      end loop;
    end loop;
    grid <= word;

    ps(k mod 4).y := to_integer(unsigned(a));
    ps(k / 2).tag(k mod 2) := a(7);
    s.corner := ps(3 - k / 2);
    s.sides(1 + k mod 2) := unsigned(a);
    s.seen := s.corner = origin;
    ps(0) := (x => s.corner.y - 8, y => 3, tag => a(1 downto 0));
    fields <= std_logic_vector(s.sides(2) + (s.corner.x + 8) + s.corner.y) & s.corner.tag & "00000" & ps(1).tag(0);
    if s.seen then fields(3) <= '1'; end if;

    word(k + 3 downto k) := a(3 downto 0);
    word(k) := '1';
    word(15 - k) := '0';
    rising(2 + k to 9 + k) := b;
    parts <= word xor rising;

    upper(k) := b(7);
    upper(0 to 1) := "10";
    viewed <= word;

    (carry, swap) := ('0' & unsigned(a)) + unsigned(b);
    rows(k mod 2) := std_logic_vector(swap);
    wide <= (15 downto 8 => rows(0), 7 => carry, others => rows(1)(k));
  end process;
end;
