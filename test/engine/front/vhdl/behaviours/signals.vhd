library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity signals is
  port (clk, go : in std_logic;
        a, b : in std_logic_vector(7 downto 0);
        counter : buffer std_logic_vector(3 downto 0) := "0000";
        echo : out std_logic_vector(7 downto 0) := x"00";
        left, sum, old_word, halves, chosen, fixed, lagging : out std_logic_vector(7 downto 0);
        flags : out std_logic_vector(1 downto 0));
end;

architecture behaviour of signals is
  type words is array (0 to 15) of std_logic_vector(7 downto 0);
  type pair is record
    first, second : unsigned(7 downto 0);
  end record;
  signal x : unsigned(7 downto 0) := x"01";
  signal y : unsigned(7 downto 0) := x"02";
  signal total, wire, either : unsigned(7 downto 0) := x"00";
  signal store, line : words := (others => x"00");
  signal both : pair := (x"03", x"04");
  signal gathered : std_logic_vector(1 downto 0);
begin
  left <= std_logic_vector(x);
  sum <= std_logic_vector(total + y);
  wire <= unsigned(a) + x;
  either <= wire when go = '1' else total;
  with x(1 downto 0) select chosen <= std_logic_vector(both.first) when "00", line(2) when "01", echo when others;
  fixed <= x"5A";
  gathered(0) <= x(0);
  gathered(1) <= '1' when total > 100 else '0';
  flags <= gathered;

  process
  begin
    wait until clk = '1';
    x <= y;
    y <= x + 1;
    if go = '1' then
      total <= total + either;
      store(to_integer(unsigned(b(3 downto 0)))) <= a;
      echo <= a;
    end if;
    if total(0) = '1' then
      total(7) <= gathered(1) xor a(0);
    end if;
    old_word <= store(to_integer(unsigned(b(3 downto 0)))) xor echo;
    counter <= std_logic_vector(unsigned(counter) + 1);
    if counter = "1001" then
      counter <= "0000";
      wait until clk = '1';
    end if;
    line(0) <= b;
    line(1) <= line(0);
    line(2) <= line(1);
    both.first <= wire;
    both.second <= both.first;
    lagging <= std_logic_vector(both.second);
    halves(7 downto 4) <= a(3 downto 0);
    if b(0) = '1' then halves(3 downto 0) <= counter; end if;
  end process;
end;
