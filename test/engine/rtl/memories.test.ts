import { expect, test } from 'vitest';
import { readHdl, writeHdl } from '../../../engine/rtl/hdl.ts';
import { largeMachine, type RamShape, ramModule } from '../../support/large-machine.ts';
import { runTool, scratchFolder, testWith, writeFiles } from '../../support/tools.ts';

const words = (count: number) => Array.from({ length: count }, (_, i) => BigInt(1 + ((i * 40503) % 65521)));
const designOf = (shape: RamShape) => ({ top: 'ram', modules: [ramModule('ram', shape)] });
const DEEP = { width: 32, depth: 20_000, initial: words(700) };

test.each(['verilog', 'vhdl'] as const)('the words of a deep RAM come back from %s', (hdl) => {
  const [{ memories }] = readHdl(writeHdl(designOf(DEEP), hdl).files, 'ram').modules;
  expect(memories.find(({ name }) => name === 'words')).toEqual({ name: 'words', ...DEEP });
});

test.each([
  ['verilog', 'words[256] =', 'words[255] =', "two initial blocks set a word of 'words'"],
  ['vhdl', ':= words_initial', ':= q0', "'q0' is no constant of this type"],
] as const)('in %s, %s may not become %s', (hdl, from, to, message) => {
  const [{ path, text }] = writeHdl(designOf(DEEP), hdl).files;
  expect(() => readHdl([{ path, text: text.replace(from, to) }], 'ram')).toThrow(message);
});

testWith(['yosys'], 'Yosys makes a block RAM of each synchronous RAM and ROM', () => {
  const cwd = scratchFolder();
  const shapes: Record<string, RamShape> = {
    single: { width: 16, depth: 1024 },
    single_guarded: { width: 16, depth: 1000, initial: words(10) },
    dual: { width: 16, depth: 1024, ports: 2, initial: words(1024) },
    dual_guarded: { width: 16, depth: 1000, ports: 2 },
    table_guarded: { width: 16, depth: 2000, readOnly: true, initial: words(2000) },
  };
  const files = Object.entries(shapes).flatMap(
    ([top, shape]) => writeHdl({ top, modules: [ramModule(top, shape)] }, 'verilog').files,
  );
  writeFiles(cwd, files);
  const checks = Object.keys(shapes).map(
    (name) => `select -assert-count 1 ${name}/t:RAMB*; select -assert-none ${name}/t:$mem*`,
  );
  // From this step on no top is chosen, so one run maps all the modules.
  const script = [
    `read_verilog ${files.map(({ path }) => path).join(' ')}`,
    'synth_xilinx -run prepare:map_ffram',
    ...checks,
  ];
  expect(() => runTool('yosys', ['-q', '-p', script.join('; ')], { cwd })).not.toThrow();
});

testWith(['ghdl'], 'GHDL takes a large ROM, a large RAM and many states within a stack of 1 MB', () => {
  for (const design of [largeMachine(100, 40_000), designOf({ width: 32, depth: 40_000 })]) {
    const cwd = scratchFolder();
    writeFiles(cwd, writeHdl(design, 'vhdl').files);
    const steps = [
      'ulimit -s 1024',
      'ghdl -i --std=08 *.vhd',
      `ghdl -m --std=08 ${design.top}`,
      `ghdl -r --std=08 ${design.top}`,
    ];
    expect(() => runTool('sh', ['-c', steps.join(' && ')], { cwd })).not.toThrow();
  }
});
