import { describe, expect, test } from 'vitest';
import { assign, concat, literal, operation, ref, slice, when } from '../../../engine/rtl/build.ts';
import { readHdl, writeHdl } from '../../../engine/rtl/hdl.ts';
import { traceInKumiko, tracesInTool } from '../../support/rtl-bench.ts';
import { designOf, input, instance, moduleOf, output } from '../../support/rtl-modules.ts';
import { lintVerilog, runTool, scratchFolder, testWith, writeFiles } from '../../support/tools.ts';

const AWKWARD = [
  ...`reg wire begin end buf table logic bit int this super process mailbox std bool wreal set list switch near
  signal in out bus next context default unsigned resize work ieee true std_logic rising_edge rtl natural
  data Data DATA data_1 CLK Rst _a a_ a__b _ 1st a.b a$b café 乗算 乗数 divisor i awkward Awkward inverter
  constructor __proto__`.split(/\s+/),
  'two words',
  '',
  'x'.repeat(300),
];

const inverter = moduleOf('inverter', {
  ports: [input('in'), output('out')],
  items: [assign('out', operation('not', ref(input('in'))))],
});

/** The awkward names as ports of the top, and as signals and instances below it. */
function awkwardDesign() {
  const bits = AWKWARD.map((name) => ref(input(name)));
  const { length } = AWKWARD;
  const ports = [input('x', length), output('y', length)];
  const x = (i) => slice(ref(ports[0]), i, 1);
  const wires = AWKWARD.map((_, i) => ({ name: `w${i}`, width: 1 }));
  const modules = [
    moduleOf('module', {
      ports,
      signals: AWKWARD.map((name) => ({ name, width: 1 })),
      items: [...AWKWARD.map((name, i) => assign(name, x(i))), assign('y', concat(bits))],
    }),
    moduleOf('entity', {
      ports,
      signals: wires,
      items: [
        ...AWKWARD.map((name, i) => instance(name, 'inverter', { in: x(i) }, { out: `w${i}` })),
        assign('y', concat(wires.map(ref))),
      ],
    }),
  ];
  const top = moduleOf('awkward', {
    ports: [...AWKWARD.map((name) => input(name)), input('rst'), output('y', length)],
    signals: [{ name: 'x', width: length }],
    items: [
      instance('u', 'module', { x: concat(bits) }, { y: 'x' }),
      instance('v', 'entity', { x: ref(ports[0]) }, { y: 'y' }),
    ],
  });
  return designOf(inverter, ...modules, top);
}

const COMMENTS = [
  'verilator lint_off WIDTH',
  'Verilator public',
  'synthesis translate_off',
  'first\n  synopsys translate_off\r\npragma translate_off',
  'ends */ and /* begins',
  'a backslash \\',
  '`define oops "quote',
  '乗算器 — naïve\u0085next\u2028line\f\0',
  `${'long '.repeat(19)}verilator nonsense ${'long '.repeat(40)}`,
];

function commentedDesign(comment, i) {
  const [a, y] = [input('a'), output('y')];
  const write = { kind: 'write', memory: 'm', address: ref(a), value: ref(a), comment };
  const arms = [{ match: ref({ name: 'K', width: 1 }), body: [write], comment }];
  return designOf(
    moduleOf(`commented${i}`, {
      comment,
      ports: [input('clk'), { ...a, comment }, { ...y, comment }],
      constants: [{ name: 'K', width: 1, value: 1n, comment }],
      memories: [{ name: 'm', width: 1, depth: 2, initial: [1n], wordComments: [comment], comment }],
      items: [
        { ...assign('y', { kind: 'read', memory: 'm', address: ref(a), width: 1 }), comment },
        {
          kind: 'clocked',
          comment,
          body: [{ ...when(ref(a), [{ kind: 'case', subject: ref(a), arms, otherwise: [], comment }]), comment }],
        },
      ],
    }),
  );
}

