// Takes the text that clang prints for a C file, optimized or not, and gives the module as data.
// It relies on the printer's layout, one statement a line, and knows nothing of what Kumiko can build.
import { present } from '../../../base/diagnostics.ts';
import { parseInstruction } from './parse-instruction.ts';
import { type NamedTypes, TermReader } from './parse-terms.ts';
import type { FunctionDefinition, GlobalDefinition, Linkage, MetadataNode, Module, Parameter } from './syntax.ts';
import { nameOf, type Tokens, textOf } from './tokens.ts';

export function parseModule(text: string): Module {
  const module: Module = { definitions: [], metadata: new Map() };
  const named: NamedTypes = new Map();
  let open: FunctionDefinition | undefined;
  for (const line of statements(text)) {
    if (open && /^ +#dbg_(value|assign)/.test(line)) {
      addTracking(open, line);
      continue;
    }
    const reader = new TermReader(line, named);
    const first = reader.peek();
    if (first === '}') open = undefined;
    else if (open) addToBody(open, reader);
    else if (first[0] === '%') named.set(nameOf(first), line.slice(line.indexOf(' = type ') + ' = type '.length));
    else if (/^!\d/.test(first)) module.metadata.set(Number(first.slice(1)), metadataNode(reader));
    else if (first[0] === '@') module.definitions.push(...globalDefinition(reader));
    else if (reader.accept('define')) {
      open = functionHeader(reader);
      module.definitions.push(open);
    }
  }
  return module;
}

/** Only the cases of a switch and the labels of an `asm goto` go on over several lines. */
const statements = (text: string): string[] => text.split(/\n(?! {4}i\d| {2}\]| {10}to )/);

function linkageOf(words: string[]): Linkage {
  if (words.includes('internal') || words.includes('private')) return 'internal';
  return words.some((word) => /^(weak|linkonce|common|available_externally)/.test(word)) ? 'replaceable' : 'external';
}

function globalDefinition(reader: TermReader): GlobalDefinition[] {
  const name = nameOf(reader.next());
  const words = reader.flags();
  if (words.some((word) => ['external', 'extern_weak', 'alias', 'ifunc'].includes(word))) return [];
  const constant = words.includes('constant');
  const initializer = reader.term();
  const alignment = reader.numberAfter('align');
  return [
    { kind: 'variable', name, linkage: linkageOf(words), constant, initializer, alignment, debug: reader.debug() },
  ];
}

function functionHeader(reader: TermReader): FunctionDefinition {
  const linkage = linkageOf(reader.flags());
  const result = reader.type();
  const name = nameOf(reader.next());
  reader.expect('(');
  const listed = reader.list(')', () => (reader.accept('...') ? undefined : parameter(reader)));
  const parameters = listed.filter((entry) => entry !== undefined);
  const variadic = parameters.length < listed.length;
  const debug = reader.debug();
  return {
    kind: 'function',
    name,
    linkage,
    result,
    parameters,
    variadic,
    blocks: [],
    declared: new Map(),
    valued: new Map(),
    debug,
  };
}

function parameter(reader: TermReader): Parameter {
  const type = reader.type();
  let indirect: Parameter['indirect'];
  while (reader.peek()[0] !== '%') {
    const role = reader.peek();
    reader.skipAttribute();
    if (role !== 'byval' && role !== 'sret') continue;
    reader.expect('(');
    indirect = { role, type: reader.type() };
    reader.expect(')');
  }
  return { name: nameOf(reader.next()), type, indirect };
}

function addToBody(definition: FunctionDefinition, reader: TermReader): void {
  const { blocks, parameters } = definition;
  const first = reader.peek();
  if (first === '') return;
  if (reader.peek(1) === ':') {
    blocks.push({ label: first[0] === '"' ? textOf(first) : first, instructions: [] });
  } else if (reader.accept('#dbg_declare')) {
    addDeclaration(definition, reader);
  } else if (first[0] !== '#') {
    // An entry block without a label takes the number after those of the parameters.
    const label = (): string => String(parameters.filter(({ name }) => /^\d+$/.test(name)).length);
    if (blocks.length === 0) blocks.push({ label: label(), instructions: [] });
    present(blocks.at(-1), 'a block').instructions.push(parseInstruction(reader));
  }
}

function addDeclaration({ declared }: FunctionDefinition, reader: TermReader): void {
  reader.expect('(');
  const pointer = reader.term();
  reader.expect(',');
  const [variable, , debug] = reader.list(')', () => metadataValue(reader));
  if (pointer.kind === 'local') declared.set(pointer.name, { variable: Number(variable), debug: Number(debug) });
}

const LOCAL = '(%"[^"]*"|%[-\\w.$]+)';
const VALUE_RECORD = new RegExp(`^ +#dbg_value\\(\\w+ ${LOCAL}, !(\\d+), !DIExpression\\((DW_OP_deref)?\\), !(\\d+)`);
const ASSIGN_RECORD = new RegExp(
  `, !(\\d+), !DIExpression\\([^)]*\\), !\\d+, ptr ${LOCAL}, !DIExpression\\(\\), !(\\d+)`,
);

/** Optimized code has more of these records than instructions, so they are matched rather than cut into tokens. */
function addTracking({ declared, valued }: FunctionDefinition, line: string): void {
  const declare = (pointer: string, variable: string, debug: string): void => {
    if (!declared.has(nameOf(pointer))) declared.set(nameOf(pointer), { variable: +variable, debug: +debug });
  };
  const value = VALUE_RECORD.exec(line);
  const assigned = value ? null : ASSIGN_RECORD.exec(line);
  if (assigned) declare(assigned[2], assigned[1], assigned[3]);
  else if (value?.[3]) declare(value[1], value[2], value[4]);
  else if (value && !valued.has(nameOf(value[1]))) valued.set(nameOf(value[1]), Number(value[2]));
}

function metadataNode(reader: Tokens): MetadataNode {
  reader.next();
  reader.expect('=');
  reader.accept('distinct');
  const node: MetadataNode = { kind: reader.next().slice(1), fields: {}, items: [] };
  reader.list(reader.next() === '{' ? '}' : ')', () => {
    if (reader.peek(1) !== ':') return node.items.push(metadataValue(reader));
    const name = reader.next();
    reader.expect(':');
    node.fields[name] = metadataValue(reader);
    return undefined;
  });
  return node;
}

function metadataValue(reader: Tokens): string | number {
  const words: string[] = [];
  while (![',', ')', '}'].includes(reader.peek())) {
    words.push(reader.peek());
    reader.skip();
  }
  if (/^!\d/.test(words[0])) return Number(words[0].slice(1));
  return words[0].endsWith('"') ? textOf(words[0]) : words.join(' ');
}
