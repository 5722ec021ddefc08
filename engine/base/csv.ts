// Takes rows of text; gives CSV in which a spreadsheet finds each cell whole, and runs none of them.

/** A spreadsheet would run a cell that begins like a formula; an apostrophe makes it text. */
function csvCell(text: string): string {
  const safe = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const csvText = (rows: string[][]): string => rows.map((cells) => `${cells.map(csvCell).join(',')}\n`).join('');
