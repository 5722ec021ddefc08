// An edited controller on the command line, in an output folder and in a project.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/tools.ts';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const SYNTH = 'synth mult.vhd --datapath one_shifter.dp --no-suggest';

function synthesized() {
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'resources/examples/multiplier'), cwd, { recursive: true });
  const kumiko = (line: string) =>
    spawnSync(process.execPath, [join(ROOT, 'bin/kumiko.js'), ...line.split(' ')], { cwd, encoding: 'utf8' });
  expect(kumiko(SYNTH).status).toBe(0);
  const read = (path: string) => readFileSync(join(cwd, path), 'utf8');
  const write = (path: string, text: string) => writeFileSync(join(cwd, path), text);
  const has = (path: string) => existsSync(join(cwd, path));
  return { kumiko, read, write, has, text: read('out/controller.fsm') };
}

test('an edit in the output folder is built, verified, and never written over', () => {
  const { kumiko, read, write, text } = synthesized();
  const edited = text.replace(/(?<!origin )\bS3\b/g, 'shift').replaceAll('\n', '\r\n');
  write('out/controller.fsm', edited);
  const refused = {
    status: 1,
    stderr: expect.stringMatching(/controller.fsm:1:1: error: this controller has been edited/),
  };
  expect(kumiko(SYNTH)).toMatchObject(refused);

  expect(kumiko(`${SYNTH} --controller out/controller.fsm`).stdout).toMatch(/edited +out.controller.fsm, with 0 rows/);
  expect(read('out/rtl/mult_control.v')).toContain('shift: begin');
  expect(kumiko('verify out').status).toBe(0);
  expect(kumiko(SYNTH)).toMatchObject(refused);
  expect(read('out/controller.fsm')).toBe(edited);
  expect(read('out/rtl/mult_control.v')).toContain('shift: begin');
});

test('a wrong edit is bad input, and writes nothing', () => {
  const { kumiko, write, has, text } = synthesized();
  write('mine.fsm', text.replace('S3 -> S1', 'S3 -> S2'));
  const { status, stderr } = kumiko(`${SYNTH} --controller mine.fsm -o wrong`);
  expect([status, has('wrong')]).toEqual([1, false]);
  expect(stderr).toMatch(/^mine.fsm:\d+:1: error: the edited controller differs from the behaviour in run 1 \(a_port/);
  expect(stderr).toMatch(/the states are S0, S1, .*\n.*in state S3: it goes to S2 instead of S1/);
  expect(kumiko('synth mult.vhd --controller mine.fsm')).toMatchObject({ status: 2 });
});

test("a project's setting follows the file", () => {
  const { kumiko } = synthesized();
  for (const line of [
    'new p.kumiko mult.vhd one_shifter.dp',
    'add p.kumiko out/controller.fsm',
    'set p.kumiko controller=controller.fsm',
    'rename p.kumiko controller.fsm mine.fsm',
  ])
    expect(kumiko(`project ${line}`).status).toBe(0);
  expect(kumiko('project run p.kumiko').stdout).toMatch(/edited +mine.fsm, with 0 rows changed\n/);
});
