// Gives declarations their meanings.
import { fail, InputError, note } from '../../base/diagnostics.ts';
import { constant } from '../../ir/program.ts';
import { write } from './access.ts';
import type { Context, Driver, Meaning, Place, Routine } from './context.ts';
import { evaluate, evaluateInto } from './expressions.ts';
import { meaningOf, typeOf } from './names.ts';
import { useClause } from './packages.ts';
import { allocate, constantPlace, placeIn, viewOf } from './places.ts';
import { constantRange, scalarOf } from './ranges.ts';
import { declare, declaredIn, lookUp, sameProfile } from './scope.ts';
import type { Declaration, Expression, Name, ObjectDeclaration, Subprogram, TypeDefinition } from './syntax/tree.ts';
import {
  type ArrayType,
  defaultBits,
  enumeration,
  holds,
  INTEGER,
  isConstrained,
  isScalar,
  STD_LOGIC,
  showRange,
  sizeOf,
  type Type,
  widthOf,
} from './types.ts';
import { fit } from './values.ts';

export type RegionKind = 'package' | 'architecture' | 'process' | 'subprogram';

const MOST_BITS = 1 << 24;

export function declareAll(
  context: Context,
  declarations: Declaration[],
  region: RegionKind,
  wires?: Map<string, Driver>,
): void {
  for (const declaration of declarations) {
    if (declaration.kind === 'use') useClause(context, declaration.path);
    else if (region === 'package' || mayGoUnused(context, declaration)) declareIfPossible(context, declaration, region);
    else declareOne(context, declaration, region, wires);
  }
}

type Named = Exclude<Declaration, { kind: 'use' }>;

/** Helpers for messages and timing often stand beside the real work, and are used only by what is dropped. */
function mayGoUnused({ scope }: Context, declaration: Named): boolean {
  if (declaration.kind === 'subprogram') return true;
  if (declaration.kind !== 'object' && declaration.kind !== 'subtype') return false;
  const { subtype } = declaration;
  const mark = subtype.kind === 'apply' ? subtype.prefix : subtype;
  return mark.kind === 'name' && lookUp(scope, mark.key)?.kind === 'refused';
}

function declareIfPossible(context: Context, declaration: Named, region: RegionKind): void {
  try {
    declareOne(context, declaration, region);
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    const [{ position, message }] = thrown.diagnostics;
    // One overload that cannot be built must not hide the others.
    if (declaration.kind === 'subprogram' && lookUp(context.scope, declaration.name.key)?.kind === 'overloads') return;
    declare(context.scope, declaration.name.key, {
      kind: 'refused',
      reason: `cannot be used: ${message}`,
      notes: [note(position, 'the cause is here')],
    });
  }
}

export function declareName({ scope }: Context, name: Name, meaning: Meaning): void {
  const [earlier] = declaredIn(scope, name.key);
  const overloaded = meaning.kind === 'overloads' && (earlier?.kind === 'overloads' || earlier?.kind === 'refused');
  if (earlier && !overloaded) fail(name.position, `${name.text} is declared twice`);
  declare(scope, name.key, meaning);
}

function declareOne(context: Context, declaration: Named, region: RegionKind, wires?: Map<string, Driver>): void {
  const { name } = declaration;
  context.code.at(name.position);
  switch (declaration.kind) {
    case 'type':
      declareName(context, name, defineType(context, name, declaration.definition));
      break;
    case 'subtype':
      declareName(context, name, { kind: 'type', type: typeOf(context, declaration.subtype) });
      break;
    case 'alias': {
      const meaning = meaningOf(context, declaration.target);
      const type = declaration.subtype && typeOf(context, declaration.subtype);
      const viewed = type && meaning.kind === 'place' && viewOf(meaning.place, type, name.position);
      declareName(context, name, viewed ? { kind: 'place', place: viewed } : meaning);
      break;
    }
    case 'subprogram':
      declareSubprogram(context, declaration, region === 'subprogram');
      break;
    case 'object':
      if (declaration.objectClass === 'constant') declareConstant(context, declaration, region);
      else
        declareName(context, name, {
          kind: 'place',
          place: newObject(context, declaration, region, wires?.get(name.key)),
        });
      break;
  }
}

function defineType(context: Context, name: Name, definition: TypeDefinition): Meaning {
  const base = { name: name.text };
  const made = (type: Type): Meaning => ({ kind: 'type', type });
  switch (definition.kind) {
    case 'enumeration': {
      const type = enumeration(
        name.text,
        definition.literals.map(({ key }) => key),
      );
      for (const [i, literal] of definition.literals.entries()) {
        const value = scalarOf(type, BigInt(i));
        declareName(context, literal, { kind: 'overloads', overloads: [{ kind: 'literal', value, result: type }] });
      }
      return made(type);
    }
    case 'numbers': {
      const { range } = constantRange(context, definition.range);
      if (!holds(INTEGER.range, range.left) || !holds(INTEGER.range, range.right)) {
        fail(name.position, `${showRange(range)} does not fit in 32 bits: use signed or unsigned`);
      }
      return made({ kind: 'integer', base, range });
    }
    case 'array': {
      const element = storableType(context, definition.element);
      return made(
        definition.indexes.reduceRight(
          (inner, index, i) => arrayOf(context, name, index, inner, definition.indexes.length - i),
          element,
        ),
      );
    }
    case 'record': {
      const fields = definition.fields.map(({ name: { key, text }, subtype }) => ({
        key,
        name: text,
        type: objectType(context, subtype),
      }));
      return made({ kind: 'record', base, fields });
    }
    case 'pointer':
      return { kind: 'refused', reason: 'is an access or file type, which cannot be built: use an array' };
  }
}

