import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ProjectStore } from '../../../electron/store/index.ts';
import { scratchFolder, writeFiles } from '../../support/tools.ts';

test('a folder of machines gives the fsm flow one source, and a layout travels beside its machine', () => {
  const folder = scratchFolder();
  const layout = { parts: { a: { x: 10, y: 20 } }, pinned: ['a'], labelled: [] };
  writeFiles(folder, [
    { path: 'in/a.fsm', text: 'fsm 1 a\nstate a\n' },
    { path: 'in/a.fsm.layout.json', text: JSON.stringify(layout) },
    { path: 'in/b.kiss2', text: '.i 1\n.o 1\n- a a 0\n' },
  ]);
  const [first, second] = ['first', 'second'].map((name) => ProjectStore.create(join(folder, `${name}.kumiko`)));
  first.importPaths([join(folder, 'in')]);
  first.exportTo(join(folder, 'out'));
  second.importPaths([join(folder, 'out')]);
  expect(second.read()).toMatchObject({
    settings: { flow: 'fsm', sources: ['a.fsm'] },
    files: [{ name: 'a.fsm', layout }, { name: 'b.kiss2' }],
  });
  for (const store of [first, second]) store.close();
});
