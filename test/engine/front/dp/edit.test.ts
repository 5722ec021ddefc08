import { describe, expect, test } from 'vitest';
import * as dp from '../../../../engine/front/dp/edit.ts';
import { parseDatapath, readDatapath } from '../../../../engine/front/dp/index.ts';

const TEXT = `# The head.
datapath demo

in  a   8   # x comes from here
out ret 8
reg x   8   # the state
mux m   8 3
const k 0x8 8'hff
unit u 8 add, sub

a   -> m.i0     # first
x.q -> u.a, ret, u.b  # three sinks
{x.q[3:0], a[3:0]} -> m.i2
m.y -> x.d
reg broken
`;

/** The lines that went, then those that came. */
function difference(after, before = TEXT) {
  const [old, fresh] = [before.split('\n'), after.split('\n')];
  return [
    ...old.filter((line) => !fresh.includes(line)).map((line) => `-${line}`),
    ...fresh.filter((line) => !old.includes(line)).map((line) => `+${line}`),
  ];
}
const added = (after, before) => difference(after, before).flatMap((line) => (line[0] === '+' ? line.slice(1) : []));
const read = (text) => parseDatapath({ path: '', text }).datapath;

describe('parts', () => {
  test('a new part stands beside its kind, in its columns', () => {
    const text = dp.addPart(TEXT, { kind: 'in', name: 'b', width: 16 });
    expect(text).toContain('# x comes from here\nin  b   16\nout ret 8');
    expect(dp.addPart(TEXT, { kind: 'bus', name: 'trunk', width: 4 })).toContain('8 3\nbus trunk 4\n');
  });

  test('an empty file grows a heading and sections', () => {
    let text = dp.withHeading('# mine', '2-way');
    text = dp.addPart(text, { kind: 'out', name: 'o', width: 1 });
    text = dp.addPart(text, { kind: 'in', name: 'i', width: 1 });
    expect(dp.addWire(text, 'i', 'o')).toBe('# mine\ndatapath _2_way\n\nin i 1\nout o 1\n\ni -> o\n');
  });

  test('line endings stay, with or without a last one', () => {
    expect(dp.addPart('datapath d\r\nin a 1', { kind: 'in', name: 'b', width: 1 })).toBe(
      'datapath d\r\nin a 1\r\nin b 1\r\n',
    );
  });

  test.each([
    ['x', { width: 16, clear: true }, 'reg x   16 clear # the state'],
    ['k', { width: 16 }, "const k 16 16'hff"],
    ['k', { value: '-1' }, 'const k 0x8 -1'],
    ['u', { operations: ['add', 'sub', 'eq'] }, 'unit u 8 add, sub, eq'],
  ])('changing %s respells only what changes', (name, fields, line) => {
    expect(added(dp.changeParts(TEXT, [name], fields))).toEqual([line]);
  });

  test('several parts change at once', () => {
    expect(added(dp.changeParts(TEXT, ['x', 'ret'], { width: 4 }))).toEqual(['out ret 4', 'reg x   4   # the state']);
  });

  test('a narrower multiplexer loses its unwired inputs first', () => {
    const two = dp.changeParts(TEXT, ['m'], { inputs: 2 });
    expect(added(two)).toEqual(['mux m   8 2', '{x.q[3:0], a[3:0]} -> m.i1']);
    expect(difference(dp.changeParts(two, ['m'], { inputs: 1 }), two)).toContain('-{x.q[3:0], a[3:0]} -> m.i1');
  });

  test('a register file renumbers its read ports, and a unit loses the wires of a pin', () => {
    const text = 'datapath d\nregfile f 8 4 3\nf.q2[1:0] -> a\n{f.q0, f.q2} -> b\n';
    expect(dp.changeParts(text, ['f'], { reads: 2 })).toBe(
      'datapath d\nregfile f 8 4 2\nf.q1[1:0] -> a\n{f.q0, f.q1} -> b\n',
    );
    expect(dp.changeParts(text, ['f'], { reads: 1 })).toBe('datapath d\nregfile f 8 4 1\nf.q0 -> b\n');
    expect(dp.changeParts(TEXT, ['u'], { operations: ['not'] })).toContain('x.q -> u.a, ret       # three sinks');
  });

  test('a rename keeps columns, and leaves comments, pins and modules alone', () => {
    const module = 'module a\n  input a 8\n  output y 8\n  always: y = a\nend\npart p a\n';
    expect(added(dp.renamePart(TEXT + module, 'a', 'arg'), TEXT + module)).toEqual([
      'in  arg 8   # x comes from here',
      'arg -> m.i0     # first',
      '{x.q[3:0], arg[3:0]} -> m.i2',
    ]);
    expect(dp.renamePart('datapath d\nreg x 8\nx.q => y\nx.q ->\n', 'x', 'z')).toBe(
      'datapath d\nreg z 8\nz.q => y\nz.q ->\n',
    );
    expect(dp.renamedSource('{a.a, b.a[1], a}', 'a', 'c')).toBe('{c.a, b.a[1], c}');
  });

  test('a deleted part takes its sinks and pieces, and leaves its comments', () => {
    expect(added(dp.deleteItems(TEXT, { parts: ['a', 'u'], wires: [] }))).toEqual([
      '# x comes from here',
      '# first',
      'x.q -> ret            # three sinks',
      'x.q[3:0] -> m.i2',
    ]);
    expect(dp.deleteItems("datapath d\nin a 4\n{4'd0, a} -> b\n", { parts: ['a'], wires: [] })).toBe('datapath d\n');
  });

  test.each([
    [() => dp.renamePart(TEXT, 'a', 'x'), "already a part 'x'"],
    [() => dp.renamePart(TEXT, 'a', 'broken'), "already a part 'broken'"],
    [() => dp.renamePart(TEXT, 'a', 'b c'), 'a name is letters'],
    [() => dp.changeParts(TEXT, ['x'], { width: 0 }), 'from 1 to 4096'],
    [() => dp.changeParts(TEXT, ['k'], { width: 4 }), 'does not fit'],
    [() => dp.changeParts(TEXT, ['k'], { value: '1 # no' }), 'a value is a number'],
    [() => dp.changeSource(TEXT, 'a -> m.i0', '{a,'), 'found nothing'],
    [() => dp.deleteItems(TEXT, { parts: [], wires: ['a -> ret'] }), 'there is no wire'],
    [() => dp.paste(TEXT, 'Dear reader,'), 'no datapath text'],
  ])('refusal %#', (work, message) => expect(work).toThrow(message));
});

