// Writes a test bench in Verilog-2005. Only `$fatal` is newer: the older standard has no way to set an exit status.

import { CLOCK, RESET } from '../../rtl/design.ts';
import { indent } from '../../rtl/print/layout.ts';
import { RESET_CYCLES } from '../ports.ts';
import { type BenchPort, type BenchRam, linesOf, NOTHING_TO_RUN, type Outline, withList } from './outline.ts';

const declared = ({ width }: BenchPort, name: string): string => (width === 1 ? name : `[${width - 1}:0] ${name}`);
const literal = ({ width }: BenchPort, value: bigint): string => `${width}'d${value}`;

function task(name: string, parameters: string[], body: string[]): string[] {
  const block = body.length === 1 ? body : ['begin', ...indent(body), 'end'];
  return [`task ${withList(name, parameters)};`, ...indent(block), 'endtask', ''];
}

function failIf(condition: string, message: string, ...values: string[]): string[] {
  const display = `$display(${[`"FAIL in run %0d: ${message}"`, 'run', ...values].join(', ')});`;
  return [`if (${condition}) begin`, ...indent([display, '$fatal(1);']), 'end'];
}

export function verilogBench(outline: Outline): string {
  const { name, top, ports, rams, applied, checked, handshake, runCount } = outline;
  const connections = [`.${CLOCK}(clock)`, `.${RESET}(resetting)`, ...ports.map((p) => `.${p.name}(${p.signal})`)];
  const verdict =
    runCount > 0 ? ['$display("PASS: %0d runs", run);', '$finish;'] : [`$display("${NOTHING_TO_RUN}");`, '$fatal(1);'];
  const body = [
    'reg clock = 0;',
    'reg resetting = 1;',
    ...ports.map((p) =>
      p.direction === 'in' ? `reg ${declared(p, p.signal)} = 0;` : `wire ${declared(p, p.signal)};`,
    ),
    'integer run = 0;',
    ...(handshake ? ['integer cycles;', 'reg seen_low;'] : []),
    ...(rams.length > 0 ? ['integer word;', 'reg calling = 0;'] : []),
    ...rams.flatMap(ramStorage),
    '',
    `${top} dut (`,
    ...indent(connections.join(',\n').split('\n')),
    ');',
    '',
    '// A cycle is: set the inputs, settle, look at the outputs, tick.',
    ...task('settle', [], ['#4;']),
    ...rams.flatMap(ramTasks),
    ...task(
      'tick',
      [],
      [
        ...rams.map(({ stem }) => `${stem}_access;`),
        '#1 clock = 1;',
        '#5 clock = 0;',
        ...rams.flatMap(({ stem, rdata }) =>
          rdata ? [`${rdata.signal} = ${stem}_valid ? ${stem}_read : ~${stem}_read;`] : [],
        ),
      ],
    ),
    ...task('reset', [], [`repeat (${RESET_CYCLES}) begin settle; tick; end`, 'resetting = 0;']),
    ...task('begin_run', [], ['run = run + 1;']),
    ...task(
      'apply',
      applied.map((port) => `input ${declared(port, port.handle)}`),
      applied.map((port) => `${port.signal} = ${port.handle};`),
    ),
    ...(handshake ? callTasks(handshake, rams.length > 0) : waitTasks()),
    ...checked.flatMap(checkTask),
    'initial begin',
    ...indent([...linesOf(outline, literal), ...verdict]),
    'end',
    ...rams.flatMap(ramTables),
  ];
  return [...outline.comment.map((line) => `// ${line}`), `module ${name};`, ...indent(body), 'endmodule', ''].join(
    '\n',
  );
}

function checkTask(port: BenchPort): string[] {
  const { name, signal, handle } = port;
  const check = failIf(`${signal} !== wanted`, `${name} is %0d, but the behaviour gives %0d`, signal, 'wanted');
  return task(handle, [`input ${declared(port, 'wanted')}`], check);
}

