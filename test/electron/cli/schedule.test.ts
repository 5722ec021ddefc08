// The built command, on the Node that started npm, which may be older than the one that runs the tests.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../build/root.js';
import { scratchFolder } from '../../support/tools.ts';

const GRAPH = 'digraph pair {\r\n node [label=mul]; a; b; sum [label=add]\r\n {a b} -> sum\r\n}\r\n';

function schedule(contents, ...flags) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'g.dot'), contents);
  const node = process.env.npm_node_execpath ?? process.execPath;
  const env = { ...process.env, KUMIKO_CACHE: join(cwd, 'cache') };
  const args = [join(ROOT, 'bin/kumiko.js'), 'schedule', 'g.dot', ...flags];
  return { ...spawnSync(node, args, { cwd, env, encoding: 'utf8' }), out: join(cwd, 'out') };
}

test('writes the folder and a summary', () => {
  const { stdout, out } = schedule(GRAPH, '--units', 'mul=1', '--units', 'alu=1', '--latency', 'mul=2');
  expect(stdout).toMatch(/^pair: 5 cycles, proved optimal\n/);
  expect(readdirSync(out).sort()).toEqual(['.kumiko-files', 'report.json', 'schedule.csv', 'schedule.svg']);
});

test('reads UTF-16, and prints the report if asked', () => {
  const { stdout, out } = schedule(Buffer.from(`\ufeff${GRAPH}`, 'utf16le'), '--json', '--method', 'force');
  expect(JSON.parse(stdout)).toMatchObject({ latency: 2, methods: { force: 2 } });
  expect(stdout).toBe(readFileSync(join(out, 'report.json'), 'utf8'));
});

test.each([
  [['--units', 'add=1'], 2, "'add' is not one of mul, alu"],
  [['--units', 'mul=two'], 2, 'needs a whole number'],
  [['--latency', 'mul=0'], 2, 'from 1 to 256'],
  [['--method', 'best'], 2, 'default, list, force'],
  [['--units', 'mul=0'], 1, "g.dot:2:20: error: node 'a' runs on mul"],
])('refuses %j', (flags, code, message) => {
  const { status, stderr, out } = schedule(GRAPH, ...flags);
  expect(stderr).toContain(message);
  expect([status, existsSync(out)]).toEqual([code, false]);
});

test("the DOT parser's package is not in the bundle that every command reads", () => {
  const holdsParser = (name) => readFileSync(join(ROOT, 'dist/cli', name), 'utf8').includes('LRParser.deserialize');
  expect([holdsParser('main.cjs'), holdsParser('dot.cjs')]).toEqual([false, true]);
});
