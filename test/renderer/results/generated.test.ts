import { expect, test } from 'vitest';
import { isDrawable } from '../../../engine/draw/generated.ts';
import { adopting, wiresAbout } from '../../../renderer/results/generated.ts';

const file = (name, text = '') => ({ name, text, revision: 0 });
const settings = { flow: 'hls', sources: ['f.c'], options: { method: 'merge', hdl: 'vhdl' }, autoRun: true };
const runWith = (path, text) => ({
  flow: 'hls',
  inputs: { files: [file('f.c')], settings },
  result: { files: [{ path, text }] },
});

test('the drawing takes a free name, and is offered only for the source that it was made from', () => {
  const run = runWith('datapath.dp', 'datapath f\n');
  expect(adopting({ files: [file('f.c'), file('F.dp')], settings }, run).changes).toEqual([
    { kind: 'text', name: 'f2.dp', text: 'datapath f\n' },
    { kind: 'settings', settings: { flow: 'datapath', datapath: 'f2.dp', options: { hdl: 'vhdl' } } },
  ]);
  expect(adopting({ files: [file('f.c', 'new')], settings }, run).reason).toContain('has changed');
  expect(adopting({ files: [], settings }, runWith('schematic.json', '{"notEditable": "why"}'))).toEqual({
    reason: 'why',
  });
});

test('of a large design, no more is drawn than can be', () => {
  const wires = Array.from({ length: 1000 }, (_, i) => `r${i}.q -> r${i + 1}.d`);
  const ofState = wiresAbout({ wires }, { kind: 'state', state: 'S1' }, { wires: new Set(wires) });
  expect([isDrawable(wires), isDrawable(ofState.wires), ofState.isCut]).toEqual([false, true, true]);
  expect(ofState.wires.length).toBeGreaterThan(20);
  expect(wiresAbout({ wires }, { kind: 'part', name: 'r5' }, {})).toEqual({ wires: wires.slice(4, 6), isCut: false });
});
