-- Shift-and-add on 4-bit registers. The sum's carry is dropped, so large products wrap.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity mult is
  port (a_port : in  std_logic_vector(3 downto 0);
        b_port : in  std_logic_vector(3 downto 0);
        start  : in  std_logic;
        m_out  : out std_logic_vector(7 downto 0);
        done   : out std_logic);
end entity;

architecture behaviour of mult is
begin
  process
    variable a, b, m, count : unsigned(3 downto 0);
  begin
    wait until start = '1';
    a := unsigned(a_port);
    b := unsigned(b_port);
    m := (others => '0');
    count := (others => '0');
    done <= '0';
    while count < 4 loop
      if a(0) = '1' then
        m := m + b;
      end if;
      a := m(0) & a(3 downto 1);
      m := '0' & m(3 downto 1);
      count := count + 1;
    end loop;
    m_out <= std_logic_vector(m & a);
    done <= '1';
  end process;
end architecture;
