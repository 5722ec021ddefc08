import { expect, test } from 'vitest';
import { error } from '../../../engine/base/diagnostics.ts';
import { designOf, parsedText, prunedItems } from '../../../renderer/datapath/design.ts';
import * as gestures from '../../../renderer/datapath/gestures.ts';
import { roomFor } from '../../../renderer/datapath/room.ts';

const design = (lines, fromRun) => designOf(parsedText(['datapath d', ...lines].join('\n')), fromRun);
const SOUND = ['in a 8', 'out o 8', 'a -> o'];

test('a fault goes to its part or its one wire, and to the strip if that cannot be drawn', () => {
  const { faults, strays } = design([...SOUND, 'out p 8', 'out n 4', 'out idle 1', 'a -> p, n', 'a -> gone.d', 'reg']);
  expect([...faults.keys()].sort()).toEqual(['a', 'a -> gone.d', 'a -> n', 'idle']);
  expect(strays.map(({ position }) => position.line)).toEqual([9, 10]);
});

test('a drawing that has not been begun has no faults', () => {
  for (const text of ['', '# soon\n', 'datapath d\n']) expect(designOf(parsedText(text)).strays).toEqual([]);
});

test("a run's complaint is marked too", () => {
  const fault = error({ file: '', line: 2, column: 4 }, 'the behaviour has no such port');
  expect(design(SOUND, [fault]).faults.get('a')).toEqual([fault]);
});

const sheet = {
  name: 'd.dp',
  text: ['datapath d', ...SOUND].join('\n'),
  layout: { parts: { a: { x: 0, y: 0 }, o: { x: 200, y: 0 } }, pinned: ['a'], labelled: ['a'] },
};

test('a rename carries the layout, even to a name that objects have', () => {
  const { layout } = gestures.rename('a', '__proto__')(sheet);
  expect(JSON.stringify(layout)).toBe(JSON.stringify(sheet.layout).replaceAll('"a"', '"__proto__"'));
});

test('a deleted part leaves nothing in the layout', () => {
  const { layout } = gestures.remove({ parts: ['a'], wires: [] })(sheet);
  expect(layout).toEqual({ parts: { o: { x: 200, y: 0 } }, pinned: [], labelled: [] });
});

test('pasted parts keep their arrangement, clear of the others', () => {
  const origin = (pasted) => roomFor(pasted, sheet.layout, { x: 0, y: 0 });
  const { a2, o2 } = gestures.paste(gestures.copied(sheet, ['a', 'o']), origin)(sheet).layout.parts;
  expect(o2).toEqual({ x: a2.x + 200, y: a2.y });
  expect(Math.abs(a2.y)).toBeGreaterThanOrEqual(40);
});

test('a multiplexer that a live wire leaves is not dimmed', () => {
  const { datapath } = design(['in a 8', 'out o 8', 'mux m 8 2', 'mux n 8 2', 'a -> m.i0', 'n.y -> m.i1', 'm.y -> o']);
  expect(prunedItems(datapath, ['m', 'n', 'n.y -> m.i1'])).toEqual({ parts: ['n'], wires: ['n.y -> m.i1'] });
});

test('a proposed operation is named as one', () => {
  const title = (summary) => gestures.remedyTitle({ summary, add: [], remove: [] });
  expect(title('the operation `add` in adder')).toBe('Add the operation add in adder');
  expect(title('a unit for `add` on 4 bits')).toBe('Add a unit for add on 4 bits');
});