describe('wires', () => {
  test('a wire joins its source, unless that has a comment', () => {
    expect(added(dp.addWire(TEXT, 'm.y', 'z'))).toEqual(['m.y -> x.d, z']);
    expect(added(dp.addWire(TEXT, 'a', 'z'))).toEqual(['a -> z']);
  });

  test("a bus's drivers keep their numbers", () => {
    const text = 'datapath d\na -> o\nb -> t, p\nc -> t\n';
    expect(dp.addWire(text, 'a', 't')).toBe(`${text}a -> t\n`);
    expect(dp.changeSource(text, 'b -> t', 'e')).toBe('datapath d\na -> o\nb -> p\ne -> t\nc -> t\n');
  });

  test('a remedy changes statements where they stand, whatever the letter case of a port', () => {
    const remedy = {
      remove: ['mux m 8 3', 'm.y -> x.d', 'x.q -> RET'],
      add: ['mux m 8 4', 'mux n 8 2', 'm.y -> n.i0', 'A -> n.i1', 'n.y -> x.d'],
    };
    expect(added(dp.applyRemedy(TEXT, remedy))).toEqual([
      'mux m   8 4',
      'mux n   8 2',
      'x.q -> u.a, u.b       # three sinks',
      'n.y -> x.d',
      'm.y -> n.i0',
      'a -> n.i1',
    ]);
  });
});