describe.each([
  ['verilog', 'iverilog'],
  ['vhdl', 'ghdl'],
])('in %s', (hdl, tool) => {
  const oneHot = AWKWARD.map((hot) => Object.fromEntries(AWKWARD.map((name) => [name, name === hot ? 1n : 0n])));
  const runs = [
    { design: awkwardDesign(), stimulus: oneHot },
    ...COMMENTS.map((text, i) => ({ design: commentedDesign(text, i), stimulus: [{ a: 0n }, { a: 1n }, { a: 1n }] })),
  ];

  testWith([tool], `awkward names and comments do no harm in ${tool}`, () => {
    expect(tracesInTool(hdl, runs)).toEqual(runs.map(traceInKumiko));
  });

  test('awkward names and comments are read back', () => {
    for (const run of runs) {
      const { files, top, ports } = writeHdl(run.design, hdl);
      const stimulus = run.stimulus.map((row) =>
        Object.fromEntries(Object.entries(row).map(([k, v]) => [ports[k], v])),
      );
      expect(traceInKumiko({ design: readHdl(files, top), stimulus })).toEqual(traceInKumiko(run));
    }
  });

  test('file names are safe and differ in more than case', () => {
    const modules = ['con', 'Alu', 'alu'].map((name) => moduleOf(name, {}));
    const shared = ['p', 'q'].map((name) => moduleOf(name, { file: '../parts' }));
    const stems = writeHdl(designOf(...shared, ...modules), hdl).files.map(({ path }) => path.split('.')[0]);
    expect(stems).toEqual(['parts', 'con_1', 'Alu_1', 'alu']);
  });
});

test('Verilog renames only what it must', () => {
  const { ports, nameIn, renames } = writeHdl(awkwardDesign(), 'verilog');
  expect(ports).toMatchObject({ signal: 'signal', Data: 'Data', _a: '_a', reg: 'reg_1', set: 'set_1', café: 'cafe' });
  expect(nameIn('module', 'set')).toBe('set');
  expect(renames).toContainEqual({ module: 'module', kind: 'module', from: 'module', to: 'module_1' });
});

test('VHDL gives a contested name to the first, and never takes one that is wanted', () => {
  const { ports } = writeHdl(awkwardDesign(), 'vhdl');
  expect(ports).toMatchObject({ data: 'data', Data: 'Data_2', data_1: 'data_1', wire: 'wire', awkward: 'awkward' });
  expect(ports).toMatchObject({ rst: 'rst', Rst: 'Rst_1', signal: 'signal_1', a__b: 'a_b' });
});

test('a signal yields to an instance', () => {
  const items = [instance('ALU', 'inverter', { in: literal(0, 1) }, { out: 'alu' })];
  const { renames } = writeHdl(
    designOf(inverter, moduleOf('t', { signals: [{ name: 'alu', width: 1 }], items })),
    'vhdl',
  );
  expect(renames.filter(({ module }) => module === 't')).toEqual([
    { module: 't', kind: 'signal', from: 'alu', to: 'alu_1' },
  ]);
});

testWith(['verilator', 'yosys'], 'awkward names and comments pass the linters', () => {
  lintVerilog(writeHdl(awkwardDesign(), 'verilog').files, 'awkward');
  lintVerilog(writeHdl(commentedDesign(COMMENTS.join('\n'), 0), 'verilog').files, 'commented0');
});

testWith(['yosys'], 'a module of instances and wiring has just their cells, even under keywords', () => {
  const cwd = scratchFolder();
  const { files, nameIn } = writeHdl(awkwardDesign(), 'verilog');
  writeFiles(cwd, files);
  const script = 'read_verilog entity.v inverter.v; proc; opt_clean; write_json';
  const cells = Object.keys(JSON.parse(runTool('yosys', ['-q', '-p', script], { cwd })).modules.entity.cells);
  expect(cells.sort()).toEqual(AWKWARD.map((name) => nameIn('entity', name)).sort());
  expect(cells).toEqual(expect.arrayContaining(['buf', 'table', 'bit', 'set', 'bus']));
});
