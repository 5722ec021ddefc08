import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/tools.ts';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

function folderOf(example) {
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'resources/examples', example), cwd, { recursive: true });
  const env = { ...process.env, KUMIKO_DATA: join(cwd, 'data') };
  const kumiko = (...args) =>
    spawnSync(process.execPath, [join(ROOT, 'bin/kumiko.js'), ...args], { cwd, env, encoding: 'utf8' });
  const review = (...args) => {
    const { status, stderr } = kumiko('review', ...args);
    expect(status, stderr).toBe(0);
    const html = readFileSync(join(cwd, 'review.html'), 'utf8');
    const [, paper, json] =
      /<main(.*)<\/main>\n<script type="application\/json" id="review-data">(.*?)<\/script>/s.exec(html);
    return { html, paper, stderr, data: JSON.parse(json) };
  };
  return { cwd, kumiko, review };
}

test('a folder gives the same small page each time, and says what has changed since it was written', () => {
  const { cwd, kumiko, review } = folderOf('multiplier');
  kumiko('synth', 'mult.vhd', '--datapath', 'one_shifter.dp', '--no-suggest');
  const { html, paper, data, stderr } = review('out');
  expect([stderr, data.stale, data.check.status]).toEqual(['', [], 'passed']);
  expect(Buffer.byteLength(html)).toBeLessThan(3_000_000);
  expect(paper).toMatch(/<svg.*data-part="mux_7"/s);
  const [, target] = paper.match(/m &#60;- m \+ b <a href="#([\w-]+)">/);
  expect(paper).toMatch(new RegExp(`<li id="${target}"> *m := m \\+ b;`));
  expect(kumiko('review', 'out', '-o', 'pages/again.html').status).toBe(0);
  expect(readFileSync(join(cwd, 'pages/again.html'), 'utf8') === html).toBe(true);

  appendFileSync(join(cwd, 'mult.vhd'), '-- later\n');
  appendFileSync(join(cwd, 'out/rtl/mult.v'), '// by hand\n');
  const later = review('out');
  for (const said of [later.paper, later.stderr]) expect(said).toMatch(/mult.vhd is no longer.*mult.v was changed/s);

  expect(kumiko('review', 'out', '--run', '1').stderr).toContain('a folder has no runs');
  writeFileSync(join(cwd, 'out/inputs.json'), '{}');
  expect(kumiko('review', 'out')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/inputs.json:1:1: error: this file is damaged/),
  });
});

test('full synthesis has its generated schematic, and a state machine its graph and its minimized table', () => {
  const generated = folderOf('multiplier');
  generated.kumiko('synth', 'mult.vhd');
  expect(generated.review('out').paper).toMatch(/<svg.*data-part="m_out".*<a href="#line-0-27">/s);
  const machine = folderOf('detector');
  machine.kumiko('fsm', 'detector.kiss2', '--minimize');
  expect(machine.review('out').paper).toMatch(/Check passed.*<g data-state=.*Transitions after minimizing/s);
});

test('a project gives a run or a snapshot, compared, with its comments, and says that it is out of date', () => {
  const { cwd, kumiko, review } = folderOf('multiplier');
  const project = (command, ...args) => expect(kumiko('project', command, 'p.kumiko', ...args).status).toBe(0);
  project('new', 'mult.vhd', 'one_shifter.dp', 'two_shifters.dp');
  expect(kumiko('review', 'p.kumiko').stderr).toContain('no result yet');
  project('set', 'suggest=false', 'datapath=one_shifter.dp');
  project('run');
  project('snapshot', 'first');
  expect(review('p.kumiko').data.shown.inputs.files.map(({ name }) => name)).toEqual(['mult.vhd', 'one_shifter.dp']);

  project('set', 'datapath=two_shifters.dp');
  project('run');
  const compared = review('p.kumiko', '--against', 'first');
  expect(compared.data).toMatchObject({ stale: [], shown: { label: 'run 2' }, against: { label: 'snapshot first' } });
  expect(compared.paper).toMatch(/Changes since snapshot first.*<g data-part="\w+" data-change="added"/s);

  writeFileSync(join(cwd, 'mult.vhd'), `oops\n${readFileSync(join(cwd, 'mult.vhd'), 'utf8')}`);
  project('add', 'mult.vhd', '--replace');
  project('comment', 'mult.vhd:28', 'Carry?', '--author', 'Ann');
  kumiko('project', 'run', 'p.kumiko');
  const earlier = review('p.kumiko', '--snapshot', 'first');
  expect(earlier.paper).toMatch(/Out of date: .* since snapshot first, and as it now is, its run fails/);
  expect(earlier.data.comments[0].anchor.target).toEqual({ kind: 'line', file: 'mult.vhd', line: 27 });
  const failed = review('p.kumiko', '--run', '3');
  expect(failed.data.check).toEqual({ status: 'failed', text: expect.stringContaining('mult.vhd:1:1: error') });
  expect(failed.stderr).toContain('warning: failed');

  expect(kumiko('review', 'p.kumiko', '--against', 'other').stderr).toContain('there is no snapshot named other');
  expect(kumiko('review', 'p.kumiko', '--run', '1', '--snapshot', 'first').status).toBe(2);
  expect(kumiko('review', 'p.kumiko', '-o', 'p.kumiko').stderr).toContain('would take the place of a project');
});
