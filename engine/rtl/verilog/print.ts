// Takes modules with legal names and gives one file of Verilog-2005.
import { present } from '../../base/diagnostics.ts';
import { CLOCK, type Expression, type Item, type Memory, type Module, type Signal, type Statement } from '../design.ts';
import { type If, ifChain } from '../print/chains.ts';
import { Helpers } from '../print/helpers.ts';
import { columns, indent, Layout, oneLineOrMany, paragraphs, separated } from '../print/layout.ts';
import { printItems } from '../print/lower.ts';
import { driverKinds, type Instance } from '../walk.ts';
import { instanceName, VERILOG_NAMES } from './names.ts';
import { countText, expressionText, literalText, valuePieces } from './print-expression.ts';

const layout = new Layout('//');

const LIMITS = {
  // Verilator cannot shift by a wider amount that turns out to be constant.
  widestAmount: 32,
  // On a wider division Icarus can hang in a process, and elsewhere gives 0 for a large number divided by 1.
  widestDivision: 64,
  // An `always @*` that read a memory would wait on every word of it.
  readsOutside: true,
};

/** The time that Yosys takes over an initial block grows with the square of its words, so a deep memory has several. */
const INITIAL_BLOCKS = { words: 256, most: 512 };

interface Context {
  helpers: Helpers;
  arrow: '=' | '<=';
}

/** `library` holds every module of the design, by name. */
export function printVerilog(modules: Module[], library: Map<string, Module>): string {
  return layout.text(paragraphs(modules.map((module) => moduleLines(module, library))));
}

const range = (width: number): string => (width === 1 ? '' : `[${width - 1}:0]`);

function moduleLines(module: Module, library: Map<string, Module>): string[] {
  const helpers = new Helpers(module, VERILOG_NAMES);
  const printItem = (item: Item): string[] => itemLines(item, helpers, library);
  const items = printItems(module, { ...LIMITS, helpers, printItem });
  const drivers = driverKinds({ ...module, items: items.folded });
  const declaration = ({ name, width, initial = 0n }: Signal): string[] => {
    const driver = drivers.get(name);
    if (driver === 'clocked') return ['reg', range(width), `${name} = ${literalText(initial, width)}`];
    return [driver === 'combinational' ? 'reg' : 'wire', range(width), name];
  };
  const ports = columns(module.ports.map((port) => [`${port.direction}put`, ...declaration(port)]));
  const constants = module.constants.map(({ name, width, value }) => [
    'localparam',
    `[${width - 1}:0]`,
    name,
    `= ${literalText(value, width)};`,
  ]);
  const signals = [...module.signals, ...helpers.signals.values()];
  const body = paragraphs([
    layout.listed(module.constants, columns(constants)),
    layout.listed(
      signals,
      columns(signals.map(declaration)).map((line) => `${line};`),
    ),
    ...module.memories.map((memory) => memoryLines(memory, helpers)),
    items.lines,
  ]);
  const header =
    ports.length === 0
      ? [`module ${module.name};`]
      : [`module ${module.name} (`, ...indent(layout.listed(module.ports, separated(ports, ','))), ');'];
  return layout.above(module.comment, [...header, ...indent(body), 'endmodule']);
}

function memoryLines(memory: Memory, helpers: Helpers): string[] {
  const { name, width, depth, comment } = memory;
  const step = Math.max(INITIAL_BLOCKS.words, Math.ceil(depth / INITIAL_BLOCKS.most));
  const blocks = Array.from({ length: Math.ceil(depth / step) }, (_, index) =>
    initialLines(memory, index * step, Math.min(depth, (index + 1) * step), helpers),
  );
  return [...layout.beside(comment, [`reg [${width - 1}:0] ${name} [0:${depth - 1}];`]), ...blocks.flat()];
}

function initialLines(
  { name, width, initial, wordComments = [] }: Memory,
  from: number,
  to: number,
  helpers: Helpers,
): string[] {
  const given = initial.slice(from, to);
  const words = layout.listed(
    wordComments.slice(from, to).map((text) => ({ comment: text })),
    columns(given.map((word, offset) => [`${name}[${from + offset}]`, `= ${literalText(word, width)};`])),
  );
  const lines: string[] = [];
  if (from + given.length < to) {
    const i = helpers.freshName('i');
    lines.push(`integer ${i};`);
    words.push(
      `for (${i} = ${from + given.length}; ${i} < ${to}; ${i} = ${i} + 1) ${name}[${i}] = ${literalText(0n, width)};`,
    );
  }
  return [...lines, 'initial begin', ...indent(words), 'end'];
}

