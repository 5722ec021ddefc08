import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ProjectStore } from '../../../electron/store/index.ts';
import { emptyLayout } from '../../../engine/draw/layout.ts';
import { applied, undoing } from '../../../renderer/state/changes.ts';
import { scratchFolder } from '../../support/tools.ts';

const placed = (a: number, b: number) => ({
  kind: 'layout',
  name: 'x.dp',
  layout: { ...emptyLayout(), parts: { a: { x: a, y: 0 }, b: { x: b, y: 0 } } },
});

function twoWindows() {
  const one = ProjectStore.create(join(scratchFolder(), 'both.kumiko'));
  one.edit([
    { kind: 'text', name: 'x.dp', text: 'one\ntwo\nthree\n' },
    placed(0, 0),
    { kind: 'settings', settings: { datapath: 'x.dp' } },
  ]);
  const other = ProjectStore.open(one.path);
  onTestFinished(() => [one, other].forEach((store) => void store.close()));
  return [one, other];
}

const contents = ({ files, settings }) => ({
  files: files.map(({ name, text, layout }) => ({ name, text, layout })),
  settings,
});

test.each([
  [{ kind: 'text', name: 'x.dp', text: 'other', base: 'one\ntwo\nthree\n' }],
  [{ kind: 'text', name: 'y.c', text: 'new' }],
  [placed(10, 0)],
  [{ kind: 'rename', name: 'x.dp', to: 'y.dp' }],
  [{ kind: 'delete', name: 'x.dp' }],
  [{ kind: 'settings', settings: { datapath: null, options: { hdl: 'vhdl' } } }],
])('the window foresees what the store makes of %j, and can take it back', (change) => {
  const [store] = twoWindows();
  const before = store.read();
  expect(contents(store.edit([change]).project)).toEqual(contents(applied(before, change)));
  expect(contents(store.edit(undoing(before, [change])).project)).toEqual(contents(before));
});

test("undoing leaves another window's later move and setting alone", () => {
  const [one, other] = twoWindows();
  const mine = [placed(10, 0), { kind: 'settings', settings: { autoRun: false } }];
  const undo = undoing(one.read(), mine);
  one.edit(mine);
  other.read();
  other.edit([placed(10, 20), { kind: 'settings', settings: { options: { hdl: 'vhdl' } } }]);
  const shown = undo.reduce(applied, one.read());
  for (const { files, settings } of [shown, one.edit(undo).project]) {
    expect(files[0].layout).toEqual(placed(0, 20).layout);
    expect(settings).toMatchObject({ autoRun: true, options: { hdl: 'vhdl' } });
  }
});

test('typing on neighbouring lines in two windows merges', () => {
  const [one, other] = twoWindows();
  const base = 'one\ntwo\nthree\n';
  one.edit([{ kind: 'text', name: 'x.dp', text: 'one!\ntwo\nthree\n', base }]);
  const { project, notices } = other.edit([{ kind: 'text', name: 'x.dp', text: 'one\ntwo?\nthree\n', base }]);
  expect([project.files.map(({ text }) => text), notices]).toEqual([['one!\ntwo?\nthree\n'], []]);
});
