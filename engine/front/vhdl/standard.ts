// The types and constants of the std and ieee packages. Those of numeric_std and std_logic_1164 need no use clause.
import type { Meaning } from './context.ts';
import { holding } from './places.ts';
import { declare, importName, newScope, type Scope } from './scope.ts';
import {
  type ArrayType,
  type Base,
  BIT,
  BIT_VECTOR,
  BOOLEAN,
  INTEGER,
  NATURAL,
  REAL,
  STD_LOGIC,
  STD_LOGIC_VECTOR,
  type Type,
  upTo,
  vectorType,
} from './types.ts';
import { flag, realOf, truth } from './values.ts';

export interface NumberTypes {
  unsigned: ArrayType;
  signed: ArrayType;
}

function numberTypes(element: Type, synopsys: boolean): NumberTypes {
  const type = (name: string, signed: boolean): ArrayType =>
    vectorType({ name, number: { signed, synopsys } }, element);
  return { unsigned: type('unsigned', false), signed: type('signed', true) };
}

export const NUMERIC_STD = numberTypes(STD_LOGIC, false);
export const NUMERIC_BIT = numberTypes(BIT, false);
export const SYNOPSYS = numberTypes(STD_LOGIC, true);

const EITHER = new Map(
  [SYNOPSYS.unsigned, SYNOPSYS.signed].map(({ base }): [Base, Base] => [
    base,
    { ...base, adopts: (type) => type.base === base || type.base === STD_LOGIC_VECTOR.base },
  ]),
);

/** Each operator of std_logic_arith has a twin that returns std_logic_vector. */
export const synopsysResult = (type: ArrayType): ArrayType => ({ ...type, base: EITHER.get(type.base) ?? type.base });

type Names = Record<string, Meaning>;

const types = (named: Record<string, Type>): Names =>
  Object.fromEntries(Object.entries(named).map(([key, type]) => [key, { kind: 'type', type }]));

const refused = (keys: string[], reason: string): Names =>
  Object.fromEntries(keys.map((key) => [key, { kind: 'refused', reason }]));

const literal = (set: boolean): Meaning => ({
  kind: 'overloads',
  overloads: [{ kind: 'literal', value: truth(flag(set)), result: BOOLEAN }],
});

const real = (value: number): Meaning => ({ kind: 'place', place: holding(realOf(value)) });

function numeric({ unsigned, signed }: NumberTypes): Names {
  return types({
    unsigned,
    signed,
    u_unsigned: unsigned,
    u_signed: signed,
    unresolved_unsigned: unsigned,
    unresolved_signed: signed,
  });
}

const PACKAGES: Record<string, () => Names> = {
  standard: () => ({
    ...types({
      boolean: BOOLEAN,
      bit: BIT,
      bit_vector: BIT_VECTOR,
      integer: INTEGER,
      natural: NATURAL,
      positive: { ...INTEGER, range: upTo(1n, INTEGER.range.right) },
      real: REAL,
      boolean_vector: BOOLEAN_VECTOR,
      integer_vector: INTEGER_VECTOR,
    }),
    false: literal(false),
    true: literal(true),
    ...refused(['time', 'delay_length', 'now'], 'cannot be built, since a behaviour is untimed'),
    ...refused(['string', 'character', 'severity_level'], 'cannot be built: use a vector or an enumeration'),
  }),
  textio: () =>
    refused(['line', 'text', 'read', 'write', 'readline', 'writeline'], 'cannot be built: hardware has no files'),
  std_logic_1164: () =>
    types({
      std_logic: STD_LOGIC,
      std_ulogic: STD_LOGIC,
      x01: STD_LOGIC,
      ux01: STD_LOGIC,
      std_logic_vector: STD_LOGIC_VECTOR,
      std_ulogic_vector: STD_LOGIC_VECTOR,
    }),
  numeric_std: () => numeric(NUMERIC_STD),
  numeric_bit: () => numeric(NUMERIC_BIT),
  std_logic_arith: () => types({ ...SYNOPSYS }),
  math_real: () => ({
    math_pi: real(Math.PI),
    math_2_pi: real(2 * Math.PI),
    math_pi_over_2: real(Math.PI / 2),
    math_e: real(Math.E),
  }),
};

const BOOLEAN_VECTOR = vectorType({ name: 'boolean_vector' }, BOOLEAN);
const INTEGER_VECTOR = vectorType({ name: 'integer_vector' }, INTEGER);

/** These bring only operators and functions. */
const WITHOUT_TYPES = /^(std_logic_(unsigned|signed|misc|textio)|numeric_(std|bit)_unsigned|env)$/;

export function standardPackage(key: string): Scope | undefined {
  if (!Object.hasOwn(PACKAGES, key) && !WITHOUT_TYPES.test(key)) return undefined;
  const scope = newScope();
  for (const [name, meaning] of Object.entries(PACKAGES[key]?.() ?? {})) declare(scope, name, meaning);
  return scope;
}

/** What every design unit sees. */
export function outermostScope(): Scope {
  const scope = newScope();
  for (const key of ['standard', 'std_logic_1164', 'numeric_std']) {
    for (const [name, meaning] of Object.entries(PACKAGES[key]())) importName(scope, name, meaning);
  }
  for (const name of ['std', 'ieee', 'work']) importName(scope, name, { kind: 'library', name });
  return scope;
}