function ramStorage({ stem, width, depth, batch, tables }: BenchRam): string[] {
  return [
    `reg [${width - 1}:0] ${stem}_words [0:${depth - 1}];`,
    `reg [${width - 1}:0] ${stem}_read = 0;`,
    `reg ${stem}_valid = 0;`,
    // As a variable, so that Verilator does not unroll the loops of every run.
    `integer ${stem}_depth = ${depth};`,
    ...Object.entries(tables).map(
      ([side, { length }]) => `reg [${batch * width - 1}:0] ${stem}_${side} [0:${length - 1}];`,
    ),
  ];
}

function ramTables({ stem, width, batch, tables }: BenchRam): string[] {
  const lines = Object.entries(tables).flatMap(([side, table]) =>
    table.map((bits, at) => `${stem}_${side}[${at}] = ${batch * width}'h${bits.toString(16)};`),
  );
  return ['', 'initial begin', ...indent(lines), 'end'];
}

function ramTasks({ name, stem, width, depth, batch, batches, address, enable, store }: BenchRam): string[] {
  const each = `for (word = 0; word < ${stem}_depth; word = word + 1)`;
  const wordOf = (side: string): string =>
    `${stem}_${side}[(run - 1) * ${batches} + word / ${batch}][word % ${batch} * ${width} +: ${width}]`;
  const [actual, wanted] = [`${stem}_words[word]`, wordOf(store ? 'wanted' : 'given')];
  const compare = failIf(
    `${actual} !== ${wanted}`,
    `${name}[%0d] is %0d, but the behaviour gives %0d`,
    'word',
    actual,
    wanted,
  );
  const addressed = `${stem}_words[${address.signal}]`;
  const access = [
    ...failIf('!calling', `${enable.name} is not low outside a call`),
    ...(depth < 2 ** address.width
      ? failIf(
          `${address.signal} >= ${literal(address, BigInt(depth))}`,
          `${address.name} is %0d, but ${name} has ${depth} words`,
          address.signal,
        )
      : []),
    `${stem}_valid = ${store ? `!${store.write.signal}` : '1'};`,
    `if (${stem}_valid) ${stem}_read = ${addressed};`,
    ...(store ? [`else ${addressed} = ${store.wdata.signal};`] : []),
  ];
  return [
    `// The caller's RAM ${name}. It shows a word only in the cycle after its read.`,
    ...task(`${stem}_fill`, [], [`${each} ${actual} = ${wordOf('given')};`]),
    ...task(`${stem}_compare`, [], [each, ...indent(compare)]),
    ...task(
      `${stem}_access`,
      [],
      [`${stem}_valid = 0;`, `if (!resetting && ${enable.signal} !== 1'b0) begin`, ...indent(access), 'end'],
    ),
  ];
}

function callTasks({ start, done, strict, timeout }: NonNullable<Outline['handshake']>, hasRams: boolean): string[] {
  const mustBeLow = (when: string, guard = ''): string[] =>
    strict ? failIf(`${guard}${done.signal} !== 1'b0`, `done is not low in ${when}`) : [];
  const waiting = [
    ...failIf(`cycles == ${timeout}`, `no done within ${timeout} cycles`),
    `if (${done.signal} === 1'b0) seen_low = 1;`,
    'tick;',
    `${start.signal} = 0;`,
    'cycles = cycles + 1;',
    'settle;',
  ];
  const call = [
    `${start.signal} = 1;`,
    'cycles = 1;',
    'seen_low = 0;',
    'settle;',
    ...mustBeLow('the start cycle'),
    `while (!(seen_low && ${done.signal} === 1'b1)) begin`,
    ...indent(waiting),
    'end',
  ];
  const idle = ['settle;', ...mustBeLow('the cycle after a call', 'run > 0 && '), 'tick;'];
  return [
    '// Raises start for one cycle, and returns in the cycle in which done has risen.',
    ...task('call', [], hasRams ? ['calling = 1;', ...call, 'calling = 0;'] : call),
    ...task('idle', [], idle),
  ];
}

function waitTasks(): string[] {
  return [
    '// Returns in the last of the cycles.',
    ...task('run_for', ['input integer count'], ['repeat (count - 1) begin settle; tick; end', 'settle;']),
  ];
}
