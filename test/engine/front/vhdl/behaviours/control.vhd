library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

/* Branches and loops,
   in mixed letter case. */
ENTITY Control IS
  GENERIC (Width : POSITIVE := 8; Top : natural := Width - 1; Checked : boolean := false);
  PORT (CLK : IN STD_LOGIC;
        A, B : IN STD_LOGIC_VECTOR(Top DOWNTO 0);
        Ones, Nested, Kind, Steps, Mirror, Grown, Picked, Waited : OUT STD_LOGIC_VECTOR(7 DOWNTO 0) := x"A5");
END ENTITY Control;

architecture Behaviour of CONTROL is
  type phase is (idle, busy, late, over);
  type colour is (red, idle, blue);
  subtype working is phase range busy to late;
  attribute encoding : string;
  attribute encoding of phase : type is "one-hot";
  constant period : time := 10 ns;
begin
  main : process is
    variable n, limit : integer;
    variable x, y : unsigned(top downto 0);
    variable p : phase := late;
    variable c : colour;
    variable v : std_logic_vector(a'range);
  begin
    wait until clk'event and clk = '1';
    assert a /= "ZZZZZZZZ" report "floating at " & time'image(now + period) severity note;
    n := 0;
    for i in a'range loop
      next when a(i) = '0';
      n := n + 1;
      exit when b(i) = '1' and n > 2;
    end loop;
    ones <= std_logic_vector(to_unsigned(n, 8));

    n := 0;
    limit := to_integer(unsigned(b(2 downto 0)));
    outer : for i in 1 to limit loop
      limit := 0;
      inner : for j in i downto -2 loop
        next outer when j = 0 and a(i) = '1';
        exit outer when n > 20 or (a(0) and a(1)) = '1';
        n := n + 1;
      end loop inner;
    end loop outer;
    for i in 3 to 2 loop n := 99; end loop;
    for q in working loop n := n + phase'pos(q); end loop;
    nested <= std_logic_vector(to_unsigned(n, 8));

    case to_integer(signed(a)) is
      when integer'low to -100 | 100 to 127 => n := 1;
      when 0 => null;
      when 1 | 2 | 3 => n := 2;
      when 50 downto 10 => n := 3;
      when others => n := 4;
    end case;
    case b(1 downto 0) is
      when "00" => p := idle;
      when "01" | "10" => p := phase'succ(p) when p /= phase'right else busy;
      when "11" => c := idle when c = red else blue when idle = c else red;
      when others => kind <= (others => 'X');
    end case;
    case p is
      when working => n := n + 8;
      when idle => n := n + 16;
      when over => n := n + 32 * colour'pos(c);
    end case;
    kind <= std_logic_vector(to_unsigned(n, 8));

    x := unsigned(a) or x"01";
    y := unsigned(b) or x"01";
    n := 0;
    while x /= y loop
      if x > y then x := x - y; elsif checked then x := x(9 downto 2); else y := y - x; end if;
      n := n + 1;
    end loop;
    loop
      n := n / 2;
      if not (n > 9) then exit; end if;
    end loop;
    steps <= std_logic_vector(x + n);

    for i in 0 to top loop
      mirror(i) <= a(top - i);
      v(i) := xor a(i downto 0);
    end loop;
    grown <= v;

    picked <= b when a(0) else not b when a(1) and not a(2) else a;

    for i in 1 to to_integer(unsigned(a(1 downto 0))) loop
      wait until rising_edge(clk) and b(0) = '1';
      waited <= a;
    end loop;
  end process main;
end architecture Behaviour;
