// Runs the real bundle on the Node that started npm, which may be older than the one that runs the tests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../../build/root.js';
import { runTool, scratchFolder, writeFiles } from '../support/tools.ts';

const DATAPATH = `datapath d
in a 8
out ret 8
reg r 8
unit u 8 not
a -> u.a
u.y -> r.d
r.q -> ret
`;
const VHDL = `entity f is port (a : in bit_vector(7 downto 0); go : in bit; ret : out bit_vector(7 downto 0)); end;
architecture b of f is begin
  process begin wait until go = '1'; ret <= not a; end process;
end;
`;

test.each([
  ['f.vhd', VHDL],
  ['f.c', 'unsigned char f(unsigned char a) { return ~a; }\n'],
])("the system's Node synthesizes and verifies %s from another folder", (path, text) => {
  const cwd = scratchFolder();
  vi.stubEnv('KUMIKO_CACHE', join(cwd, 'cache'));
  writeFiles(cwd, [
    { path, text },
    { path: 'd.dp', text: DATAPATH },
  ]);
  const node = process.env.npm_node_execpath ?? process.execPath;
  const kumiko = (...args) => runTool(node, [join(ROOT, 'bin/kumiko.js'), ...args], { cwd });
  kumiko('synth', path, '--datapath', 'd.dp', '-o', 'out');
  expect(JSON.parse(readFileSync(join(cwd, 'out/report.json'), 'utf8')).estimate.area).toBeGreaterThan(0);
  expect(kumiko('verify', 'out')).toContain('agree');
});
