// Splits CSV text into cells that know their place. Empty rows and comment rows are left out.
import { CsvError, parse } from 'csv-parse/sync';
import { fail, type Position, type SourceFile } from '../base/diagnostics.ts';

export interface Cell {
  text: string;
  position: Position;
}

/** A spreadsheet's error values, such as #N/A and ####, are no comments. */
const COMMENT = /^#(\s|$)/;

/** With `lenient`, rows whose quotes are wrong are dropped rather than refused. */
export function readRows({ path, text }: SourceFile, delimiter: string, lenient: boolean): Cell[][] {
  const lines = text.split('\n');
  const rows: Cell[][] = [];
  let lastLine = 0;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_records_with_error: lenient,
      on_record(record, { lines: line }) {
        lastLine = line;
        const cells = locate(record, { file: path, line, column: 1 }, lines[line - 1] ?? '', delimiter);
        if (cells.some((cell) => cell.text !== '') && !COMMENT.test(cells[0].text)) rows.push(cells);
        return null;
      },
    });
  } catch (thrown) {
    if (!(thrown instanceof CsvError)) throw thrown;
    fail({ file: path, line: lastLine + 1, column: 1 }, 'the quotes in this row do not enclose whole values');
  }
  return rows;
}

/** The parser gives lines but no columns, so each value is looked for in its line. */
function locate(record: string[], start: Position, line: string, delimiter: string): Cell[] {
  let cursor = 0;
  return record.map((raw) => {
    const text = raw.trim();
    const found = line.indexOf(text, cursor);
    const position = { ...start, column: Math.max(found, cursor) + 1 };
    const end = line.indexOf(delimiter, found < 0 ? cursor : found + text.length);
    cursor = end < 0 ? line.length : end + 1;
    return { text, position };
  });
}
