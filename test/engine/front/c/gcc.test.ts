import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { testWith } from '../../../support/tools.ts';
import { CALLS, resultsInGcc, topsIn } from './native.ts';
import { compile, results } from './support.ts';

for (const file of ['integers.c', 'memory.c']) {
  testWith(['gcc'], `every function of ${file} gives what gcc gives`, async () => {
    const text = readFileSync(new URL(`programs/${file}`, import.meta.url), 'utf8');
    const tops = topsIn(text);
    const expected = resultsInGcc(text, tops);
    expect(tops.length).toBeGreaterThan(5);
    for (const top of tops) {
      const { program } = await compile(text, { top });
      expect.soft(results(program, CALLS), top).toEqual(expected.splice(0, CALLS.length));
    }
  });
}
