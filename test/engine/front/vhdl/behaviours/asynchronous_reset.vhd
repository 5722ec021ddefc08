library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity clocked is
  port (clk, rst, go : in std_logic;
        a : in std_logic_vector(7 downto 0);
        done : out std_logic;
        result, passes : out std_logic_vector(7 downto 0));
end;

architecture behaviour of clocked is
  type state_type is (stopped, idle, running);
  signal state : state_type;
  signal rest, sum : unsigned(7 downto 0);
begin
  result <= std_logic_vector(sum);

  process (clk, rst)
    variable count : unsigned(7 downto 0);
  begin
    if rst = '1' then
      state <= idle;
      sum <= x"11";
      rest <= x"00";
      done <= '1';
      count := x"05";
    elsif rising_edge(clk) then
      count := count + 1;
      case state is
        when idle =>
          if go = '1' then
            rest <= unsigned(a);
            done <= '0';
            state <= running;
          end if;
        when running =>
          rest <= rest / 4;
          sum <= sum + rest;
          if rest = 0 then
            state <= idle;
            done <= '1';
          end if;
        when stopped => null;
      end case;
    end if;
    passes <= std_logic_vector(count);
  end process;
end;
