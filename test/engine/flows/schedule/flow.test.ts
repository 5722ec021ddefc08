import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { formatDiagnostic } from '../../../../engine/base/diagnostics.ts';
import { scheduleFlow } from '../../../../engine/flows/schedule/index.ts';
import { dotOf, randomOperations } from '../../../support/random-graph.ts';

const DOT_PRODUCT = 'digraph { p [label=MUL]; q [label=" Div "]; s [label=add]; {p q} -> s }';

const run = (text, options = {}, context = {}) =>
  scheduleFlow.run({ sources: [{ path: 'in/g.dot', text }] }, scheduleFlow.options.parse(options), context);
const fileOf = ({ files }, path) => files.find((file) => file.path === path).text;

test('reports the starts, the units and the proof', async () => {
  const result = await run(DOT_PRODUCT, { units: { mul: 1 }, latency: { mul: 2 } });
  expect(JSON.parse(fileOf(result, 'report.json'))).toEqual({
    flow: 'schedule',
    graph: 'g',
    method: 'default',
    latency: 5,
    optimal: true,
    lowerBound: 5,
    methods: { list: 5, force: 5, default: 5 },
    classes: {
      mul: { nodes: 2, units: 1, used: 1, latency: 2 },
      alu: { nodes: 1, units: null, used: 1, latency: 1 },
    },
    start: { p: 0, q: 2, s: 4 },
    unit: { p: 'mul0', q: 'mul0', s: 'alu0' },
  });
  expect(result.diagnostics).toEqual([]);
});

test('without options, units are unlimited and take one cycle', async () => {
  expect((await run(DOT_PRODUCT)).report.start).toEqual({ p: 0, q: 0, s: 1 });
});

test('a schedule that can be beaten is not called optimal', async () => {
  const options = { units: { mul: 2, alu: 2 }, latency: { mul: 2 } };
  let beaten = 0;
  for (let seed = 0; seed < 20; seed++) {
    const text = dotOf(randomOperations(seed, 40, 12));
    const [list, best] = [await run(text, { ...options, method: 'list' }), await run(text, options)];
    if (best.report.latency === list.report.latency) continue;
    beaten++;
    expect(list.report.optimal).toBe(false);
    expect(list.summary[0]).toContain('not proved optimal');
  }
  expect(beaten).toBeGreaterThan(0);
});

test('no units of a class is an error only where a node needs one', async () => {
  await expect(run(DOT_PRODUCT, { units: { alu: 0 } })).rejects.toThrow("g.dot:1:45: error: node 's' runs on alu");
  expect((await run('digraph { a [label=add] }', { units: { mul: 0 } })).report.latency).toBe(1);
});

test('warns of nodes that may not have been meant for an alu', async () => {
  const { diagnostics, report } = await run('digraph { a; b; mul; c [label="*"]; d [label=fmul] }');
  expect(report.classes.mul.nodes).toBe(1);
  expect(diagnostics.map(formatDiagnostic)).toEqual([
    expect.stringContaining("1:11: warning: node 'a' has no label, so it runs on an alu, like 1 other node"),
    expect.stringContaining(`1:22: warning: node 'c' is labelled "*", so it runs on an alu, like 1 other node`),
  ]);
});

test('odd names survive in the report, the table and the chart', async () => {
  const result = await run('digraph { node [label=add]; "__proto__" -> "<a>, \\"b\\"" }');
  expect(Object.keys(JSON.parse(fileOf(result, 'report.json')).start)).toEqual(['__proto__', '<a>, "b"']);
  expect(parse(fileOf(result, 'schedule.csv'))).toEqual([
    ['node', 'label', 'unit', 'start', 'cycles'],
    ['__proto__', 'add', 'alu0', '0', '1'],
    ['<a>, "b"', 'add', 'alu0', '1', '1'],
  ]);
  expect(fileOf(result, 'schedule.svg')).toContain('>&#60;a&#62;, &#34;b&#34;</text>');
});

test('a name that begins like a formula is text in the table', async () => {
  const result = await run('digraph { "=1+1" [label="+"]; "@a;=b" [label=add]; "=1+1" -> "@a;=b" }');
  expect(fileOf(result, 'schedule.csv').split('\n').slice(1)).toEqual([
    `'=1+1,'+,alu0,0,1`,
    `"'@a;=b",add,alu0,1,1`,
    '',
  ]);
});

test('can be cancelled', async () => {
  const context = { signal: AbortSignal.abort(new Error('cancelled')) };
  await expect(run(DOT_PRODUCT, {}, context)).rejects.toThrow('cancelled');
});
