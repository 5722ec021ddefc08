import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { recentProjects } from '../../../electron/host/index.ts';
import { runProject } from '../../../electron/host/run-project.ts';
import { PATHS } from '../../../electron/paths.ts';
import { scratchFolder } from '../../support/tools.ts';
import { shareWorkers, startHost } from './harness.ts';

shareWorkers();

const example = (path) => join(PATHS.resources, 'examples', path);

function multiplierFolder() {
  const cwd = scratchFolder();
  cpSync(example('multiplier'), cwd, { recursive: true });
  return cwd;
}

describe('messages', () => {
  test.each([
    ['constructor', {}, 'no such method'],
    [7, {}, 'no such method'],
    ['session.get', undefined, 'cannot take these parameters'],
    ['run.get', { id: '1' }, 'cannot take id'],
    ['project.open', { path: 'a\0b' }, 'cannot take path'],
    ['project.edit', { changes: [{ kind: 'text', name: 'a.c' }] }, 'cannot take changes.0.text'],
    ['project.edit', { changes: [] }, 'no project is open'],
    ['project.new', { example: '../tech' }, 'there is no such example'],
    ['dialog.choose', { kind: 'open' }, 'only the desktop'],
  ])('%s with %j is refused', async (method, params, message) => {
    const { host } = await startHost();
    await expect(host.handle(method, params)).rejects.toThrow(message);
  });

  test('dialogs make it the desktop', async () => {
    const { call } = await startHost({ dialogs: async (kind, name) => [`${kind} ${name}`] });
    expect((await call('session.get')).desktop).toBe(true);
    expect(await call('dialog.choose', { kind: 'save', name: 'a' })).toEqual({ paths: ['save a'] });
  });

  test('a folder is listed with its folders first', async () => {
    const { call, cwd } = await startHost();
    for (const name of ['a10.c', 'a9.c', '.hidden']) writeFileSync(join(cwd, name), '');
    mkdirSync(join(cwd, 'z'));
    expect((await call('folder.list')).entries.map(({ name }) => name)).toEqual(['z', 'a9.c', 'a10.c']);
    await expect(call('folder.list', { path: 'gone' })).rejects.toThrow(/gone: cannot read this: there is no such/);
  });
});

describe('projects', () => {
  test('new ones get readable names in the data folder, and are remembered', async () => {
    const opened = [];
    const { call, cwd } = await startHost({ onProject: (path) => opened.push(path) });
    const named = (name) => join(cwd, 'data', 'projects', `${name}.kumiko`);
    await call('project.new');
    await call('project.new');
    const { project, focus, flows } = await call('project.new', { example: 'multiplier' });
    expect(project.settings).toMatchObject({ sources: ['mult.vhd'], datapath: 'one_shifter.dp' });
    expect(focus).toBe('one_shifter.dp');
    expect(flows[0].options.properties.hdl.enum).toEqual(['verilog', 'vhdl']);
    await call('project.saveAs', { path: 'mine.kumiko' });
    expect((await call('project.close')).project).toBeUndefined();
    const paths = [named('untitled'), named('untitled-2'), named('multiplier'), join(cwd, 'mine.kumiko')];
    expect(opened).toEqual([...paths, undefined]);
    rmSync(paths.shift());
    expect(recentProjects(join(cwd, 'data'))).toEqual(paths.reverse());
  });

  test('a file that cannot be opened leaves the open project alone', async () => {
    const { call, cwd, project } = await startHost({ example: 'multiplier' });
    writeFileSync(join(cwd, 'bad.kumiko'), 'not a database at all');
    await expect(call('project.open', { path: 'bad.kumiko' })).rejects.toThrow('not a Kumiko project');
    await expect(call('project.open', { path: 'gone.c' })).rejects.toThrow('no such file');
    expect((await project()).settings.sources).toEqual(['mult.vhd']);
    expect(readdirSync(join(cwd, 'data', 'projects'))).toEqual(['multiplier.kumiko']);
  });

  test('an input file comes alone, and a later change to it is merged with the edits', async () => {
    const cwd = multiplierFolder();
    const path = join(cwd, 'one_shifter.dp');
    const original = readFileSync(path, 'utf8');
    const first = await startHost({ open: 'one_shifter.dp' }, cwd);
    const session = await first.call('session.get');
    expect([session.focus, session.project.files.length]).toEqual(['one_shifter.dp', 1]);
    await first.replace('one_shifter.dp', /^/, '# mine\n');
    await first.host.close();
    expect(readFileSync(path, 'utf8')).toBe(original);

    writeFileSync(path, `${original}# theirs\n`);
    const second = await startHost({ open: path }, cwd);
    expect((await second.project()).path).toBe(session.project.path);
    expect(await second.textOf('one_shifter.dp')).toBe(`# mine\n${original}# theirs\n`);
    expect(second.logs()).toContain('afresh from the disk');
  });

  test("a header's change is taken in with its source", async () => {
    const { host, cwd, textOf } = await startHost();
    writeFileSync(join(cwd, 'f.h'), '#define N 1\n');
    writeFileSync(join(cwd, 'f.c'), '#include "f.h"\n');
    await host.open('f.c');
    writeFileSync(join(cwd, 'f.h'), '#define N 2\n');
    await host.open('f.c');
    expect(await textOf('f.h')).toBe('#define N 2\n');
  });

  test("an input file never finds another's project under its own old name", async () => {
    const { host, cwd, project, textOf } = await startHost();
    for (const folder of ['a', 'b']) {
      mkdirSync(join(cwd, folder));
      writeFileSync(join(cwd, folder, 'x.dp'), `datapath ${folder}\n`);
    }
    await host.open('a/x.dp');
    const { path } = await project();
    await host.handle('project.close', {});
    rmSync(path);
    await host.open('b/x.dp');
    await host.open('a/x.dp');
    expect(await textOf('x.dp')).toBe('datapath a\n');
  });

  test("another window's edit arrives as an event", async () => {
    const one = await startHost({ example: 'multiplier' });
    const other = await startHost({ open: (await one.project()).path });
    await other.replace('mult.vhd', /^/, '-- hello\n');
    await vi.waitUntil(() => one.events.some(({ kind }) => kind === 'project'), 30_000);
    expect(one.events.at(-1).project.files.some(({ text }) => text.startsWith('-- hello'))).toBe(true);
  });
});

