// Facts of VHDL that its printer and its reader share.

export type BitsType = 'std_logic' | 'std_logic_vector' | 'unsigned' | 'signed';

/** What comes before each entity. */
export const LIBRARIES = ['library ieee;', 'use ieee.std_logic_1164.all;', 'use ieee.numeric_std.all;'];

/** The bits that `to_integer` can always convert. */
export const WIDEST_INTEGER = 31;
