// Takes the text of a `.dp` file; gives the parts and wires that could be read, and a diagnostic for each statement that
// could not. It never throws on bad input. Whether the wires make sense is for check.ts to say.
import { truncate } from '../../base/bits.ts';
import { type Diagnostic, error, fail, type SourceFile, startOf } from '../../base/diagnostics.ts';
import { MOST_CHARACTERS, MOST_CONNECTIONS, MOST_ERRORS, MOST_PARTS } from './limits.ts';
import { attempt, type Line, linesOf, refuse, type Token } from './line.ts';
import type { Datapath, Part, PartModule, Pin, Wire } from './model.ts';
import { MODULE_KEYWORDS, parseModule } from './parse-module.ts';
import { pinsOf } from './parts.ts';
import { indexParts, type PartIndex, pinWidth } from './pins.ts';
import type { WrittenPiece } from './text.ts';
import { bitsText, fitProblem, operationProblem, suggestion } from './wording.ts';

export interface ParsedDatapath {
  /** A part's position is its name's, and a wire's is its sink's. A whole pin that does not exist has no bits. */
  datapath: Datapath;
  diagnostics: Diagnostic[];
  /** The names whose declarations could not be read. */
  unread: Set<string>;
  /** Those that have no error. */
  modules: PartModule[];
}

/** A module with an error is known, but has no value. */
type Modules = Map<string, PartModule | undefined>;

const FORMS = {
  in: 'in NAME WIDTH',
  out: 'out NAME WIDTH',
  const: 'const NAME WIDTH VALUE',
  field: 'field NAME WIDTH',
  status: 'status NAME',
  reg: 'reg NAME WIDTH [clear]',
  regfile: 'regfile NAME WIDTH DEPTH READS',
  ram: 'ram NAME WIDTH DEPTH',
  mux: 'mux NAME WIDTH INPUTS',
  bus: 'bus NAME WIDTH',
  unit: 'unit NAME WIDTH OPERATION...',
  part: 'part NAME MODULE',
} satisfies Record<Part['kind'], string>;

export const PART_KINDS = Object.keys(FORMS) as Part['kind'][];

export const isPartKind = (word: string): word is Part['kind'] => Object.hasOwn(FORMS, word);
export const isWire = (line: Line): boolean => line.has('->');

function readConstant(line: Line, width: number): bigint {
  const { value, width: given = width, text, position } = line.number('the value');
  if (given !== width) fail(position, `the constant is ${bitsText(width)} wide, but ${text} has ${bitsText(given)}`);
  refuse(position, fitProblem(value, width));
  return truncate(value, width);
}

function readOperations(line: Line): string[] {
  const operations: string[] = [];
  do {
    const { text, position } = line.name('an operation');
    refuse(position, operationProblem(text, operations));
    operations.push(text);
  } while (line.take(',') || line.peek().kind !== 'end');
  return operations;
}

/** Gives nothing for an instance of a module that has an error. */
function readPart(line: Line, kind: Part['kind'], name: Token, modules: Modules): Part | undefined {
  const named = { name: name.text, position: name.position };
  if (kind === 'status') return { kind, ...named };
  if (kind === 'part') {
    const { text, position } = line.name("a module's name");
    if (!modules.has(text)) fail(position, `there is no module '${text}'${suggestion(text, modules.keys())}`);
    const module = modules.get(text);
    return module && { kind, ...named, module };
  }
  const sized = { ...named, width: line.quantity('width') };
  switch (kind) {
    case 'const':
      return { kind, ...sized, value: readConstant(line, sized.width) };
    case 'reg':
      return { kind, ...sized, clear: line.take('clear') };
    case 'regfile':
      return { kind, ...sized, depth: line.quantity('depth'), reads: line.quantity('number of read ports') };
    case 'ram':
      return { kind, ...sized, depth: line.quantity('depth') };
    case 'mux':
      return { kind, ...sized, inputs: line.quantity('number of inputs') };
    case 'unit':
      return { kind, ...sized, operations: readOperations(line) };
    default:
      return { kind, ...sized };
  }
}

