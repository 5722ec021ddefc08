import { expect, test } from 'vitest';
import { liveVariables } from '../../../../engine/ir/analysis/liveness.ts';
import { programOf } from '../../../support/program-text.ts';

function liveness(text: string) {
  const { liveIn, liveOut } = liveVariables(programOf(text));
  return liveIn.map((entry, block) => `${[...entry].join('')}>${[...liveOut[block]].join('')}`);
}

test('a static that a call reads first is live at the return; one that it sets first is not', () => {
  const text = `variable s u1 = 0; variable t u1 = 0
    block 0; %0:1 = get s; set t %0; jump 1; block 1; %1:1 = get t; set s %1; return`;
  expect(liveness(text)).toEqual(['s>t', 't>s']);
});

test('a variable without an initial value is live only after a set', () => {
  const text = `variable x u1
    block 0; branch 0:1 1 2; block 1; set x 1:1; jump 3; block 2; jump 3; block 3; %0:1 = get x; return`;
  expect(liveness(text)).toEqual(['>', '>x', '>', 'x>']);
});
