// What a new file holds. The templates fit one another: either behaviour synthesizes on the datapath.
import type { Trace } from '../../engine/flows/trace.ts';
import { formatOf, newMachineText, printKiss2, readMachine } from '../../engine/fsm/index.ts';
import { baseName, type KindName, stemOf } from './files.ts';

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

const MACHINE = `state run / busy=1
state finish / done=1

idle -> run when start
idle -> idle when else
run -> finish when last
run -> run when else
finish -> idle
`;

/** In the format that the name asks for. */
function machineText(name: string, isBlank: boolean): string {
  const blank = newMachineText(stemOf(baseName(name)) || 'machine');
  const ports = '\n\ninput start 1\ninput last 1\noutput busy 1\noutput done 1\n\n';
  const text = isBlank ? blank : blank.replace('\n\n', ports) + MACHINE;
  if (formatOf(name) !== 'kiss2') return text;
  return isBlank ? '.i 1\n.o 1\n.p 1\n.s 1\n- idle idle 0\n' : printKiss2(readMachine({ path: '.fsm', text }).machine);
}

const HEADER = '#pragma once\n\n#include <stdint.h>\n';

function vectorsText([first = { a: '12', b: '18' }]: Trace['samples']): string {
  const cell = (text: string): string => (/[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return [Object.keys(first), Object.values(first)].map((row) => `${row.map(cell).join(',')}\n`).join('');
}

/** The least that the file's editor can start from. */
export function blankOf(kind: KindName, name: string): string {
  if (kind === 'machine') return machineText(name, true);
  if (kind !== 'datapath') return '';
  const words = baseName(name)
    .replace(/\.dp$/i, '')
    .match(/[a-z][a-z\d]*/gi) ?? ['design'];
  return `datapath ${words.join('_')}\n`;
}

export function templateOf(kind: KindName, name: string, samples: Trace['samples'] = []): string {
  if (kind === 'machine') return machineText(name, false);
  return { datapath: blankOf(kind, name) + ADDER, c: C, vhdl: VHDL, header: HEADER, vectors: vectorsText(samples) }[
    kind
  ];
}