function arrayOf(context: Context, name: Name, index: Expression, element: Type, dimensions: number): ArrayType {
  const isOpen = index.kind === 'ranged' && !index.range;
  const over = isOpen ? typeOf(context, index) : constantRange(context, index);
  if (!isScalar(over) || over.base === STD_LOGIC.base)
    fail(index.position, `an array cannot be indexed by ${over.base.name} here`);
  return {
    kind: 'array',
    base: { name: name.text },
    index: over,
    element,
    dimensions,
    range: isOpen ? undefined : over.range,
  };
}

function storableType(context: Context, subtype: Expression): Type {
  const type = typeOf(context, subtype);
  if (type.kind === 'real')
    fail(subtype.position, 'real cannot be built, except in constants: use a scaled integer or signed');
  return type;
}

/** The type of something that takes room. */
export function objectType(context: Context, subtype: Expression): Type {
  const type = storableType(context, subtype);
  if (!isConstrained(type)) fail(subtype.position, `${type.base.name} needs a range here, such as (7 downto 0)`);
  if (isScalar(type) && sizeOf(type.range) === 0) fail(subtype.position, `the range ${showRange(type.range)} is empty`);
  if (widthOf(type) > MOST_BITS)
    fail(subtype.position, `this takes ${widthOf(type)} bits, and at most ${MOST_BITS} can be built`);
  return type;
}

function declareConstant(context: Context, { name, subtype, value }: ObjectDeclaration, region: RegionKind): void {
  const { scope, code } = context;
  if (!value && region !== 'package') fail(name.position, `${name.text} needs a value: add ':= …'`);
  if (!value) {
    declareName(context, name, { kind: 'refused', reason: 'has no value: give the package body as a source too' });
    return;
  }
  const type = typeOf(context, subtype);
  const given = evaluate(context, value, type);
  const fitted = fit(code.at(value.position), given, type, `the value for ${name.text}`);
  if (region !== 'subprogram' && fitted.bits.kind !== 'constant')
    fail(value.position, `the value of ${name.text} must be a constant`);
  const meaning: Meaning = { kind: 'place', place: constantPlace(name, fitted) };
  const deferred = region === 'package' ? scope.parent?.declared.get(name.key)?.[0] : undefined;
  if (deferred?.meaning.kind === 'refused') deferred.meaning = meaning;
  else declareName(context, name, meaning);
}

/** 'U' is what an object holds anyway until it is assigned, and stands for zero. */
function withoutUnset(value: Expression): Expression {
  if (value.kind === 'character' || value.kind === 'string') return { ...value, text: value.text.replaceAll('U', '0') };
  if (value.kind !== 'aggregate') return value;
  return { ...value, elements: value.elements.map((element) => ({ ...element, value: withoutUnset(element.value) })) };
}

export function initialBits(context: Context, { name, value }: ObjectDeclaration, type: Type): bigint {
  if (!value) return defaultBits(type);
  const { bits } = evaluateInto(context, withoutUnset(value), type, `the value for ${name.text}`);
  return bits.kind === 'constant'
    ? bits.value
    : fail(value.position, `the initial value of ${name.text} must be a constant`);
}

function newObject(context: Context, declaration: ObjectDeclaration, region: RegionKind, driver?: Driver): Place {
  const { name, objectClass, value } = declaration;
  if (objectClass !== 'signal' && objectClass !== 'variable')
    fail(name.position, 'a file cannot be built: use a constant array');
  if (region === 'package' || (objectClass === 'signal' && region !== 'architecture')) {
    fail(name.position, `a ${objectClass} cannot be declared here: move it to the architecture`);
  }
  const type = objectType(context, declaration.subtype);
  if (driver && objectClass === 'signal') return placeIn(name.text, type, { kind: 'wire', driver, type }, 'signal');
  if (region !== 'subprogram')
    return allocate(context, name, type, objectClass, initialBits(context, declaration, type));
  const place = allocate(context, name, type, 'variable');
  const bits = value
    ? evaluateInto(context, withoutUnset(value), type).bits
    : constant(defaultBits(type), widthOf(type));
  context.code.at(name.position);
  write(context, place, bits, true);
  return place;
}

function declareSubprogram(context: Context, declaration: Subprogram, nested: boolean): void {
  const { scope } = context;
  const routine: Routine = {
    kind: 'routine',
    nested,
    declaration,
    scope,
    parameters: declaration.parameters.map(({ subtype }) => typeOf(context, subtype)),
    result: declaration.result && typeOf(context, declaration.result),
  };
  const visible = lookUp(scope, declaration.name.key);
  const announced = (visible?.kind === 'overloads' ? visible.overloads : []).find(
    (other) => other.kind === 'routine' && !other.declaration.body && sameProfile(other, routine),
  );
  if (!announced) declareName(context, declaration.name, { kind: 'overloads', overloads: [routine] });
  Object.assign(announced ?? routine, { declaration, scope: { ...scope } });
}
