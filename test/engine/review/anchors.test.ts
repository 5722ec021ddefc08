import { describe, expect, test } from 'vitest';
import { deleteItems, renamePart } from '../../../engine/front/dp/edit-parts.ts';
import { editMachine, nativeText } from '../../../engine/fsm/index.ts';
import { basisAfter, carrier } from '../../../engine/review/anchors.ts';
import { anchorAt, resolveAnchor } from '../../../engine/review/index.ts';
import { resultStructures } from '../../../engine/review/result.ts';
import { structureOf } from '../../../engine/review/structure.ts';
import { designOf, editedMultiplier, example, renameS2 } from './support.ts';

/** Takes a target through each text in turn, as the store does. Gives where it ends, or nothing if it is gone. */
function through(target, first, ...texts) {
  let [anchor, basis] = [anchorAt(target, { files: [{ name: target.file, text: first }] }), first];
  for (const text of texts) {
    anchor = carrier(basis, { name: target.file, text })(anchor);
    basis = basisAfter(basis, { name: target.file, text }, anchor);
  }
  return anchor.gone ? undefined : anchor.target;
}

/** Every text on the way, when each `word` in turn is rubbed out and `to` typed, a key at a time. */
function retyped(text, word, to) {
  const texts = [];
  const pattern = new RegExp(`(?<![\\w.])${word}(?!\\w)`);
  for (let now = text, at = now.search(pattern); at >= 0; now = texts.at(-1), at = now.search(pattern)) {
    const typed = (middle) => now.slice(0, at) + middle + now.slice(at + word.length);
    for (let length = word.length - 1; length >= 0; length--) texts.push(typed(word.slice(0, length)));
    for (let length = 1; length <= to.length; length++) texts.push(typed(to.slice(0, length)));
  }
  return texts;
}

describe('a line', () => {
  const text = example('gcd/gcd.c');
  const line = (number, ...texts) => through({ kind: 'line', file: 'a.c', line: number }, text, ...texts)?.line;
  const without = text.replace('    else y -= x;\n', '');

  test.each([
    ['lines added above', 8, [`// one\n\n${text}`], 10],
    ['lines removed above', 8, [text.replace(/^.*\n.*\n/, '')], 6],
    ['a brace among others', 9, [`void f() {\n}\n${text}void g() {\n}\n`], 11],
    ['an edit of it, with a line added above', 8, [text.replace('    else y -= x;', '  n++;\n  else y -= x + 0;')], 9],
    ['a remark typed after it', 10, [text.replace('return x;', 'return x; // both are the divisor by now')], 10],
    ['cutting and pasting it', 8, [without, `    else y -= x;\n${without}`], 1],
    ['its deletion', 8, [without], undefined],
    ['its deletion beside a like line', 7, [text.replace('    if (x > y) x -= y;\n', '')], undefined],
    ['another line typed in its place', 8, [without, text.replace('else y -= x;', 'count++;')], undefined],
    ['its deletion, undone', 8, [without, `\n${without}`, `\n${text}`], 9],
  ])('after %s', (_, number, texts, expected) => expect(line(number, ...texts)).toBe(expected));

  test('that is rubbed out a key at a time comes back with one undo', () => {
    const worn = [...'return x;'].map((_, count) => text.replace('return x;', 'return x;'.slice(0, -1 - count)));
    expect(line(10, ...worn)).toBeUndefined();
    expect(line(10, ...worn, text)).toBe(10);
  });
});

describe('in a datapath', () => {
  const text = example('gcd/subtractor.dp');
  const part = (name, ...texts) => through({ kind: 'part', file: 'a.dp', name }, text, ...texts)?.name;
  const wire = (own, ...texts) => through({ kind: 'wire', file: 'a.dp', text: own }, text, ...texts)?.text;
  const renamed = (...pairs) => pairs.reduce((now, [name, to]) => renamePart(now, name, to), text);

  test('every part and wire is followed when all the names change at once', () => {
    const { nodes, links } = structureOf({ name: 'a.dp', text });
    const all = renamed(...nodes.map(({ name }) => [name, `${name}_2`]));
    expect(nodes.map(({ name }) => part(name, all))).toEqual(nodes.map(({ name }) => `${name}_2`));
    expect(links.map(({ target }) => wire(target.text, all))).toEqual(
      links.map(({ target }) => target.text.replace(/(?<![\w.])\w+/g, '$&_2')),
    );
  });

  test('a name that is typed is followed, even through the name of another part', () => {
    const texts = retyped(text, 'x', 'y2');
    expect([part('x', ...texts), part('y', ...texts)]).toEqual(['y2', 'y']);
    expect([wire('x.q -> ret', ...texts), wire('into_x.y -> x.d', ...texts)]).toEqual([
      'y2.q -> ret',
      'into_x.y -> y2.d',
    ]);
    expect(part('x', ...texts, text)).toBe('x');
  });

  test('names that are swapped or handed on go with their parts', () => {
    expect(part('x', renamed(['x', 't'], ['y', 'x'], ['t', 'y']))).toBe('y');
    expect(part('y', `${renamed(['y', 'z'], ['x', 'y'])}reg spare 8\n`)).toBe('z');
  });

  test('a deleted part is not taken for a new one in its place, and comes back', () => {
    const deleted = deleteItems(text, { parts: ['y'], wires: [] });
    const replaced = deleted.replace('reg x 32\n', 'reg x 32\nreg other 32\n');
    expect([part('y', deleted), part('y', deleted, replaced), part('y', deleted, replaced, text)]).toEqual([
      undefined,
      undefined,
      'y',
    ]);
  });

  test('a wire from another source is another wire', () => {
    expect(wire('a -> into_x.i0', text.replace('a -> into_x', 'b -> into_x'))).toBeUndefined();
  });
});