function itemLines(item: Item, helpers: Helpers, library: Map<string, Module>): string[] {
  const context: Context = { helpers, arrow: item.kind === 'clocked' ? '<=' : '=' };
  if (item.kind === 'assign') {
    return layout.beside(item.comment, assignment(`assign ${item.target} =`, item.value, context));
  }
  if (item.kind === 'instance') {
    return layout.above(item.comment, instanceLines(item, present(library.get(item.module), item.module), context));
  }
  const clocked = item.kind === 'clocked';
  const body = bodyLines(item.body, context);
  return layout.above(item.comment, [`always ${clocked ? `@(posedge ${CLOCK})` : '@*'} begin`, ...indent(body), 'end']);
}

function instanceLines(instance: Instance, child: Module, { helpers }: Context): string[] {
  const actuals = new Map(instance.outputs.map(({ port, to }) => [port, to]));
  for (const { port, to } of instance.inputs) {
    const text = expressionText(to, helpers);
    // Yosys stops at a connection that is cast from a signed value.
    const isCast = text.startsWith('$unsigned');
    actuals.set(port, isCast ? expressionText(helpers.named(to, `${instance.name}_${port}`), helpers) : text);
  }
  const connections = separated(
    child.ports.map(({ name }) => `.${name}(${actuals.get(name) ?? ''})`),
    ',',
  );
  const opening = `${instance.module} ${instanceName(instance.name)} (`;
  const line = `${opening}${connections.join(' ')});`;
  return line.length <= 100 ? [line] : [opening, ...indent(connections), ');'];
}

function assignment(left: string, value: Expression, context: Context): string[] {
  const pieces = valuePieces(value, context.helpers);
  return pieces.length === 1 ? [`${left} ${pieces[0]};`] : oneLineOrMany([left, ...pieces], ';');
}

function bodyLines(body: Statement[], context: Context): string[] {
  return body.flatMap((statement) => {
    if (statement.kind === 'if') return ifLines(statement, context);
    if (statement.kind === 'case') return layout.above(statement.comment, caseLines(statement, context));
    const target =
      statement.kind === 'assign'
        ? statement.target
        : `${statement.memory}[${countText(statement.address, context.helpers)}]`;
    return layout.beside(statement.comment, assignment(`${target} ${context.arrow}`, statement.value, context));
  });
}

/** One assignment needs no `begin` and `end`, and can follow its condition on the line. */
const isBrief = (body: Statement[], lines: string[]): boolean =>
  body.length === 1 && lines.length === 1 && lines[0].length <= 70 && ['assign', 'write'].includes(body[0].kind);

function ifLines(first: If, context: Context): string[] {
  const { branches, otherwise } = ifChain(first);
  const parts = branches.map(({ condition, ifTrue, comment }, i) => ({
    head: `${i === 0 ? '' : 'else '}if (${expressionText(condition, context.helpers)})`,
    body: ifTrue,
    comment: i === 0 ? undefined : comment,
  }));
  if (otherwise.length > 0) parts.push({ head: 'else', body: otherwise, comment: undefined });
  const bodies = parts.map(({ body }) => bodyLines(body, context));
  const brief = parts.every(({ head, body }, i) => isBrief(body, bodies[i]) && head.length + bodies[i][0].length < 95);
  const lines = parts.flatMap(({ head, comment }, i) =>
    brief
      ? layout.beside(comment, [`${head} ${bodies[i][0]}`])
      : layout.beside(comment, [`${i === 0 ? '' : 'end '}${head} begin`, ...indent(bodies[i])]),
  );
  return layout.above(first.comment, brief ? lines : [...lines, 'end']);
}

function caseLines(statement: Extract<Statement, { kind: 'case' }>, context: Context): string[] {
  const arm = (label: string, body: Statement[], comment?: string): string[] => {
    const lines = bodyLines(body, context);
    if (lines.length === 0) return layout.beside(comment, [`${label}: ;`]);
    if (isBrief(body, lines)) return layout.beside(comment, [`${label}: ${lines[0]}`]);
    return layout.beside(comment, [`${label}: begin`, ...indent(lines), 'end']);
  };
  return [
    `case (${expressionText(statement.subject, context.helpers)})`,
    ...indent(
      statement.arms.flatMap(({ match, body, comment }) => arm(expressionText(match, context.helpers), body, comment)),
    ),
    ...indent(arm('default', statement.otherwise)),
    'endcase',
  ];
}
