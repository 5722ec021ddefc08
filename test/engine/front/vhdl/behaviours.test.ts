import { readdirSync, readFileSync } from 'node:fs';
import { testWith } from '../../../support/tools.ts';
import { expectSameAsGhdl } from './support.ts';

const FOLDER = new URL('behaviours/', import.meta.url);

for (const file of readdirSync(FOLDER)) {
  testWith(['ghdl'], `${file} runs as it does in GHDL`, () => {
    expectSameAsGhdl(readFileSync(new URL(file, FOLDER), 'utf8'), 150);
  });
}
