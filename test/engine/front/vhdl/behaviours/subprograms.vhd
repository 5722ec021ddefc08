library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

use ieee.math_real.all;

package tools is
  constant depth : positive;
  constant address_bits : natural := integer(ceil(log2(real(100))));
  type table is array (natural range <>) of integer;
  type money is range 0 to 1000;
  function log2 (n : positive) return natural;
  function parity (v : std_logic_vector) return std_logic;
  function clip (x : integer; low : integer := 0; high : integer := 100) return integer;
  function clip (x : signed; bits : positive) return signed;
  function "+" (l, r : table) return table;
  procedure swap (x, y : inout unsigned);
end package;

package body tools is
  constant depth : positive := 12;

  function log2 (n : positive) return natural is
    variable bits : natural := 0;
  begin
    while 2 ** bits < n loop bits := bits + 1; end loop;
    return bits;
  end function log2;

  function parity (v : std_logic_vector) return std_logic is
    alias w : std_logic_vector(v'length - 1 downto 0) is v;
    constant half : natural := v'length / 2;
  begin
    if v'length = 1 then return w(0); end if;
    return parity(w(w'high downto half)) xor parity(w(half - 1 downto 0));
  end;

  function clip (x : integer; low : integer := 0; high : integer := 100) return integer is
  begin
    if x < low then return low; elsif x > high then return high; end if;
    return x;
  end;

  function clip (x : signed; bits : positive) return signed is
  begin
    return to_signed(clip(to_integer(x), high => 2 ** (bits - 1) - 1, low => -2 ** (bits - 1)), bits);
  end;

  function "+" (l, r : table) return table is
    variable sum : table(l'range);
  begin
    for i in l'range loop sum(i) := l(i) + r(i); end loop;
    return sum;
  end "+";

  procedure swap (x, y : inout unsigned) is
    variable kept : unsigned(x'range);
  begin
    kept := x; x := y; y := kept;
  end procedure;
end package body tools;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.tools.all;

entity subprograms is
  port (clk : in std_logic;
        a, b : in std_logic_vector(7 downto 0);
        odd, serial : out std_logic;
        clipped, squared, swapped, counted, found, copied : out std_logic_vector(7 downto 0);
        sized : out std_logic_vector(log2(work.tools.depth) + address_bits - 1 downto 0));
end;

architecture behaviour of subprograms is
  function factorial (n : natural) return positive is
  begin
    if n = 0 then return 1; else return n * factorial(n - 1); end if;
  end;

  function make_squares return table is
    variable t : table(0 to depth - 1);
  begin
    for i in t'range loop t(i) := i * i; end loop;
    return t;
  end;

  function first_one (v : std_logic_vector) return integer is
  begin
    for i in v'range loop
      if v(i) = '1' then return i; end if;
    end loop;
    return -1;
  end;

  function scaled (n : integer) return integer is
    function times (k : integer) return integer is
    begin
      return n * k;
    end;
  begin
    return times(2) + times(3);
  end;

  procedure double (result : out integer; given : integer) is
  begin
    if given > 9 then result := given * 2; else result := 1; end if;
  end;

  function total (t : table) return integer is
    variable sum : integer := 0;
  begin
    for i in t'range loop sum := sum + t(i); end loop;
    return sum;
  end;

  function byte (n : integer) return std_logic_vector is
  begin
    return std_logic_vector(to_unsigned(n mod 256, 8));
  end;

  function byte (n : money) return std_logic_vector is
  begin
    return not byte(integer(n));
  end;

  procedure send (signal tick : in std_logic; constant data : in std_logic_vector; signal wire : out std_logic) is
  begin
    for i in data'reverse_range loop
      wire <= data(i);
      wait until rising_edge(tick);
      if data(i) = '0' then return; end if;
    end loop;
  end;

  constant squares : table := make_squares;
  constant step : natural := 3;
begin
  process
    variable x, y : unsigned(7 downto 0);
    variable pair : table(0 to 1) := (1, 2);
    variable count : natural range 0 to 1000 := 0;
    variable n, r : integer := 0;

    impure function take return natural is
    begin
      count := (count + step) mod 200;
      return count;
    end;

    procedure divide (dividend, divisor : natural; quotient : out natural; rest : inout integer) is
    begin
      quotient := 0;
      rest := dividend;
      while rest >= divisor loop
        rest := rest - divisor;
        quotient := quotient + 1;
      end loop;
    end;

    procedure bump (k : inout integer) is
    begin
      k := k + 1;
      k := k + n;
    end;

    procedure settle is
    begin
      wait until rising_edge(clk);
    end;

    variable step : natural := 77;
  begin
    settle;
    odd <= parity(a & b(2 downto 0));
    clipped <= std_logic_vector(clip(signed(a), 4)) & byte(clip(to_integer(signed(b)), high => 15))(3 downto 0);
    pair := pair + (1, to_integer(unsigned(a)));
    squared <= byte(squares(to_integer(unsigned(a)) mod depth) + total(pair) + total(squares(2 to 4)));
    sized <= std_logic_vector(to_unsigned(factorial(6) + step, sized'length));
    x := unsigned(a);
    y := unsigned(b);
    swap(x(3 downto 0), y(7 downto 4));
    swapped <= std_logic_vector(x - y) xor byte(money(to_integer(x)) + 1);
    n := take;
    counted <= byte(n * 2 + clip(take));
    found <= byte(to_integer(x + y) + first_one(a) * first_one(b xor a) + first_one("0010"));
    n := to_integer(x);
    divide(n, 7, n, r);
    bump(n);
    double(r, r);
    n := scaled(n);
    copied <= byte(n + 16 * r);
    send(clk, a(2 downto 0), serial);
  end process;
end;
