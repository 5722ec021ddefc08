// The built command, as a user runs it.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../support/tools.ts';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const SYNTH = ['synth', 'mult.vhd', '--datapath', 'one_shifter.dp', '--no-suggest'];

function workspace(example = 'multiplier') {
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'resources/examples', example), cwd, { recursive: true });
  const env = { ...process.env, KUMIKO_CACHE: join(cwd, 'cache') };
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  return {
    kumiko: (...args) =>
      spawnSync(process.execPath, [join(ROOT, 'bin/kumiko.js'), ...args], { cwd, env, encoding: 'utf8' }),
    path: (path) => join(cwd, path),
    read,
    edit(path, from, to) {
      expect(read(path)).toMatch(from);
      writeFileSync(join(cwd, path), read(path).replace(from, to));
    },
  };
}

describe('synth', () => {
  test('writes the folder and a summary, or the report', () => {
    const { kumiko, path, read } = workspace();
    expect(kumiko(...SYNTH).stdout).toMatch(/^mult on one_shifter: \d states, hardwired\n {2}cycles +10 to 14/);
    expect(readdirSync(path('out')).sort()).toEqual([
      '.kumiko-files',
      'behaviour.ir',
      'controller.fsm',
      'harness.json',
      'inputs.json',
      'report.json',
      'rtl',
      'states.csv',
      'states.kiss2',
      'tb',
      'transfers.json',
    ]);
    expect(JSON.parse(kumiko(...SYNTH, '--json').stdout)).toEqual(JSON.parse(read('out/report.json')));
  });

  test('takes headers and macros', () => {
    const { kumiko, path, edit, read } = workspace('gcd');
    mkdirSync(path('types'));
    writeFileSync(path('types/word.h'), '#include <stdint.h>\n#define MORE(x, y) ((x) ORDER (y))\n');
    edit('gcd.c', '<stdint.h>', '<word.h>');
    edit('gcd.c', 'x > y', 'MORE(x, y)');
    const args = ['synth', 'gcd.c', '--datapath', 'subtractor.dp', '--no-suggest'];
    expect(kumiko(...args, '-I', 'types', '-DORDER=>').status).toBe(0);
    expect(JSON.parse(read('out/report.json')).verification.status).toBe('passed');
  });

  test('replaces its own earlier files, and no others', () => {
    const { kumiko, path, edit } = workspace();
    kumiko(...SYNTH, '--control', 'microcode');
    writeFileSync(path('out/rtl/mine.v'), '// mine');
    edit('out/rtl/mult.v', /^/, '// changed\n');
    kumiko(...SYNTH, '--hdl', 'vhdl');
    expect(
      readdirSync(path('out/rtl'))
        .filter((name) => name.endsWith('.v'))
        .sort(),
    ).toEqual(['mine.v', 'mult.v']);
    expect(existsSync(path('out/microcode.txt'))).toBe(false);
  });

  test('exits 1 on bad input, with its place, and leaves an earlier result whole', () => {
    const { kumiko, edit, read, path } = workspace();
    kumiko(...SYNTH);
    const before = read('out/rtl/mult_control.v');
    edit('one_shifter.dp', 'reg b 4', 'reg b 5');
    expect(kumiko(...SYNTH)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^one_shifter.dp:\d+:\d+: error: /),
    });
    expect(read('out/rtl/mult_control.v')).toBe(before);
    expect(kumiko(...SYNTH, '-o', 'other').status).toBe(1);
    expect(existsSync(path('other'))).toBe(false);
    expect(kumiko('synth', 'none.vhd', '--datapath', 'two_shifters.dp').stderr).toMatch(
      /^none.vhd:1:1: error: cannot read this/,
    );
  });

  test('exits 2 on a wrong call', () => {
    const { kumiko } = workspace();
    expect(kumiko(...SYNTH, '--hld', 'vhdl')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean --hdl?'),
    });
    expect(kumiko(...SYNTH, '--method', 'best').status).toBe(2);
    expect(kumiko('synth', '--help').status).toBe(0);
  });
});

describe('verify', () => {
  test('passes what synth wrote, on random or given vectors, and writes a waveform', () => {
    const { kumiko, read } = workspace();
    kumiko(...SYNTH);
    expect(kumiko('verify', 'out', '--count', '7').stdout).toMatch(/^passed: 7 runs agree/);
    expect(JSON.parse(kumiko('verify', 'out', '--vectors', 'vectors.csv', '--json').stdout)).toMatchObject({
      status: 'passed',
      runs: 5,
    });
    expect(read('out/verify.vcd')).toMatch(/\$var \w+ 8 \S+ m_out/);
  });

  test.each([
    ['verilog', 'out/rtl/mult_control.v', "mux_4_select = 1'b1", "mux_4_select = 1'b0"],
    ['vhdl', 'out/rtl/mult_control.vhd', "m_clear <= '1'", "m_clear <= '0'"],
  ])('catches a flipped control bit in the %s', (hdl, file, from, to) => {
    const { kumiko, edit } = workspace();
    kumiko(...SYNTH, '--hdl', hdl);
    edit(file, from, to);
    const { status, stderr } = kumiko('verify', 'out', '--vectors', 'vectors.csv');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^vectors.csv:\d:1: error: failed: run \d \(a_port = \d+, b_port = \d+\), cycle \d+: /);
  });

  test('says so when the folder is not one that it can check', () => {
    const { kumiko, edit } = workspace();
    expect(kumiko('verify', '.').stderr).toMatch(/no output folder of Kumiko's/);
    kumiko(...SYNTH);
    edit('out/harness.json', '"format": 1', '"format": 2');
    expect(kumiko('verify', 'out')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('from a newer Kumiko'),
    });
  });
});
