import Elk from 'elkjs/lib/elk.bundled.js';
import { expect, test } from 'vitest';
import { checkOf, pageData } from '../../../../engine/flows/review.ts';
import { pageHtml } from '../../../../engine/review/page/index.ts';
import { designOf, example, message } from '../support.ts';

const AWKWARD = `</script><!-- <script> <img src=x> "a" 'b' & \u2028\u2029 $& \\u003c`;
const ASSETS = { script: '', scriptDigest: '', style: '' };

const reviewed = async (source) => ({
  ...(await designOf({ 'mult.vhd': source, 'a.dp': example('multiplier/one_shifter.dp') }, { suggest: false })),
  label: `snapshot ${AWKWARD}`,
  diagnostics: [],
});

test('names, sources and comments come back from the page as they were, and make no markup', async () => {
  const source = example('multiplier/mult.vhd');
  const [shown, against] = [
    await reviewed(`${source}-- ${AWKWARD.replace(/[\u2028\u2029]/g, '')}\n`),
    await reviewed(source),
  ];
  const name = `${AWKWARD}.h`;
  shown.inputs.files.push({ name, text: AWKWARD, revision: 0 });
  const anchor = { target: { kind: 'line', file: name, line: 1 }, about: AWKWARD };
  const comments = [{ ...message('a', AWKWARD, AWKWARD), anchor, replies: [message('b', AWKWARD, AWKWARD)] }];
  const data = pageData({ name: AWKWARD, shown, against, stale: [AWKWARD], comments });
  const html = await pageHtml(data, ASSETS, new Elk());

  expect(html.match(/<\/?script|<!--|<img/g)).toEqual(['<script', '</script', '<script', '</script']);
  const read = JSON.parse(/id="review-data">(.*)<\/script>/.exec(html)[1]);
  expect(read).toMatchObject({ name: AWKWARD, comments, shown: { label: shown.label } });
  expect(read.shown.inputs.files.at(-1)).toEqual({ name, text: AWKWARD });
});

const PASSED = { status: 'passed', runs: 3, skipped: 0, unreached: [] };
const mismatch = { run: 2, cycle: 5, inputs: { a: '1' }, message: 'ret is 4, not 3' };
const source = { language: 'C', status: 'unchecked', runs: 0, reason: 'it is too long', lapses: [] };

test.each([
  [{ verification: PASSED }, 'passed', '3 runs agree with the behaviour'],
  [{ verification: { ...PASSED, unreached: ['a.c:3'] } }, 'partial', 'no run came to a.c:3'],
  [{ verification: { ...PASSED, source } }, 'partial', 'not compared with the C: it is too long'],
  [{ verification: PASSED, edited: { file: 'c.fsm', unchecked: [7] } }, 'partial', 'lines of c.fsm: 7'],
  [{ verification: { ...PASSED, status: 'unchecked', reason: 'no run ended' } }, 'unchecked', 'no run ended'],
  [{ verification: { ...PASSED, status: 'failed', mismatch } }, 'failed', 'run 2 (a = 1), cycle 5: ret is 4'],
  [{ checked: { taken: 4, transitions: 5 } }, 'passed', '4 of 5 transitions'],
  [{}, 'unchecked', 'records no check'],
  [undefined, 'unchecked', 'no run has succeeded'],
])('the check of %j is said as it is', (report, status, text) => {
  const check = checkOf({ diagnostics: [], result: report && { report } });
  expect(check).toEqual({ status, text: expect.stringContaining(text) });
});
