// Works out a number in a pragma: integers and macros, with + - * / % << >> and parentheses.

const TOKEN = /[\w$]+|<<|>>|\S/g;
const MOST_TOKENS = 500;
const OPERATORS = new Map<string, { rank: number; apply(a: number, b: number): number }>([
  ['<<', { rank: 1, apply: (a, b) => a * 2 ** b }],
  ['>>', { rank: 1, apply: (a, b) => Math.floor(a / 2 ** b) }],
  ['+', { rank: 2, apply: (a, b) => a + b }],
  ['-', { rank: 2, apply: (a, b) => a - b }],
  ['*', { rank: 3, apply: (a, b) => a * b }],
  ['/', { rank: 3, apply: (a, b) => Math.trunc(a / b) }],
  ['%', { rank: 3, apply: (a, b) => a % b }],
]);

/** Nothing unless the text is such an expression with a whole value. */
export function countOf(text: string, macros: Map<string, string>): number | undefined {
  const tokens: string[] = text.match(TOKEN) ?? [];
  for (let at = 0, steps = 0; at < tokens.length; steps++) {
    if (steps > MOST_TOKENS) return undefined;
    const value = macros.get(tokens[at]);
    if (value === undefined) at++;
    else tokens.splice(at, 1, ...(value.match(TOKEN) ?? []).slice(0, MOST_TOKENS));
  }
  const value = expression(tokens, 0);
  return tokens.length === 0 && Number.isSafeInteger(value) ? value : undefined;
}

/** Takes its tokens from the front of the list. A fault gives NaN. */
function expression(tokens: string[], above: number): number {
  let value = operand(tokens);
  for (let next = OPERATORS.get(tokens[0]); next && next.rank > above; next = OPERATORS.get(tokens[0])) {
    tokens.shift();
    value = next.apply(value, expression(tokens, next.rank));
  }
  return value;
}

function operand(tokens: string[]): number {
  const token = tokens.shift() ?? '';
  if (token !== '(') {
    const digits = /^(0x[\da-f]+|\d+)[ul]*$/i.exec(token)?.[1];
    return Number(digits?.replace(/^0(?=\d)/, '0o'));
  }
  const value = expression(tokens, 0);
  return tokens.shift() === ')' ? value : Number.NaN;
}
