import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../../engine/base/diagnostics.ts';
import { checkDesign } from '../../../../../engine/rtl/check.ts';
import { writeHdl } from '../../../../../engine/rtl/hdl.ts';
import { Simulator } from '../../../../../engine/rtl/sim/simulator.ts';
import { build, design, gcd, port, tally } from './designs.ts';

const moduleNamed = ({ design: { modules } }, name) => modules.find((module) => module.name === name);
const instances = (module) =>
  Object.fromEntries(module.items.filter(({ kind }) => kind === 'instance').map((item) => [item.name, item.module]));
const fileText = ({ files }, path) => files.find((file) => file.path === path).text;

describe('pruning', () => {
  test('lists the parts and wires that go, and a multiplexer that becomes a wire', () => {
    expect(build(gcd).pruned).toEqual([
      ...['spare', 'result', 'odd'],
      ...['spare.q -> into_x.i0', 'spare.q -> result.i0', 'a -> spare.d', 'x.q[0] -> odd'],
    ]);
  });

  test('narrows multiplexers, drops an unused clear and shares modules', () => {
    expect(instances(moduleNamed(build(gcd), 'gcd_datapath'))).toEqual({
      ...{ x: 'gcd_reg8', y: 'gcd_reg8', minus: 'gcd_sub8', compare: 'gcd_eq_ltu8' },
      ...{ into_x: 'gcd_mux8x2', into_y: 'gcd_mux8x2', left: 'gcd_mux8x2', right: 'gcd_mux8x2' },
    });
    expect(build(gcd).rowControls(2, 1)).toEqual({
      ...{ x_load: '1', y_load: '0', into_x_select: '1', into_y_select: '-' },
      ...{ left_select: '0', right_select: '1', compare_operation: '1', done: '0' },
    });
  });

  test('drops a read port, a driver of a bus, and a piece of a concatenation', () => {
    const hardware = build(tally);
    expect(hardware.pruned).toEqual(['extra', 'mark', 'extra -> trunk', 'alu.nothing -> mark.d']);
    expect(hardware.controls.filter(({ part }) => part === 'words').map(({ role }) => role)).toEqual([
      ...['write', 'write_address', 'read_address1', 'read_address2'],
    ]);
    expect(instances(moduleNamed(hardware, 'tally_datapath')).trunk).toBe('tally_mux8x3');
  });

  test('leaves everything as drawn when asked', () => {
    const hardware = build(gcd, 'hardwired', true);
    expect(hardware.pruned).toEqual([]);
    expect(instances(moduleNamed(hardware, 'gcd_datapath'))).toMatchObject({
      ...{ x: 'gcd_reg8_clear', spare: 'gcd_reg8', into_x: 'gcd_mux8x3', result: 'gcd_mux8x2' },
    });
    expect(hardware.rowControls(2, 1)).toMatchObject({ into_x_select: '10', x_clear: '0', spare_load: '0' });
  });
});

test('the top holds two instances, and the controller senses only what it tests', () => {
  const hardware = build(gcd, 'hardwired', true);
  expect(moduleNamed(hardware, 'gcd').items.map((item) => item.module)).toEqual(['gcd_datapath', 'gcd_control']);
  const sensed = moduleNamed(hardware, 'gcd_control').ports.filter(({ direction }) => direction === 'in');
  expect(sensed.map(({ name }) => name)).toEqual(['clk', 'rst', 'start', 'flag']);
});

test.each(['hardwired', 'microcode'])(
  '%s control says which state it is in, and where its transfers are from',
  (control) => {
    const hardware = build(gcd, control);
    const simulator = new Simulator(hardware.design);
    for (const [name, value] of Object.entries({ start: 1n, a: 4n, b: 2n })) simulator.set(name, value);
    const visited = [0, 1, 2, 3, 4].map(() => {
      const code = simulator.peek(hardware.stateRegister);
      simulator.tick();
      return hardware.stateCodes.indexOf(code);
    });
    expect(visited).toEqual([0, 1, 2, 1, 0]);
    const text = writeHdl(hardware.design, 'verilog')
      .files.map((file) => file.text)
      .join('');
    expect(text).toContain('x <- x - y (source.c:7)');
    expect(text).not.toContain('folder');
  },
);

