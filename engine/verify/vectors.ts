// Reads a vectors file: a header of input names, then a row for each run. It takes CSV as spreadsheets save it, and
// never guesses at a value or drops a row in silence.
import { fail, type SourceFile, startOf } from '../base/diagnostics.ts';
import type { Port, Program } from '../ir/program.ts';
import { type Cell, readRows } from './csv.ts';
import { hasHandshake } from './handshake.ts';
import { looksNumeric, plainText, readValue } from './numbers.ts';
import { argumentsOf, inputsOf } from './ports.ts';
import type { Vector } from './verification.ts';

const DELIMITERS = [',', ';', '\t'];
/** The header is looked for in this many lines. */
const HEADER_REACH = 100;

export function parseVectors(source: SourceFile, program: Program): Vector[] {
  const inputs = inputsOf(program);
  if (inputs.length === 0) fail(startOf(source.path), `${program.name} has no inputs, so it takes no vectors`);
  const { delimiter, line } = findHeader(source, inputs);
  const rows = readRows(source, delimiter, false);
  const header = rows.find((row) => row[0].position.line === line) ?? noHeader(source, inputs);
  const columns = readHeader(header, program);
  const above = rows.slice(0, rows.indexOf(header));
  const stray = above.find((row) => row.filter(looksNumeric).length >= inputs.length && row.every(isNumberOrBlank));
  if (stray) fail(stray[0].position, 'this row of values stands above the header');
  const vectors = rows.slice(above.length + 1).map((row) => readRow(row, columns));
  if (vectors.length === 0) fail(header[0].position, 'no row of values follows the header');
  return vectors;
}

const isNumberOrBlank = (cell: Cell): boolean => cell.text === '' || looksNumeric(cell);
const listed = (ports: Port[]): string => ports.map((port) => port.name).join(', ');

/** C tells `a` from `A`, so the exact spelling comes first. */
function portsNamed({ text }: Cell, ports: Port[]): Port[] {
  const name = plainText(text);
  const exact = ports.filter((port) => port.name === name);
  return exact.length > 0 ? exact : ports.filter((port) => port.name.toLowerCase() === name.toLowerCase());
}

function noHeader({ path }: SourceFile, inputs: Port[]): never {
  const layout = 'separated by commas, semicolons or tabs';
  return fail(startOf(path), `there is no header: a row must name the inputs (${listed(inputs)}), ${layout}`);
}

/** The first row that names the most inputs, under any delimiter. What stands above it is a title. */
function findHeader(source: SourceFile, inputs: Port[]): { delimiter: string; line: number } {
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
function readHeader(header: Cell[], program: Program): (Port | undefined)[] {
  const seen = new Set<Port>();
  const columns = header.map((cell) => {
    if (cell.text === '') return undefined;
    const port = inputNamed(cell, program);
    if (seen.has(port)) fail(cell.position, `${port.name} has two columns`);
    seen.add(port);
    return port;
  });
  const needed = hasHandshake(program) ? argumentsOf(program) : inputsOf(program);
  const missing = needed.filter((port) => !seen.has(port));
  if (missing.length > 0) fail(header[0].position, `the header has no column for ${listed(missing)}`);
  return columns;
}

function inputNamed(cell: Cell, program: Program): Port {
  const inputs = inputsOf(program);
  const ports = portsNamed(cell, inputs);
  if (ports.length === 1) return ports[0];
  const column = `the column ${JSON.stringify(cell.text)}`;
  if (ports.length > 1) fail(cell.position, `${column} could be any of ${listed(ports)}; spell it as one of them`);
  if (portsNamed(cell, program.ports).length > 0) {
    fail(cell.position, `${column} is an output; remove it, since the behaviour gives the expected values`);
  }
  return fail(cell.position, `${column} is no input of ${program.name}, whose inputs are ${listed(inputs)}`);
}

function readRow(row: Cell[], columns: (Port | undefined)[]): Vector {
  const extra = row.find((cell, index) => cell.text !== '' && columns[index] === undefined);
  if (extra) fail(extra.position, `the value ${JSON.stringify(extra.text)} stands under no heading`);
  const values = columns.flatMap((port, index) => {
    if (!port) return [];
    const cell = row.at(index);
    if (!cell?.text) fail((cell ?? row[row.length - 1]).position, `this row has no value for ${port.name}`);
    return [[port.name, readValue(cell, port)] as const];
  });
  return { inputs: Object.fromEntries(values), position: row[0].position };
}
