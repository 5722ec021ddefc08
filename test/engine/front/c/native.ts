// Runs C functions of two 32-bit arguments in gcc, on corner cases and seeded random ones.
import { join } from 'node:path';
import { seededRandom } from '../../../../engine/base/random.ts';
import { runTool, scratchFolder, writeFiles } from '../../../support/tools.ts';

const random = seededRandom(1);
const CORNERS = [0n, 1n, 0x7fffffffn, 0x80000000n, 0xffffffffn];
export const CALLS = [
  ...CORNERS.flatMap((a) => CORNERS.map((b) => ({ a, b }))),
  ...Array.from({ length: 60 }, () => ({ a: random.bits(32), b: random.bits(32) })),
];

export const topsIn = (text) => [...text.matchAll(/^uint32_t (\w+)/gm)].map(([, name]) => name);

export function resultsInGcc(text, tops) {
  const main = `${text}
    int printf(const char *, ...);
    int main(void) {
      uint32_t (*tops[])(uint32_t, uint32_t) = {${tops}}, calls[][2] = {${CALLS.map(({ a, b }) => `{${a}u, ${b}u}`)}};
      for (int t = 0; t < ${tops.length}; t++)
        for (int i = 0; i < ${CALLS.length}; i++) printf("%u ", tops[t](calls[i][0], calls[i][1]));
    }`;
  const cwd = scratchFolder();
  writeFiles(cwd, [{ path: 'main.c', text: main }]);
  runTool('gcc', ['-std=gnu17', '-fwrapv', '-fsigned-char', '-w', 'main.c', '-o', 'main'], { cwd });
  return runTool(join(cwd, 'main'), []).trim().split(' ').map(BigInt);
}
