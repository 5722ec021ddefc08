// Values in words, for listings and messages.
import {
  ANY,
  type Atom,
  type Bit,
  constantValue,
  indexOf,
  isAtomBit,
  isConstant,
  isNumber,
  type Pattern,
  type Values,
  type Word,
  ZERO,
} from './words.ts';

export const SYMBOLS: Record<string, string> = {
  ...{ add: '+', sub: '-', mul: '*', div: '/', divu: '/', rem: '%', remu: '%', and: '&', or: '|', xor: '^' },
  ...{ shl: '<<', shr: '>>', lt: '<', ge: '>=', eq: '==', ne: '!=' },
};

const DEPTH = 3;

/** Inlined and nested variables carry a suffix that the designer never wrote. */
export const plainName = (name: string): string => name.replace(/\.\d+$/, '');

export function describe(values: Values, pattern: Pattern): string {
  if (pattern.constant) return numberText(constantValue(pattern), pattern.bits.length);
  return bitsText(values, pattern.bits, 0);
}

function numberText(value: bigint, width: number): string {
  const signed = BigInt.asIntN(width, value);
  return `${width >= 16 && signed < 0n && signed > -256n ? signed : value}`;
}

function wordText(values: Values, word: Word, depth: number): string {
  return isConstant(word) ? `${word.low}` : bitsText(values, word.bits, depth);
}

/** Splits into stretches of consecutive bits of one atom, and stretches of constants, without the extension on top. */
function runsOf(bits: Bit[]): Bit[][] {
  let length = bits.length;
  while (
    length > 1 &&
    (bits[length - 1] === ZERO || (isAtomBit(bits[length - 1]) && bits[length - 1] === bits[length - 2]))
  )
    length--;
  const runs: Bit[][] = [];
  for (const [i, bit] of bits.slice(0, length).entries()) {
    const continues = i > 0 && (isAtomBit(bit) ? bit === bits[i - 1] + 1 : !isAtomBit(bits[i - 1]));
    if (continues) runs[runs.length - 1].push(bit);
    else runs.push([bit]);
  }
  return runs;
}

function bitsText(values: Values, bits: Bit[], depth: number): string {
  const runs = runsOf(bits);
  if (runs[0].every((bit) => bit === ANY)) runs.shift();
  if (runs.length === 1) return runText(values, runs[0], depth);
  if (runs.length === 2 && runs[0].every((bit) => bit === ZERO)) {
    return enclosed(`${runText(values, runs[1], depth + 1)} << ${runs[0].length}`, depth);
  }
  const texts = runs.reverse().map((run) => runText(values, run, depth + 1, true));
  return `{${(texts.length > 6 ? [...texts.slice(0, 5), '...'] : texts).join(', ')}}`;
}

function runText(values: Values, run: Bit[], depth: number, sized = false): string {
  if (!isAtomBit(run[0])) return `${sized ? `${run.length}'d` : ''}${constantValue(values.pattern(run))}`;
  const atom = values.atomOf(run[0]);
  const [low, high] = [indexOf(run[0]), indexOf(run[run.length - 1])];
  const whole = high + 1 >= atom.word.bits.filter(isAtomBit).length;
  // A result that is merely cut to a register's width reads best as itself.
  if (low === 0 && (whole || ('operands' in atom && high > 0))) return atomText(values, atom, depth);
  return `${atomText(values, atom, depth + 1)}[${high === low ? low : `${high}:${low}`}]`;
}

const enclosed = (text: string, depth: number): string => (depth > 0 ? `(${text})` : text);

export function atomText(values: Values, atom: Atom, depth = 0): string {
  if (atom.kind === 'variable' || atom.kind === 'input') return plainName(atom.name);
  if (depth > 0 && atom.label) return plainName(atom.label);
  if (depth >= DEPTH) return '...';
  const [a, b, c] = atom.operands.map((word) => wordText(values, word, depth + 1));
  if (atom.kind === 'load') return `${plainName(atom.name)}[${a.replace(/^\((.*)\)$/, '$1')}]`;
  if (atom.kind === 'not') return `~${a}`;
  if (atom.kind === 'select') return enclosed(`${a} ? ${b} : ${c}`, depth);
  if (atom.kind === 'sub' && isNumber(atom.operands[0], 0n)) return `-${b}`;
  if (atom.kind === 'add' && b.startsWith('-')) return enclosed(`${a} - ${b.slice(1)}`, depth);
  return enclosed(`${a} ${SYMBOLS[atom.kind]} ${b}`, depth);
}
