library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity peak is
  port (valid  : in  std_logic;
        sample : in  signed(7 downto 0);
        best   : out signed(7 downto 0);
        taken  : out std_logic);
end entity;

architecture behaviour of peak is
begin
  process
    variable most : signed(7 downto 0) := (others => '0');
  begin
    wait until valid = '1';
    if sample > most then
      most := sample;
    end if;
    best <= most;
    taken <= '1';
    wait until valid = '0';
    taken <= '0';
  end process;
end architecture;
