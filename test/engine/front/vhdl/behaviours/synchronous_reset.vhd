library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity counter is
  port (clk, rst, clear, up : in std_logic;
        count : out std_logic_vector(3 downto 0));
end;

architecture behaviour of counter is
  signal value : integer range 0 to 9;
begin
  process (clk)
  begin
    if clk'event and clk = '1' then
      if rst = '1' or (clear and not up) = '1' then
        value <= 7;
      elsif up = '1' then
        value <= (value + 1) mod 10;
      end if;
    end if;
  end process;

  count <= std_logic_vector(to_unsigned(value, 4));
end;
