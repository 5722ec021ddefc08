// Reads a vectors file: a header of input names, then a row for each run. It takes CSV as spreadsheets save it, and
// never guesses at a value or drops a row in silence.
import { fail, type SourceFile, startOf } from '../base/diagnostics.ts';
import type { Memory, Port, Program } from '../ir/program.ts';
import { type Cell, readRows } from './csv.ts';
import { hasHandshake } from './handshake.ts';
import { looksNumeric, plainText, readValue } from './numbers.ts';
import { argumentsOf, externalsOf, inputsOf } from './ports.ts';
import type { Vector } from './verification.ts';

const DELIMITERS = [',', ';', '\t'];
/** The header is looked for in this many lines. */
const HEADER_REACH = 100;

type Input = Port | Memory;

/** A memory's column holds the word at `index`, or else its words from the first on. */
interface Column {
  input: Input;
  index?: number;
}

const isMemory = (input: Input): input is Memory => 'depth' in input;
const givenTo = (program: Program): Input[] => [...inputsOf(program), ...externalsOf(program)];

export function parseVectors(source: SourceFile, program: Program): Vector[] {
  const inputs = givenTo(program);
  if (inputs.length === 0) fail(startOf(source.path), `${program.name} has no inputs, so it takes no vectors`);
  const { delimiter, line } = findHeader(source, inputs);
  const rows = readRows(source, delimiter, false);
  const header = rows.find((row) => row[0].position.line === line) ?? noHeader(source, inputs);
  const columns = readHeader(header, program);
  const above = rows.slice(0, rows.indexOf(header));
  const stray = above.find((row) => row.filter(looksNumeric).length >= inputs.length && row.every(isNumberOrBlank));
  if (stray) fail(stray[0].position, 'this row of values stands above the header');
  const vectors = rows.slice(above.length + 1).map((row) => readRow(row, columns, externalsOf(program)));
  if (vectors.length === 0) fail(header[0].position, 'no row of values follows the header');
  return vectors;
}

const isNumberOrBlank = (cell: Cell): boolean => cell.text === '' || looksNumeric(cell);
const listed = (ports: Input[]): string => ports.map((port) => port.name).join(', ');

/** `a[3]` is a name and an index. */
function headingOf({ text }: Cell): { name: string; index?: number } {
  const word = /^(.+?)\s*\[\s*(\d+)\s*\]$/.exec(plainText(text));
  return word ? { name: word[1], index: Number(word[2]) } : { name: plainText(text) };
}

/** C tells `a` from `A`, so the exact spelling comes first. */
function portsNamed(cell: Cell, all: Input[]): Input[] {
  const { name, index } = headingOf(cell);
  const ports = index === undefined ? all : all.filter(isMemory);
  const exact = ports.filter((port) => port.name === name);
  return exact.length > 0 ? exact : ports.filter((port) => port.name.toLowerCase() === name.toLowerCase());
}

function noHeader({ path }: SourceFile, inputs: Input[]): never {
  const layout = 'separated by commas, semicolons or tabs';
  return fail(startOf(path), `there is no header: a row must name the inputs (${listed(inputs)}), ${layout}`);
}

/** The first row that names the most inputs, under any delimiter. What stands above it is a title. */
function findHeader(source: SourceFile, inputs: Input[]): { delimiter: string; line: number } {
  const opening = { ...source, text: source.text.split('\n', HEADER_REACH).join('\n') };
  const candidates = DELIMITERS.flatMap((delimiter) =>
    readRows(opening, delimiter, true).map((row) => ({
      delimiter,
      line: row[0].position.line,
      named: row.filter((cell) => portsNamed(cell, inputs).length > 0).length,
      cells: row.length,
    })),
  );
  // Under a tab, "a<tab>" is two cells; under a comma it is one, trimmed.
  const [best] = candidates.sort((a, b) => b.named - a.named || a.line - b.line || b.cells - a.cells);
  return best?.named > 0 ? best : noHeader(source, inputs);
}

/** Each column's input; none for a column without a heading. */
function readHeader(header: Cell[], program: Program): (Column | undefined)[] {
  const seen = new Map<Input, Set<number | undefined>>();
  const columns = header.map((cell) => {
    if (cell.text === '') return undefined;
    const input = inputNamed(cell, program);
    const { index } = headingOf(cell);
    const taken = seen.get(input) ?? new Set();
    if (taken.has(index) || taken.has(undefined) || (index === undefined && taken.size > 0))
      fail(cell.position, `${wordName(input, index)} has two columns`);
    if (isMemory(input) && index !== undefined) checkIndex(cell, input, index);
    seen.set(input, taken.add(index));
    return { input, index };
  });
  const needed = hasHandshake(program) ? argumentsOf(program) : inputsOf(program);
  const missing = needed.filter((port) => !seen.has(port));
  if (missing.length > 0) fail(header[0].position, `the header has no column for ${listed(missing)}`);
  return columns;
}

const wordName = ({ name }: Input, index?: number): string => (index === undefined ? name : `${name}[${index}]`);

function checkIndex({ position }: Cell, memory: Memory, index: number): void {
  if (index >= memory.depth)
    fail(position, `there is no ${wordName(memory, index)}: ${memory.name} has ${memory.depth} words`);
}

function inputNamed(cell: Cell, program: Program): Input {
  const inputs = givenTo(program);
  const ports = portsNamed(cell, inputs);
  if (ports.length === 1) return ports[0];
  const column = `the column ${JSON.stringify(cell.text)}`;
  if (ports.length > 1) fail(cell.position, `${column} could be any of ${listed(ports)}; spell it as one of them`);
  if (portsNamed(cell, program.ports).length > 0) {
    fail(cell.position, `${column} is an output; remove it, since the behaviour gives the expected values`);
  }
  return fail(cell.position, `${column} is no input of ${program.name}, whose inputs are ${listed(inputs)}`);
}

function readRow(row: Cell[], columns: (Column | undefined)[], memories: Memory[]): Vector {
  const extra = row.find((cell, index) => cell.text !== '' && columns[index] === undefined);
  if (extra) fail(extra.position, `the value ${JSON.stringify(extra.text)} stands under no heading`);
  const values: [string, bigint][] = [];
  const contents = Object.fromEntries(memories.map(({ name, depth }) => [name, new Array<bigint>(depth).fill(0n)]));
  for (const [at, column] of columns.entries()) {
    if (!column) continue;
    const { input, index } = column;
    const cell = row.at(at);
    if (!isMemory(input)) {
      if (!cell?.text) fail((cell ?? row[row.length - 1]).position, `this row has no value for ${input.name}`);
      values.push([input.name, readValue(cell, input)]);
    } else if (cell?.text) readWords(cell, input, index, contents[input.name]);
  }
  return { inputs: Object.fromEntries(values), ...(memories.length > 0 && { contents }), position: row[0].position };
}

function readWords(cell: Cell, memory: Memory, index: number | undefined, words: bigint[]): void {
  const { text, position } = cell;
  const pieces = index === undefined ? [...text.matchAll(/[^ \t\n\u3000]+/g)] : [{ 0: text, index: 0 }];
  for (const [count, piece] of pieces.entries()) {
    const word = { text: piece[0], position: { ...position, column: position.column + piece.index } };
    const at = index ?? count;
    checkIndex(word, memory, at);
    words[at] = readValue(word, { ...memory, name: wordName(memory, at) });
  }
}
