// Takes modules with legal names and gives one file of VHDL-2008. Every signal has an initial value, so that nothing
// is ever 'U', not even in the first delta cycles.
import { present } from '../../base/diagnostics.ts';
import { ref } from '../build.ts';
import {
  CLOCK,
  type Expression,
  type Item,
  type Memory,
  type Module,
  type Port,
  type Signal,
  type Statement,
} from '../design.ts';
import { type If, ifChain } from '../print/chains.ts';
import { Helpers, isPlain } from '../print/helpers.ts';
import { columns, indent, Layout, oneLineOrMany, paragraphs, separated } from '../print/layout.ts';
import { printItems } from '../print/lower.ts';
import { driverKinds, type Instance } from '../walk.ts';
import { type BitsType, LIBRARIES, WIDEST_INTEGER } from './language.ts';
import { VHDL_NAMES } from './names.ts';
import {
  type Context,
  conditionText,
  countText,
  expressionText,
  literalText,
  typeOfName,
  valuePieces,
  wholeLiteralText,
} from './print-expression.ts';

const layout = new Layout('--');
const LIMITS = { widestAmount: WIDEST_INTEGER, widestDivision: Number.POSITIVE_INFINITY, readsOutside: false };

/** GHDL builds a signal's aggregate on its stack, so a RAM of more bits than this takes its words from a constant. */
const MOST_BITS_IN_PLACE = 2 ** 18;

/** `library` holds every module of the design, by name. */
export function printVhdl(modules: Module[], library: Map<string, Module>): string {
  return layout.text(paragraphs(modules.map((module) => moduleLines(module, library))));
}

const typeOf = ({ scalar }: Signal): BitsType => (scalar ? 'std_logic' : 'std_logic_vector');
const vectorText = (width: number): string => `std_logic_vector(${width - 1} downto 0)`;
const subtypeText = (signal: Signal): string => (signal.scalar ? 'std_logic' : vectorText(signal.width));
const initialText = (signal: Signal): string =>
  `:= ${wholeLiteralText(signal.initial ?? 0n, signal.width, typeOf(signal))}`;

function moduleLines(module: Module, library: Map<string, Module>): string[] {
  const helpers = new Helpers(module, VHDL_NAMES);
  const constants = module.constants.map((each) => ({ ...each, scalar: each.width === 1, initial: each.value }));
  const scalars = [...module.ports, ...module.signals, ...constants].filter(({ scalar }) => scalar);
  const context = { helpers, scalars: new Set(scalars.map(({ name }) => name)) };
  const printItem = (item: Item): string[] => itemLines(item, context, library);
  const items = printItems(module, { ...LIMITS, helpers, printItem });
  const drivers = driverKinds(module);
  const declare = (word: string, objects: Signal[]): string[] =>
    layout.listed(objects, columns(objects.map((o) => [word, o.name, `: ${subtypeText(o)}`, `${initialText(o)};`])));
  const declarations = paragraphs([
    declare('constant', constants),
    declare('signal', [...module.signals, ...helpers.signals.values()]),
    ...module.memories.map((memory) => memoryLines(memory, drivers.has(memory.name), helpers)),
  ]);
  return paragraphs([
    LIBRARIES,
    layout.above(module.comment, [`entity ${module.name} is`, ...indent(portLines(module.ports)), 'end entity;']),
    [
      `architecture rtl of ${module.name} is`,
      ...indent(declarations),
      'begin',
      ...indent(items.lines),
      'end architecture;',
    ],
  ]);
}

function portLines(ports: Port[]): string[] {
  if (ports.length === 0) return [];
  const rows = ports.map((port) => [
    port.name,
    `: ${port.direction}`,
    subtypeText(port),
    port.direction === 'out' ? initialText(port) : '',
  ]);
  return ['port (', ...indent(layout.listed(ports, separated(columns(rows), ';'))), ');'];
}

function memoryLines(memory: Memory, isWritten: boolean, helpers: Helpers): string[] {
  const { name, width, depth, initial, wordComments = [] } = memory;
  const type = helpers.freshName(`${name}_type`);
  const rows = initial.map((word, address) => [`${address}`, `=> ${literalText(word, width, 'std_logic_vector')}`]);
  const words = columns(rows);
  if (initial.length < depth) words.push("others => (others => '0')");
  const comments = wordComments.slice(0, initial.length).map((comment) => ({ comment }));
  const holder = isWritten && width * depth > MOST_BITS_IN_PLACE ? helpers.freshName(`${name}_initial`) : undefined;
  const opening = `${isWritten && !holder ? 'signal' : 'constant'} ${holder ?? name} : ${type} := (`;
  return layout.above(memory.comment, [
    `type ${type} is array (0 to ${depth - 1}) of ${vectorText(width)};`,
    ...(initial.length === 0
      ? [`${opening}${words[0]});`]
      : [opening, ...indent(layout.listed(comments, separated(words, ','))), ');']),
    ...(holder ? [`signal ${name} : ${type} := ${holder};`] : []),
  ]);
}