describe('runs', () => {
  test('one is stored, told of, traced, exported and deleted', async () => {
    const { call, run, events, cwd } = await startHost({ example: 'multiplier' });
    const made = await run();
    expect(made.headline).toMatch(/^mult on one_shifter/);
    expect(events.flatMap((event) => event.progress?.stage ?? [])).toContain('scheduling');
    expect(events.at(-1).project.runs[0].id).toBe(made.id);
    expect(await call('run.get', { id: made.id })).toEqual(JSON.parse(JSON.stringify(made)));

    const [header, row] = readFileSync(example('multiplier/vectors.csv'), 'utf8').split('\n');
    const inputs = Object.fromEntries(header.split(',').map((name, i) => [name.trim(), row.split(',')[i].trim()]));
    const traced = (values) => call('run.trace', { job: 't', id: made.id, request: { runs: [values] } });
    const [{ outputs, expected }] = (await traced(inputs)).trace.runs;
    expect(Object.keys(outputs)).not.toEqual([]);
    expect(outputs).toEqual(expected);
    await expect(traced({ ...inputs, [Object.keys(inputs)[0]]: 'many' })).rejects.toThrow('many');

    const { written } = await call('run.export', { id: made.id, folder: 'out' });
    expect(written).toContain(join(cwd, 'out', 'report.json'));
    expect(written.every((path) => existsSync(path))).toBe(true);
    expect((await call('run.delete', { id: made.id })).runs).toEqual([]);
  });

  test('bad input is a failed run, with one line in the log if an edit started it', async () => {
    const { run, replace, logs, call } = await startHost({ example: 'multiplier' });
    await replace('one_shifter.dp', /^/, 'datapath x\nwidget\x1b[2J w 4\n');
    const failed = await run(true);
    expect(failed).toMatchObject({ status: 'failed', automatic: true });
    expect(failed.headline).toMatch(/^one_shifter\.dp:2:\d+: error/);
    const logged = logs();
    expect(logged.trimEnd().split('\n')).toHaveLength(1);
    expect(logged).not.toContain('\x1b[2J');
    await expect(call('run.export', { id: failed.id, folder: 'out' })).rejects.toThrow('has no result');
  });

  test('a cancelled one is not stored, and nor is one whose project was left', async () => {
    const { run, call, project } = await startHost({ example: 'multiplier' });
    const [cancelled] = await Promise.all([run(), call('job.cancel', { job: 'run' })]);
    const [left] = await Promise.all([run(), call('project.new')]);
    expect([cancelled, left, (await project()).runs]).toEqual([undefined, undefined, []]);
  });

  test('headers come from the project, and never from the disk', async () => {
    const outside = join(scratchFolder(), 'outside.h');
    writeFileSync(outside, '');
    const file = (name, text) => ({ name, text, revision: 0 });
    const settings = { flow: 'datapath', sources: ['src/f.c'], datapath: 'd.dp', options: { suggest: false } };
    const including = (header) =>
      runProject(
        [
          file('src/f.c', `#include "${header}"\n`),
          file('gcd.h', readFileSync(example('gcd/gcd.c'), 'utf8')),
          file('d.dp', readFileSync(example('gcd/subtractor.dp'), 'utf8')),
        ],
        settings,
        {},
      );
    expect((await including('../gcd.h')).headline).toMatch(/^gcd on/);
    expect((await including(outside)).headline).toMatch(/file not found/);
  });

  test.each([
    [{ flow: 'magic' }, 'no flow called magic'],
    [{ sources: [] }, 'no behaviour is chosen'],
    [{ sources: ['gone.c'] }, 'gone.c:1:1: error: the project has no such file'],
    [{ options: { hdl: 'ada' } }, 'it is one of verilog, vhdl'],
  ])('the settings %j fail the run', async (changed, message) => {
    const settings = { flow: 'datapath', sources: ['a.vhd'], options: {}, ...changed };
    expect((await runProject([{ name: 'a.vhd', text: '' }], settings, {})).headline).toContain(message);
  });
});
