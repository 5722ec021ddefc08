import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/tools.ts';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

test('a review is one page with the schematic, the states and the source, all as text', () => {
  const cwd = scratchFolder();
  const kumiko = (...args) =>
    spawnSync(process.execPath, [join(ROOT, 'bin/kumiko.js'), ...args], { cwd, encoding: 'utf8' });
  cpSync(join(ROOT, 'resources/examples/multiplier'), cwd, { recursive: true });
  writeFileSync(
    join(cwd, 'mult.vhd'),
    `-- <script>alert("x")</script>\n${readFileSync(join(cwd, 'mult.vhd'), 'utf8')}`,
  );
  kumiko('synth', 'mult.vhd', '--datapath', 'one_shifter.dp', '--no-suggest');
  expect(kumiko('review', 'out', '-o', 'page.html').status).toBe(0);

  const page = readFileSync(join(cwd, 'page.html'), 'utf8');
  expect(page).toMatch(/<svg[\s\S]*data-part="mux_7"/);
  expect(page).toContain('runs agree with the behaviour');
  const [, target] = page.match(/<a href="#([\w-]+)">m &#60;- m \+ b<\/a>/);
  expect(page).toMatch(new RegExp(`<li id="${target}"> *m := m \\+ b;`));
  expect(page).not.toMatch(/<script|src=/);

  writeFileSync(join(cwd, 'out/inputs.json'), '{}');
  expect(kumiko('review', 'out')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/inputs.json:1:1: error: this file is damaged/),
  });
});

test('a review of full synthesis has the generated schematic', () => {
  const cwd = scratchFolder();
  const kumiko = (...args) => spawnSync(process.execPath, [join(ROOT, 'bin/kumiko.js'), ...args], { cwd });
  kumiko('synth', join(ROOT, 'resources/examples/multiplier/mult.vhd'));
  expect(kumiko('review', 'out').status).toBe(0);
  expect(readFileSync(join(cwd, 'review.html'), 'utf8')).toMatch(
    /<svg[\s\S]*data-part="m_out"[\s\S]*<a href="#line-0-27">/,
  );
});