function refuseStatement(line: Line): never {
  const { kind, text, position } = line.peek();
  if (text === 'datapath') fail(position, "'datapath' comes once, as the first statement");
  if (text === 'end' || MODULE_KEYWORDS.includes(text)) {
    const port = { input: "; a port of the datapath is 'in'", output: "; a port of the datapath is 'out'" }[text];
    fail(position, `'${text}' belongs to a module, and no 'module NAME' is open${port ?? ''}`);
  }
  const wire = '; a wire is written SOURCE -> SINK';
  if (kind !== 'name') line.expected('a statement', wire);
  if (line.peek(1).kind === 'symbol') fail(position, `this line is no declaration and has no '->'${wire}`);
  const keywords = ['datapath', ...Object.keys(FORMS), 'module'];
  fail(position, `there is no statement '${text}'${suggestion(text, keywords, `; there are ${keywords.join(', ')}`)}`);
}

function declare(line: Line, modules: Modules, { datapath, unread }: ParsedDatapath): void {
  const kind = line.first;
  // Until the whole statement has been read, wires to this name are not worth a message of their own.
  const { text } = line.peek(1);
  unread.add(text);
  if (!isPartKind(kind)) refuseStatement(line);
  line.next();
  const part = readPart(line, kind, line.name(`a name, as in ${FORMS[kind]}`), modules);
  line.end(`; the form is ${FORMS[kind]}`);
  if (!part) return;
  datapath.parts.push(part);
  unread.delete(text);
}

function readPin(line: Line, what: string): Pin {
  return { part: line.name(what).text, pin: line.take('.') ? line.name("a pin's name").text : '' };
}

function readPiece(line: Line, index: PartIndex): WrittenPiece {
  const { position } = line.peek();
  if (line.atNumber()) {
    const { value, width, text } = line.number('a literal');
    if (width === undefined) fail(position, `a literal needs a width, as in 8'd${value < 0n ? -value : value}`);
    return { kind: 'literal', value, width, position, spelling: text };
  }
  const pin = readPin(line, 'a source: a pin, a literal or a concatenation');
  const range = line.bitRange();
  const whole = { low: 0, width: pinWidth(index, pin, 'outputs') ?? 0 };
  return { kind: 'pin', pin, ...(range ?? whole), position, sliced: range !== undefined };
}

/** Braces within braces change nothing, so they are only counted. */
function readSource(line: Line, index: PartIndex): WrittenPiece[] {
  const pieces: WrittenPiece[] = [];
  let open = 0;
  do {
    while (line.take('{')) open++;
    pieces.push(readPiece(line, index));
    while (open > 0 && line.take('}')) open--;
  } while (open > 0 && line.take(','));
  if (open > 0) line.expected("',' or '}'");
  return pieces;
}

function readWires(line: Line, index: PartIndex, wires: Wire[]): void {
  const source = readSource(line, index);
  line.expect('->');
  line.list(() => {
    const { position } = line.peek();
    wires.push({ source, sink: readPin(line, 'a sink'), position });
    if (line.peek().text === '[') fail(position, 'a sink is driven whole; join its bits in the source, as in {x, y}');
  });
  line.end('; sinks have commas between them');
}

/** The first line past the body of the module that opens at `head`. Without an `end`, it stops at a declaration. */
export function endOfModule(lines: Line[], head: number): number {
  let at = head + 1;
  while (at < lines.length && !isWire(lines[at]) && !['end', 'module'].includes(lines[at].first)) at++;
  if (lines[at]?.first === 'end' && !isWire(lines[at])) return at;
  const declaration = lines.slice(head, at).findIndex((line) => isPartKind(line.first));
  return declaration < 0 ? at : head + declaration;
}

