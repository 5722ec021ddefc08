import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../engine/base/diagnostics.ts';
import { datapathFlow } from '../../../../engine/flows/datapath/index.ts';
import { readDatapath } from '../../../../engine/front/dp/index.ts';
import { pinText } from '../../../../engine/front/dp/parts.ts';
import { wireText } from '../../../../engine/front/dp/text.ts';
import { valueAt } from '../../../../engine/verify/changes.ts';
import { runIcarus, testWith } from '../../../support/tools.ts';
import { c, datapath, entity, example, synthesize } from './synthesis.ts';

async function build(source, drawn, options = {}) {
  const result = await synthesize(source, drawn, options);
  const vectors = options.vectors && { path: 'vectors.csv', text: options.vectors };
  const stored = JSON.parse(JSON.stringify(result));
  const trace = (...runs) => datapathFlow.trace(stored, { sources: [source], datapath: drawn, vectors }, { runs });
  return { ...result, drawn, trace };
}

const buildExample = (folder, source, name, options = {}) =>
  build(example(`${folder}/${source}`), example(`${folder}/${name}`), {
    vectors: example(`${folder}/vectors.csv`).text,
    ...options,
  });

const gcd = (options) => buildExample('gcd', 'gcd.c', 'subtractor.dp', options);

const signalOf = ({ signals }, group, name) => signals.find((each) => each.group === group && each.name === name);
const numberAt = ({ changes }, cycle) => BigInt(`0x${valueAt(changes, cycle)}`);

/** Each cycle has its row's controls, and each wire in use carries its source to the pin or the register beyond it. */
function expectConsistent({ textOf, drawn }, trace) {
  const { states } = JSON.parse(textOf('transfers.json'));
  const { parts, wires } = readDatapath(drawn).datapath;
  let carried = 0;
  for (const [cycle, { state, row }] of trace.steps.entries()) {
    const { controls, transfers } = states.find(({ name }) => name === state).rows[row];
    for (const [name, bits] of Object.entries(controls)) {
      const signal = signalOf(trace, 'control', name);
      if (signal && !bits.includes('-')) expect(numberAt(signal, cycle)).toBe(BigInt(`0b${bits}`));
    }
    const used = transfers.flatMap((transfer) => transfer.wires);
    for (const { source, sink } of wires.filter((wire) => wire.source.length === 1 && used.includes(wireText(wire)))) {
      const [{ pin, low, width, value }] = source;
      const sent = value ?? BigInt.asUintN(width, numberAt(signalOf(trace, 'pin', pinText(pin)), cycle) >> BigInt(low));
      const { kind, name } = parts.find((part) => part.name === sink.part);
      const beyond = { mux: [`${name}.y`, cycle], bus: [name, cycle], reg: [`${name}.q`, cycle + 1] }[kind];
      if (!beyond || beyond[1] === trace.cycles) continue;
      expect(numberAt(signalOf(trace, 'pin', beyond[0]), beyond[1])).toBe(sent);
      carried++;
    }
  }
  expect(carried).toBeGreaterThan(0);
}

for (const { folder, source, datapaths } of JSON.parse(example('examples.json').text)) {
  test(`the ${folder} example has one trace in both languages and with both controllers`, async () => {
    for (const name of datapaths) {
      const traces = [];
      for (const hdl of ['verilog', 'vhdl']) {
        for (const control of ['hardwired', 'microcode']) {
          const built = await buildExample(folder, source, name, { hdl, control });
          const { samples } = built.trace();
          const trace = built.trace(...samples);
          expect(trace.runs.map(({ verdict }) => verdict)).toEqual(samples.map(() => 'agrees'));
          expect(trace.runs.map(({ outputs }) => outputs)).toEqual(trace.runs.map(({ expected }) => expected));
          expect(Math.max(...trace.runs.map(({ first, last }) => last - first + 1))).toBe(built.cycles.max);
          if (traces.length === 0) expectConsistent(built, trace);
          traces.push(JSON.stringify(trace));
        }
      }
      expect(new Set(traces).size).toBe(1);
    }
  }, 60_000);
}

