// Rewrites a module's text so that no floating point is left: each operation becomes a call to a routine of
// runtime/floating-point.ts, each `float` an `i32`, each `double` an `i64`, and each constant its bits.
import { calleeOf, withoutStrings } from './text.ts';

const INTEGER_TYPES: Record<string, string> = { float: 'i32', double: 'i64' };
const OPERATIONS: Record<string, string> = {
  fadd: 'add',
  fsub: 'subtract',
  fmul: 'multiply',
  fdiv: 'divide',
  fneg: 'negate',
};
const INTRINSICS = new Map([
  ...'fabs copysign sqrt floor ceil trunc round rint'.split(' ').map((name): [string, string] => [name, name]),
  ...Object.entries({ nearbyint: 'rint', roundeven: 'rint', fmuladd: 'multiply_add', 'is.fpclass': 'is_class' }),
  ...Object.entries({ minnum: 'fmin', maxnum: 'fmax', minimumnum: 'fmin', maximumnum: 'fmax' }),
]);
const CLAMPED = 'fptosi.sat';
/** A predicate's index is the sum of the outcomes for which it holds, as the routine `compare` wants it. */
const PREDICATES = 'false oeq ogt oge olt ole one ord uno ueq ugt uge ult ule une true'.split(' ');

const FLAGS = /(?<= )(?:(?:fast|nnan|ninf|nsz|arcp|contract|afn|reassoc) |nofpclass\([^)]*\) ?)/;
const TYPE_OR_NUMBER = /(?<![-%@!\w.$])(?:(float|double)(?![-\w.$:])|-?\d\.\d+e[-+]\d+|0x[\dA-F]+\b)/;
const FLOAT_TOKEN = new RegExp(`"[^"]*"|${FLAGS.source}|${TYPE_OR_NUMBER.source}`, 'g');
const OPERATION =
  /^( {2}(?:%"[^"]*"|%\S+) = )(f(?:add|sub|mul|div|rem|neg|cmp|pext|ptrunc|pto[su]i)|[su]itofp) ([a-z ]*?)(float|double|i\d+) (.*?)(?: to (\w+))?((?:, ![\w.]+ !\d+)*)$/;

export const isFloatOperation = (line: string): boolean => OPERATION.test(line) || intrinsicIn(line) !== undefined;

export const hasFloatingPoint = (line: string): boolean => TYPE_OR_NUMBER.test(withoutStrings(line));

function intrinsicIn(line: string): { name: string; format: string } | undefined {
  const found = /^llvm\.(.*?)(?:\.i\d+)?\.f(32|64)\b/.exec(calleeOf(line) ?? '');
  return found ? { name: found[1], format: found[2] === '32' ? 'float' : 'double' } : undefined;
}

/** Why the line has no routine. */
export function floatRefusal(line: string): string | undefined {
  const [, , opcode, , from, , to] = OPERATION.exec(line) ?? [];
  if ([from, to].some((type) => Number(type?.slice(1)) > 64)) {
    return "floating point converts only to and from integers of up to 64 bits; go through 'long long'";
  }
  const name = opcode === 'frem' ? 'fmod' : intrinsicIn(line)?.name;
  if (name === undefined || INTRINSICS.has(name) || name === CLAMPED) return undefined;
  return `'${name}' has no body, so it cannot become hardware; write it out in C`;
}

/** `fresh` gives names for new values. No line may have a refusal. */
export function withoutFloatingPoint(line: string, fresh: () => string): string[] {
  const operation = OPERATION.exec(line);
  if (operation) return routineCall(operation, fresh).map(withIntegers);
  const intrinsic = intrinsicIn(line);
  if (!intrinsic) return [withIntegers(line)];
  if (intrinsic.name === CLAMPED) return clampedCall(line, intrinsic.format, fresh()).map(withIntegers);
  const routine = `@__${intrinsic.format}_${INTRINSICS.get(intrinsic.name)}(`;
  return [withIntegers(line.replace(/@llvm\.[\w.]+\(/, routine))];
}

function routineCall([, result, opcode, words, from, operands, to, place]: string[], fresh: () => string): string[] {
  const given = (operands.match(/%"[^"]*"|[^, ]+/g) ?? []).map((operand) => `${from} ${operand}`).join(', ');
  const call = (type: string, format: string, name: string, list = given): string =>
    `call ${type} @__${format}_${name}(${list})${place}`;
  const width = Number((from[0] === 'i' ? from : to)?.slice(1));
  const word = width > 32 ? 64 : 32;
  switch (opcode) {
    case 'fcmp': {
      const outcomes = PREDICATES.indexOf(words.trim().split(' ').at(-1) ?? '');
      return [result + call('i1', from, 'compare', `${given}, i32 ${outcomes}`)];
    }
    case 'fpext':
    case 'fptrunc':
      return [result + call(to, to, `from_${from}`)];
    case 'fptosi':
    case 'fptoui': {
      const whole = fresh();
      return [
        `  ${whole} = ${call(`i${word}`, from, `to_integer${word}`)}`,
        `${result}${width < word ? 'trunc' : 'bitcast'} i${word} ${whole} to ${to}${place}`,
      ];
    }
    case 'sitofp':
    case 'uitofp': {
      const [whole, signed] = [fresh(), opcode === 'sitofp'];
      return [
        `  ${whole} = ${width === word ? 'bitcast' : signed ? 'sext' : 'zext'} ${given} to i${word}${place}`,
        result + call(to, to, `from_${signed ? 'signed' : 'unsigned'}${word}`, `i${word} ${whole}`),
      ];
    }
    default:
      return [result + call(from, from, OPERATIONS[opcode])];
  }
}

function clampedCall(line: string, format: string, whole: string): string[] {
  const [, result, width, operand, place] = /^(.* = ).*@llvm\.[a-z.]+\.i(\d+)\.\w+\((.*)\)[^,]*(.*)$/.exec(line) ?? [];
  return [
    `  ${whole} = call i64 @__${format}_to_clamped(${operand}, i32 ${width})${place}`,
    `${result}${width === '64' ? 'bitcast' : 'trunc'} i64 ${whole} to i${width}${place}`,
  ];
}

/** A constant has the floating-point type that was named last on its line. */
function withIntegers(line: string): string {
  let format = 'double';
  return line.replace(FLOAT_TOKEN, (token, type: string | undefined) => {
    if (token[0] === '"') return token;
    if (type === undefined) return /^[a-z]/.test(token) ? '' : String(bitsOf(token, format));
    format = type;
    return INTEGER_TYPES[type];
  });
}

/** LLVM writes a `float` as the `double` of the same value: in decimal if that is exact, and otherwise as its bits. */
function bitsOf(text: string, format: string): bigint {
  const view = new DataView(new ArrayBuffer(8));
  if (text.startsWith('0x')) view.setBigUint64(0, BigInt(text));
  else view.setFloat64(0, Number(text));
  const [bits, value] = [view.getBigUint64(0), view.getFloat64(0)];
  if (format === 'double') return bits;
  // JavaScript need not keep a NaN's sign and payload.
  if (Number.isNaN(value)) return ((bits >> 63n) << 31n) | ((bits >> 29n) & 0x7fffffffn);
  view.setFloat32(0, value);
  return BigInt(view.getUint32(0));
}