describe('in a state machine', () => {
  const text = example('traffic/crossing.fsm');
  const state = { kind: 'state', file: 'a.fsm', name: 'slowing' };
  const transition = { kind: 'transition', file: 'a.fsm', state: 'slowing', row: 1 };
  const edited = (edit) => editMachine(text, edit).text;

  test.each([
    ['by the editor', [edited({ kind: 'renameState', name: 'slowing', to: 'amber' })]],
    ['by typing', retyped(text, 'slowing', 'amber')],
  ])('a state is renamed %s', (_, texts) => {
    expect(through(state, text, ...texts)).toMatchObject({ name: 'amber' });
    expect(through(transition, text, ...texts)).toMatchObject({ state: 'amber', row: 1 });
  });

  test('a transition is followed past the deletion of its sibling, and is gone with its own', () => {
    expect(through(transition, text, edited({ kind: 'deleteTransition', transition: 5 }))).toMatchObject({ row: 0 });
    expect(through(transition, text, edited({ kind: 'deleteTransition', transition: 6 }))).toBeUndefined();
    expect(through(state, text, edited({ kind: 'deleteState', name: 'slowing' }))).toBeUndefined();
  });

  test('a KISS2 state is followed as it is renamed row by row, and into the file made of the table', () => {
    const table = example('detector/detector.kiss2');
    const target = { kind: 'state', file: 'a.kiss2', name: 's00' };
    expect(through(target, table, ...retyped(table, 's00', 'low'))).toMatchObject({ name: 'low' });
    const converted = { name: 'a.fsm', text: nativeText({ path: 'a.kiss2', text: table }) };
    expect(carrier(table, converted)({ target, about: '' })).toEqual({
      target: { ...target, file: 'a.fsm' },
      about: '',
    });
  });
});

describe('in a result', () => {
  const source = example('multiplier/mult.vhd');
  const on = (text, datapath = 'one_shifter.dp') =>
    designOf({ 'mult.vhd': text, 'a.dp': example(`multiplier/${datapath}`) });
  const placed = (target, from, to) =>
    resolveAnchor(anchorAt(target, { files: [], run: from }), { files: [], run: to });
  const state = (name) => ({ kind: 'state', name });

  test('a state is known by its work when it gets another name', async () => {
    const before = await on(source);
    const after = await on(
      `-- more\n${source.replace("    done <= '0';", "    done <= '0';\n    wait until start = '0';")}`,
    );
    expect(placed(state('S2'), before, after)).toMatchObject({ status: 'here', target: state('S4') });
    const row = { kind: 'transition', state: 'S1', row: 1 };
    expect(placed(row, before, after)).toMatchObject({ status: 'here', target: { state: 'S3', row: 1 } });
  });

  test('a state that only has the same name is unsure, and one that has not even that is gone', async () => {
    const [before, after] = [await on(source), await on(source, 'two_shifters.dp')];
    expect(placed(state('S2'), before, after).status).toBe('unsure');
    expect(placed(state('S3'), before, after).status).toBe('gone');
    expect(placed(state('S3'), before, undefined).status).toBe('gone');
  });

  test('a state of an edited controller is known by its first name, where its work says nothing', async () => {
    const [before, after] = await editedMultiplier(renameS2);
    const anchor = { ...anchorAt(state('S2'), { files: [], run: before }), marks: [] };
    expect(resolveAnchor(anchor, { files: [], run: after })).toMatchObject({
      status: 'unsure',
      target: state('shift'),
    });
  });

  test('all of a generated design is found in an equal one, and only its ports in another', async () => {
    const other = source.replace('m + b', 'm - b').replace('count < 4', 'count /= 9').replace('count + 1', 'count + 3');
    const [first, same, second] = await Promise.all(
      [source, `\n${source}`, other].map((text) => designOf({ 'mult.vhd': text })),
    );
    const { datapath } = resultStructures(first);
    const itemsOf = (run) => Object.values(resultStructures(run)).flatMap(({ nodes, links }) => [...nodes, ...links]);
    expect(itemsOf(first).map(({ target }) => placed(target, first, same))).toEqual(
      itemsOf(same).map(({ target, about }) => ({ status: 'here', target, about })),
    );
    expect(placed({ kind: 'part', name: 'a_port' }, first, second).status).toBe('here');
    const units = datapath.nodes.filter(({ detail }) => detail.endsWith('add'));
    expect(units.length).toBeGreaterThan(0);
    for (const { target } of units) expect(placed(target, first, second).status).not.toBe('here');
  });
});