testWith(['iverilog'], 'every signal and every word of memory is what Icarus shows', async () => {
  const built = await buildExample('ram', 'median.c', 'three_bus.dp');
  const trace = built.trace(...built.trace().samples.slice(0, 2));
  const top = built.report.top;
  const inputs = [{ name: 'start', width: 1 }, ...trace.inputs];
  const kinds = new Map(readDatapath(built.drawn).datapath.parts.map(({ name, kind }) => [name, kind]));
  const legal = (name) => built.report.renamed.find(({ from }) => from === name)?.to ?? name;
  const pathOf = ({ group, name }) => {
    const [, part, rest] = /^(\w+)(.*)$/.exec(name);
    if (!['pin', 'storage'].includes(group) || kinds.get(part) === 'in') return `it.${legal(name)}`;
    if (kinds.get(part) === 'field') return `it.${name}_value`;
    if (rest.startsWith('[')) return `it.datapath.${legal(part)}.words${rest}`;
    return `it.datapath.${part}_${rest.slice(1) || (group === 'storage' ? 'q' : 'y')}`;
  };
  const cycles = trace.steps.map((_, cycle) => {
    const set = inputs.map(({ name }) => `${name} = 'h${valueAt(signalOf(trace, 'port', name).changes, cycle)};`);
    return `${set.join(' ')} cycle;`;
  });
  const bench = `module bench; reg clk = 0, rst = 1;
    ${inputs.map(({ name, width }) => `reg [${width - 1}:0] ${name} = 0;`).join(' ')}
    ${top} it(.clk(clk), .rst(rst), ${inputs.map(({ name }) => `.${name}(${name})`)});
    task cycle; begin
      #1 if (!rst) $display("${trace.signals.map(() => '%0h').join(' ')}", ${trace.signals.map(pathOf)});
      clk = 1; #1 clk = 0;
    end endtask
    initial begin cycle; cycle; cycle; rst = 0; ${cycles.join('\n')} end endmodule`;
  const rtl = built.files.filter(({ path }) => path.startsWith('rtl/'));
  const lines = trace.steps.map((_, cycle) => trace.signals.map(({ changes }) => valueAt(changes, cycle)).join(' '));
  expect(runIcarus([...rtl, { path: 'bench.v', text: bench }], 'bench')).toBe(`${lines.join('\n')}\n`);
  const memories = new Set(trace.signals.flatMap(({ name }) => kinds.get(/^(\w+)\[/.exec(name)?.[1]) ?? []));
  expect(memories).toEqual(new Set(['ram', 'regfile']));
});

describe('a call', () => {
  test('is asked for by an empty request, with small values where there are no vectors', async () => {
    expect((await gcd({ vectors: undefined })).trace()).toMatchObject({
      protocol: 'call',
      cycles: 0,
      inputs: ['a', 'b'].map((name) => ({ name, width: 32, signed: false })),
      samples: [{ a: '6', b: '4' }],
    });
  });

  test('that never ends is cut at the limit, and says why', async () => {
    const trace = (await gcd()).trace({ a: '0x0c', b: ' 0b10010 ' }, { a: '0', b: '5' }, { a: '1', b: '1' });
    expect(trace).toMatchObject({ cycles: 100_000, cutShort: true, notes: [expect.stringContaining('100,000')] });
    expect(trace.runs).toMatchObject([
      { first: 1, verdict: 'agrees', outputs: { ret: '6' } },
      { last: 99_999, verdict: 'unfinished', remark: expect.stringMatching(/still running.*gcd\.c/) },
    ]);
  });

  test.each([
    [{ a: '-1', b: '1' }, 'takes 0 to 4294967295'],
    [{ a: 'x', b: '1' }, '"x" for a is not a whole number'],
    [{ a: '1' }, 'b needs a value'],
    [{ a: '1', b: '1', start: '1' }, '"start" is no input'],
  ])('with %j is refused', async (run, message) => {
    const { trace } = await gcd();
    expect(() => trace(run)).toThrow(InputError);
    expect(() => trace(run)).toThrow(message);
  });

  test('shows a wrong output as differing', async () => {
    const { files, report, drawn } = await gcd();
    const spoiled = files.map(({ path, text }) => ({ path, text: text.replace('ret = x_q', 'ret = ~x_q') }));
    const runs = [0, 1].map(() => ({ a: '4', b: '6' }));
    expect(datapathFlow.trace({ files: spoiled, report }, { datapath: drawn }, { runs }).runs).toMatchObject([
      { verdict: 'differs', outputs: { ret: '4294967293' }, expected: { ret: '2' } },
    ]);
  });

  test('keeps statics, and is not compared once the behaviour was undefined', async () => {
    const source = c('int8_t f(int8_t a) { static int8_t sum; if (a == 9) __builtin_unreachable(); return sum += a; }');
    const drawn = datapath(
      'in a 8; out ret 8; reg r 8; unit u 8 add; unit e 8 eq; const k 8 9; status s; a -> u.a, e.a; k -> e.b; e.c -> s; r.q -> u.b, ret; u.y -> r.d',
    );
    const { runs } = (await build(source, drawn)).trace(...['-3', '1', '9', '1'].map((a) => ({ a })));
    expect(runs.map(({ verdict }) => verdict)).toEqual(['agrees', 'agrees', 'unchecked', 'unchecked']);
    expect(runs.slice(0, 2).map(({ outputs }) => outputs.ret)).toEqual(['-3', '-2']);
    expect(runs[2].remark).toContain('undefined at test.c:2');
  });
});

test.each(['verilog', 'vhdl'])('pins keep their drawn names in %s, and pruned ones are absent', async (hdl) => {
  const text = example('gcd/subtractor.dp')
    .text.replace(/\bx\b/g, 'clk')
    .replace(/(?<!\.)\by\b/g, 'signal')
    .replaceAll('minus', 'wire')
    .replaceAll('flag', 'rst')
    .replaceAll('compare', 'thin_y')
    .replace(
      'a -> into_x.i0',
      'mux thin 32 2\nreg spare 32\na -> thin.i1, spare.d\nspare.q -> thin.i0\nthin.y -> into_x.i0',
    );
  const built = await build(example('gcd/gcd.c'), { path: 'odd.dp', text }, { hdl, vectors: 'a,b\n9,6\n' });
  const trace = built.trace({ a: '12', b: '18' });
  expect(built.report.pruned).toEqual(expect.arrayContaining(['thin', 'spare']));
  expect(trace.signals.filter(({ group }) => group === 'pin').map(({ name }) => name)).toEqual(
    'a b clk.q signal.q into_x.y into_y.y left.y right.y wire.y thin_y.c thin.y'.split(' '),
  );
  expectConsistent(built, trace);
});

test('a process without a handshake goes from wait to wait', async () => {
  const source = entity(
    'go : in std_logic; d : in unsigned(7 downto 0); q : out unsigned(7 downto 0)',
    "variable sum : unsigned(7 downto 0) := (others => '0');",
    "wait until go = '1'; sum := sum + d; q <= sum;",
  );
  const built = await build(
    source,
    datapath('in D 8; out q 8; reg r 8; unit u 8 add; D -> u.a; r.q -> u.b, q; u.y -> r.d'),
  );
  const trace = built.trace({ go: '1', d: '5' }, { go: '0', d: '9' }, { go: '1', d: '2' });
  expect(trace.protocol).toBe('wait');
  expect(trace.runs.map(({ verdict }) => verdict)).toEqual(['agrees', 'agrees', 'agrees']);
  expect(trace.runs[2].outputs).toEqual({ q: '7' });
  expectConsistent(built, trace);
});