describe('the tables', () => {
  test('KISS2 has a line for each row', () => {
    expect(fileText(build(gcd), 'states.kiss2').split('\n')).toEqual([
      ...['.i 2', '.o 8', '.ilb start flag'],
      '.ob x_load y_load into_x_select into_y_select left_select right_select compare_operation done',
      ...['.p 6', '.s 3', '.r idle'],
      ...['0- idle idle 00-----0', '1- idle same 1100---0'],
      ...['-1 same idle 00----01', '-0 same less 00----00'],
      ...['-1 less same 01-11010', '-0 less same 101-0110'],
      ...['.e', ''],
    ]);
  });

  test('CSV shows what is kept, and no cell begins a formula', () => {
    const hostile = structuredClone(tally);
    hostile.table.states[0].rows[0].transfers[0].text = '=HYPERLINK("a,b")';
    const rows = parse(fileText(build(hostile), 'states.csv'), { columns: true });
    expect(rows[0]).toMatchObject({
      ...{ state: 'begin', go: 'x', 'next state': 'wait', number_value: '100', zero: 'x', zero_keep: '1' },
      transfers: `'=HYPERLINK("a,b") (source.c:7)`,
    });
    expect(rows.at(-1)).toMatchObject({ empty: '1', zero: '1', zero_keep: '0' });
    expect(rows.flatMap(Object.values).filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  });

  test('the microcode listing shows the words of the ROM', () => {
    const hardware = build(tally, 'microcode');
    const listed = [...fileText(hardware, 'microcode.txt').matchAll(/^ +\d+ {2}([-01 ]+)$/gm)];
    const words = listed.map(([, bits]) => BigInt(`0b${bits.replaceAll(' ', '').replaceAll('-', '0')}`));
    expect(words).toHaveLength(7);
    expect(words).toEqual(moduleNamed(hardware, 'tally_control').memories[0].initial);
  });
});

describe('odd tables', () => {
  const wireOnly = (ports, states) =>
    design('odd', 'in a 4\nout b 4\na -> b', [port('a', 'in', 4), port('b', 'out', 4), ...ports], states);

  test.each(['hardwired', 'microcode'])(
    'one state with nothing to test or set is a design under %s control',
    (control) => {
      const hardware = build(wireOnly([], { only: [[{}, {}, 'only', 'b <= a: b']] }), control);
      checkDesign(hardware.design);
      expect(fileText(hardware, 'states.kiss2')).toContain('\n- only only -\n');
    },
  );

  test('a state with very many conditions is refused as microcode only', () => {
    const names = Array.from({ length: 13 }, (_, i) => `request${i}`);
    const guard = (first) =>
      Object.fromEntries(names.slice(0, first + 1).map((name, i) => [name, Number(i === first)]));
    const rows = [...names, 'none'].map((_, first) => [guard(first), {}, 'only']);
    const priority = wireOnly(
      names.map((name) => port(name, 'in', 1)),
      { only: rows },
    );
    checkDesign(build(priority).design);
    expect(() => build(priority, 'microcode')).toThrow(InputError);
  });

  test.each([
    [(rows) => rows.pop(), /0 rows apply/],
    [(rows) => rows.push(rows[0]), /2 rows apply/],
    [(rows) => rows[0].controls.set('compare.operation', 1n), /depends on a steered status/],
    [(rows) => rows[0].controls.set('left.select', 2n), /does not fit/],
  ])('a table that breaks its promises is a fault (%#)', (spoil, message) => {
    const spoilt = structuredClone(gcd);
    spoil(spoilt.table.states[1].rows);
    expect(() => build(spoilt)).toThrow(message);
  });
});
