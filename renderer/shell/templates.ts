// What a new file holds. The templates fit one another: either behaviour synthesizes on the datapath.
import type { Trace } from '../../engine/flows/trace.ts';
import { baseName, type KindName } from './files.ts';

const ADDER = `
in a 8
in b 8
out ret 8
unit adder 8 add
reg total 8

a -> adder.a
b -> adder.b
adder.y -> total.d
total.q -> ret
`;

const C = `#include <stdint.h>

uint8_t sum(uint8_t a, uint8_t b) {
  return a + b;
}
`;

const VHDL = `library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity sum is
  port (start : in  std_logic;
        a, b  : in  unsigned(7 downto 0);
        ret   : out unsigned(7 downto 0);
        done  : out std_logic);
end entity;

architecture behaviour of sum is
begin
  process
  begin
    wait until start = '1';
    done <= '0';
    ret <= a + b;
    done <= '1';
  end process;
end architecture;
`;

const HEADER = '#pragma once\n\n#include <stdint.h>\n';

function vectorsText([first = { a: '12', b: '18' }]: Trace['samples']): string {
  const cell = (text: string): string => (/[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return [Object.keys(first), Object.values(first)].map((row) => `${row.map(cell).join(',')}\n`).join('');
}

/** The least that the file's editor can start from. */
export function blankOf(kind: KindName, name: string): string {
  if (kind !== 'datapath') return '';
  const words = baseName(name)
    .replace(/\.dp$/i, '')
    .match(/[a-z][a-z\d]*/gi) ?? ['design'];
  return `datapath ${words.join('_')}\n`;
}

export function templateOf(kind: KindName, name: string, samples: Trace['samples'] = []): string {
  return { datapath: blankOf(kind, name) + ADDER, c: C, vhdl: VHDL, header: HEADER, vectors: vectorsText(samples) }[
    kind
  ];
}
