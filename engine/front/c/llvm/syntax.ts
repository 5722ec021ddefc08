// An LLVM module as plain data. Names are kept without their sigil; attributes that only guide the optimizer are gone.

export type Type =
  | { kind: 'integer'; width: number }
  | { kind: 'pointer' }
  | { kind: 'float'; width: number }
  | { kind: 'array' | 'vector'; count: number; element: Type }
  | { kind: 'struct'; name?: string; packed: boolean; fields: Type[] }
  /** Also what has no size: labels, metadata and opaque structs. */
  | { kind: 'void' };

/** `getelementptr`: `base` moved by `indices` through a value of type `source`. */
export interface Address {
  source: Type;
  base: Term;
  indices: Term[];
}

/** An operand or a constant, with its type. */
export type Term = { type: Type } & (
  | { kind: 'local' | 'global'; name: string }
  | { kind: 'integer'; value: bigint }
  | { kind: 'float'; text: string }
  /** `zero` is also `null` and `zeroinitializer`. */
  | { kind: 'zero' | 'undef' | 'poison' }
  | { kind: 'bytes'; bytes: Uint8Array }
  | { kind: 'aggregate'; elements: Term[] }
  | ({ kind: 'address' } & Address)
  /** Any other constant expression. */
  | { kind: 'expression'; opcode: string; operands: Term[] }
);

export type Operation =
  | { kind: 'binary'; opcode: string; flags: string[]; left: Term; right: Term }
  | { kind: 'compare'; opcode: 'icmp' | 'fcmp'; predicate: string; left: Term; right: Term }
  | { kind: 'cast'; opcode: string; operand: Term; type: Type }
  | { kind: 'unary'; opcode: 'fneg' | 'freeze'; operand: Term }
  | { kind: 'select'; condition: Term; ifTrue: Term; ifFalse: Term }
  | { kind: 'phi'; type: Type; incoming: { block: string; value: Term }[] }
  | { kind: 'alloca'; type: Type; count?: Term; alignment?: number }
  | { kind: 'load'; type: Type; address: Term; alignment?: number }
  | { kind: 'store'; value: Term; address: Term; alignment?: number }
  | ({ kind: 'address' } & Address)
  | { kind: 'extractvalue'; aggregate: Term; indices: number[] }
  | { kind: 'insertvalue'; aggregate: Term; value: Term; indices: number[] }
  | { kind: 'call'; type: Type; callee: Term; arguments: Term[] }
  | { kind: 'assembly' }
  | { kind: 'jump'; target: string }
  | { kind: 'branch'; condition: Term; ifTrue: string; ifFalse: string }
  | { kind: 'switch'; value: Term; otherwise: string; cases: { value: bigint; target: string }[] }
  | { kind: 'return'; value?: Term }
  | { kind: 'unreachable' }
  /** An instruction whose operands are not read, such as an atomic or a vector shuffle. */
  | { kind: 'other'; opcode: string };

/** `debug`, here and below, is the number of a metadata node; so is `loop`, on a branch back to a loop's start. */
export type Instruction = Operation & { result?: string; debug?: number; loop?: number };

export interface BasicBlock {
  label: string;
  /** The last is the terminator. */
  instructions: Instruction[];
}

export interface Parameter {
  name: string;
  type: Type;
  /** For a pointer that stands for a copy of the argument (`byval`) or for the place of the result (`sret`). */
  indirect?: { role: 'byval' | 'sret'; type: Type };
}

/** `replaceable` is weak, common or an inline definition: another file's definition wins over it. */
export type Linkage = 'external' | 'internal' | 'replaceable';

export interface FunctionDefinition {
  kind: 'function';
  name: string;
  linkage: Linkage;
  result: Type;
  parameters: Parameter[];
  variadic: boolean;
  blocks: BasicBlock[];
  /** By the name of a local pointer: the source variable that it points at, and where that is declared. */
  declared: Map<string, { variable: number; debug: number }>;
  /** By the name of a local, in optimized code: the first source variable that is said to have its value. */
  valued: Map<string, number>;
  debug?: number;
}

export interface GlobalDefinition {
  kind: 'variable';
  name: string;
  linkage: Linkage;
  constant: boolean;
  initializer: Term;
  alignment?: number;
  debug?: number;
}

/** `!DIThing(name: value, …)` or `!{item, …}`. A number refers to another node; all else is kept as text. */
export interface MetadataNode {
  kind: string;
  fields: Record<string, string | number | undefined>;
  items: (string | number)[];
}

/** What is only declared is left out. */
export interface Module {
  definitions: (FunctionDefinition | GlobalDefinition)[];
  metadata: Map<number, MetadataNode>;
}

export const sameType = (a: Type, b: Type): boolean => JSON.stringify(a) === JSON.stringify(b);

export function termsOf(operation: Operation): Term[] {
  switch (operation.kind) {
    case 'binary':
    case 'compare':
      return [operation.left, operation.right];
    case 'cast':
    case 'unary':
      return [operation.operand];
    case 'select':
      return [operation.condition, operation.ifTrue, operation.ifFalse];
    case 'phi':
      return operation.incoming.map((entry) => entry.value);
    case 'alloca':
      return operation.count ? [operation.count] : [];
    case 'load':
      return [operation.address];
    case 'store':
      return [operation.value, operation.address];
    case 'address':
      return [operation.base, ...operation.indices];
    case 'extractvalue':
      return [operation.aggregate];
    case 'insertvalue':
      return [operation.aggregate, operation.value];
    case 'call':
      return [operation.callee, ...operation.arguments];
    case 'branch':
      return [operation.condition];
    case 'switch':
    case 'return':
      return operation.value ? [operation.value] : [];
    default:
      return [];
  }
}