function itemLines(item: Item, context: Context, library: Map<string, Module>): string[] {
  if (item.kind === 'assign') return bodyLines([item], context);
  if (item.kind === 'instance') {
    return layout.above(item.comment, instanceLines(item, present(library.get(item.module), item.module), context));
  }
  let [sensitivity, body] = ['all', bodyLines(item.body, context)];
  if (item.kind === 'clocked') {
    sensitivity = expressionText(ref({ name: CLOCK, width: 1 }), 'std_logic', context);
    body = [`if rising_edge(${sensitivity}) then`, ...indent(body), 'end if;'];
  }
  return layout.above(item.comment, [`process (${sensitivity})`, 'begin', ...indent(body), 'end process;']);
}

function instanceLines(instance: Instance, child: Module, context: Context): string[] {
  const inputs = new Map(instance.inputs.map(({ port, to }) => [port, to]));
  const outputs = new Map(instance.outputs.map(({ port, to }) => [port, to]));
  const rows = child.ports.map((port) => {
    const [input, output] = [inputs.get(port.name), outputs.get(port.name)];
    if (input) return association(port, context.helpers.plain(input, `${instance.name}_${port.name}`), context);
    // GHDL forgets the initial value of a port that is left open, so a spare signal takes it.
    const name = output ?? context.helpers.declare(`unused_${instance.name}_${port.name}`, port).name;
    return association(port, ref({ name, width: port.width }), context);
  });
  const opening = `${instance.name} : entity work.${instance.module}`;
  if (rows.length === 0) return [`${opening};`];
  return [opening, ...indent(['port map (', ...indent(separated(columns(rows), ',')), ');'])];
}

/** A bit meets a one-bit vector by an index, not through a signal, which would delay a clock by a delta cycle. */
function association(port: Port, actual: Expression, context: Context): string[] {
  const byBit = !port.scalar && actual.kind === 'name' && typeOfName(actual.name, context) === 'std_logic';
  const text = expressionText(actual, byBit ? 'std_logic' : typeOf(port), context);
  return [byBit ? `${port.name}(0)` : port.name, `=> ${text}`];
}

function bodyLines(body: Statement[], context: Context): string[] {
  return body.flatMap((statement) => {
    if (statement.kind === 'if') return ifLines(statement, context);
    if (statement.kind === 'case') return layout.above(statement.comment, caseLines(statement, context));
    const [target, type]: [string, BitsType] =
      statement.kind === 'assign'
        ? [statement.target, typeOfName(statement.target, context)]
        : [`${statement.memory}(${countText(statement.address, context)})`, 'std_logic_vector'];
    const [first, ...rest] = valuePieces(statement.value, type, context);
    return layout.beside(statement.comment, oneLineOrMany([`${target} <= ${first}`, ...rest], ';'));
  });
}

const branchLines = (body: Statement[], context: Context): string[] =>
  body.length === 0 ? ['null;'] : bodyLines(body, context);

function ifLines(first: If, context: Context): string[] {
  const { branches, otherwise } = ifChain(first);
  const lines = branches.flatMap(({ condition, ifTrue, comment }, i) => {
    const head = `if ${conditionText(condition, context)} then`;
    const heading = i === 0 ? layout.above(comment, [head]) : layout.beside(comment, [`els${head}`]);
    return [...heading, ...indent(branchLines(ifTrue, context))];
  });
  return [...lines, ...(otherwise.length > 0 ? ['else', ...indent(bodyLines(otherwise, context))] : []), 'end if;'];
}

function caseLines({ subject, arms, otherwise }: Extract<Statement, { kind: 'case' }>, context: Context): string[] {
  const type = subject.width === 1 ? 'std_logic' : 'std_logic_vector';
  const named = isPlain(subject) && subject.kind !== 'constant' ? subject : context.helpers.named(subject, 'selector');
  const arm = (label: string, body: Statement[], comment?: string): string[] => {
    const lines = branchLines(body, context);
    const isBrief = lines.length === 1 && lines[0].length <= 70;
    return layout.beside(comment, isBrief ? [`when ${label} => ${lines[0]}`] : [`when ${label} =>`, ...indent(lines)]);
  };
  return [
    `case ${expressionText(named, type, context)} is`,
    ...indent(arms.flatMap(({ match, body, comment }) => arm(expressionText(match, type, context), body, comment))),
    ...indent(arm('others', otherwise)),
    'end case;',
  ];
}