describe('ways to wire', () => {
  const PARTS = 'datapath d\nin n 4\nin p 4\nin b 8\nin c 8\nin w 12\nout o 8\nbus t 8\n';
  const choices = (text, source, sink) => dp.wiringChoices(read(text), source, sink);
  const sources = (...args) => choices(...args).map(({ source }) => source);
  const take = (text, source, title) =>
    choices(text, source, 'o')
      .find((each) => each.title.startsWith(title))
      .apply(text);

  test('only a fitting source and a free sink, or a bus, ask nothing', () => {
    expect(sources(PARTS, 'b', 'o')).toEqual(['b']);
    expect(sources(`${PARTS}c -> t`, 'b', 't')).toEqual(['b']);
    expect(sources(PARTS, 'w', 'o')).toEqual(['w[7:0]', 'w[11:4]', 'w']);
    expect(sources(PARTS, '{n, b}', 'o')).toEqual(['b', '{n, b[7:4]}', '{n, b}']);
    expect(sources(PARTS, 'n', 'o')).toEqual(["{4'd0, n}", '{n[3], n[3], n[3], n[3], n}', "{n, 4'd0}", 'n']);
    expect(() => choices(`${PARTS}b -> o`, 'b', 'o')).toThrow('already drives');
    expect(() => choices(PARTS, 'b', 'c')).toThrow('no wire can drive it');
  });

  test('a concatenation takes the place of padding', () => {
    expect(sources(`${PARTS}{4'd0, n} -> o`, 'p', 'o').slice(0, 2)).toEqual(['{p, n}', '{n, p}']);
    expect(choices(`${PARTS}b -> o`, 'p', 'o').map(({ kind }) => kind)).toEqual(['fitted', 'fitted', 'fitted']);
  });

  test('a second driver gets a multiplexer, and a third one more input', () => {
    const two = take(`${PARTS}b -> o, t\n`, 'c', 'Insert');
    const three = take(two, 'w[7:0]', 'Add an input');
    expect(three).toContain('mux o_mux 8 3\n');
    expect(three).toContain('b -> t, o_mux.i0\no_mux.y -> o\nc -> o_mux.i1\nw[7:0] -> o_mux.i2\n');
    expect(() => readDatapath({ path: '', text: three })).not.toThrow();
  });

  test('a typed source is refused if it does not exist, and only warned of for its width', () => {
    expect(dp.sourceProblem(read(PARTS), '{n, p}', 'o')).toBeUndefined();
    expect(dp.sourceProblem(read(PARTS), 'n', 'o')).toContain('4 bits wide');
    expect(() => dp.sourceProblem(read(PARTS), 'n[9:2]', 'o')).toThrow('no bit 9');
    expect(() => dp.sourceProblem(read(PARTS), 'zz', 'o')).toThrow("no part 'zz'");
  });
});

describe('the clipboard', () => {
  const module = (value) => `module f\n  input a 8\n  # why\n  output y 8\n  always: y = ${value}\nend\n`;
  const text = `datapath d\n${module('~a')}reg r1 8 # kept\npart p f\nout o 8\nr1.q -> p.a, o\np.y -> r1.d\n`;
  const places = new Map([
    ['r1', { x: 100, y: 50 }],
    ['p', { x: 200, y: -10 }],
    ['o', { x: 0, y: 0 }],
  ]);
  const copy = dp.copyParts(text, ['r1', 'p'], places);

  test('a copy holds modules, inner wires and relative places', () => {
    expect(copy).toBe(
      `${module('~a')}reg r1 8 # kept\npart p f\nr1.q -> p.a\np.y -> r1.d\n# place r1 0 60\n# place p 100 0\n`,
    );
  });

  test('a paste has fresh names, and shares a module only if it is the same', () => {
    const pasted = dp.paste(text, copy);
    expect(added(pasted.text, text)).toEqual(['reg r2 8 # kept', 'part p2 f', 'r2.q -> p2.a', 'p2.y -> r2.d']);
    expect(pasted.places.get('p2')).toEqual({ x: 100, y: 0 });
    const elsewhere = dp.paste(`datapath e\n${module('-a')}`, copy).text;
    expect(read(elsewhere).parts.map((part) => part.module?.name)).toEqual([undefined, 'f2']);
    expect(dp.paste(elsewhere, copy).text.match(/^module/gm)).toHaveLength(2);
  });
});