/** Reads the modules, and gives the lines outside them. */
function takeModules(lines: Line[], modules: Modules, diagnostics: Diagnostic[]): Line[] {
  const outside: Line[] = [];
  for (let at = 0; at < lines.length; ) {
    const head = lines[at];
    if (head.first !== 'module' || isWire(head)) {
      outside.push(lines[at++]);
      continue;
    }
    const body = lines.slice(at + 1, endOfModule(lines, at));
    at += 1 + body.length;
    const { position } = head.next();
    const closed = at < lines.length && !isWire(lines[at]) && lines[at].take('end');
    if (closed) attempt(diagnostics, () => lines[at++].end());
    else diagnostics.push(error(position, "this module has no 'end' after its pins and expressions"));
    attempt(diagnostics, () => defineModule(head, body, modules, diagnostics));
  }
  return outside;
}

function defineModule(head: Line, body: Line[], modules: Modules, diagnostics: Diagnostic[]): void {
  const name = head.name("the module's name");
  if (modules.has(name.text)) fail(name.position, `there is already a module '${name.text}'`);
  modules.set(name.text, undefined);
  head.end();
  const stray = body.find((line) => !MODULE_KEYWORDS.includes(line.first));
  stray?.expected("'input', 'output', 'when', 'always' or 'end'", suggestion(stray.first, [...MODULE_KEYWORDS, 'end']));
  modules.set(name.text, parseModule(name, body, diagnostics));
}

function readHeading(lines: Line[], datapath: Datapath): void {
  const [line] = lines;
  if (!line) fail(datapath.position, "the file is empty; a datapath begins with 'datapath NAME'");
  if (line.first !== 'datapath') line.expected("'datapath NAME' as the first statement");
  lines.shift();
  datapath.position = line.next().position;
  datapath.name = line.name("the datapath's name").text;
  line.end();
}

/** Refuses a datapath that is past a limit on its size. */
function refuseSize({ parts, wires }: Datapath): void {
  if (parts.length > MOST_PARTS) fail(parts[MOST_PARTS].position, `a datapath may have at most ${MOST_PARTS} parts`);
  let connections = 0;
  for (const item of [...parts, ...wires]) {
    const pins = 'sink' in item ? { inputs: item.source, outputs: [] } : pinsOf(item);
    connections += pins.inputs.length + pins.outputs.length;
    if (connections > MOST_CONNECTIONS) {
      fail(item.position, `a datapath may have at most ${MOST_CONNECTIONS} pins and pieces of wires`);
    }
  }
}

function readStatements({ path, text }: SourceFile, parsed: ParsedDatapath): void {
  const { datapath, diagnostics } = parsed;
  if (text.length > MOST_CHARACTERS)
    fail(startOf(path), `a datapath file may have at most ${MOST_CHARACTERS} characters`);
  const lines = linesOf({ path, text });
  attempt(diagnostics, () => readHeading(lines, datapath));
  const modules: Modules = new Map();
  const statements = takeModules(lines, modules, diagnostics);
  parsed.modules = [...modules.values()].filter((module) => module !== undefined);
  let failures = 0;
  const readEach = (wires: boolean, read: (line: Line) => void): void => {
    for (const line of statements) {
      if (isWire(line) === wires && failures <= MOST_ERRORS && !attempt(diagnostics, () => read(line))) failures++;
    }
    refuseSize(datapath);
  };
  readEach(false, (line) => declare(line, modules, parsed));
  const index = indexParts(datapath.parts);
  readEach(true, (line) => readWires(line, index, datapath.wires));
}

/** A file that is too large gives an empty datapath. */
export function parseDatapath(source: SourceFile): ParsedDatapath {
  const datapath: Datapath = { name: '', parts: [], wires: [], position: startOf(source.path) };
  const parsed: ParsedDatapath = { datapath, diagnostics: [], unread: new Set(), modules: [] };
  const fits = attempt(parsed.diagnostics, () => readStatements(source, parsed));
  return fits ? parsed : { ...parsed, datapath: { ...datapath, parts: [], wires: [] } };
}
