// The syntax tree of VHDL. A call, an index, a slice and a constrained type all read `a(b)`, so they share a node, and
// ranges and subtypes are expressions too. Conditional and selected assignments are already `if` and `case`.
import type { Position } from '../../../base/diagnostics.ts';

export interface Name {
  kind: 'name';
  text: string;
  /** The text in lower case. An operator's name keeps its double quotes. */
  key: string;
  position: Position;
}

/** An element of an aggregate or an argument. It has no choices when given by position. */
export interface Association {
  choices: Expression[];
  value: Expression;
}

export type Expression =
  | Name
  | ({ position: Position } & (
      | { kind: 'integer'; value: bigint }
      | { kind: 'real'; value: number }
      | { kind: 'time' }
      | { kind: 'character'; text: string }
      | { kind: 'string'; text: string }
      | { kind: 'aggregate'; elements: Association[] }
      | { kind: 'select'; prefix: Expression; field: Name }
      | { kind: 'apply'; prefix: Expression; operands: Association[] }
      | { kind: 'attribute'; prefix: Expression; attribute: string }
      | { kind: 'qualified'; prefix: Expression; operand: Expression }
      | { kind: 'unary'; operator: string; operand: Expression }
      | { kind: 'binary'; operator: string; left: Expression; right: Expression }
      | { kind: 'range'; left: Expression; ascending: boolean; right: Expression }
      /** `integer range 0 to 3`; without a range, `integer range <>`. */
      | { kind: 'ranged'; mark: Expression; range?: Expression }
      | { kind: 'others' }
      | { kind: 'open' }
    ));

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

export interface Branch {
  condition: Expression;
  body: Statement[];
}

export interface Alternative {
  choices: Expression[];
  body: Statement[];
}

export type Statement = { position: Position; label?: Name } & (
  | { kind: 'assign'; signal: boolean; target: Expression; value: Expression }
  | { kind: 'call'; call: Expression }
  | { kind: 'if'; branches: Branch[]; otherwise: Statement[] }
  | { kind: 'case'; matching: boolean; selector: Expression; alternatives: Alternative[] }
  | { kind: 'loop'; condition?: Expression; body: Statement[] }
  | { kind: 'for'; counter: Name; range: Expression; body: Statement[] }
  | { kind: 'exit' | 'next'; loop?: Name; condition?: Expression }
  | { kind: 'return'; value?: Expression }
  | { kind: 'wait'; signals: Expression[]; condition?: Expression }
  | { kind: 'null' }
);

export type StatementOf<Kind> = Statement & { kind: Kind };

/** An object, a generic, a port or a parameter. */
export interface ObjectDeclaration {
  kind: 'object';
  name: Name;
  objectClass?: 'constant' | 'variable' | 'signal' | 'file';
  mode: 'in' | 'out' | 'inout' | 'buffer';
  subtype: Expression;
  value?: Expression;
}

export interface Field {
  name: Name;
  subtype: Expression;
}

export type TypeDefinition =
  | { kind: 'enumeration'; literals: Name[] }
  | { kind: 'numbers'; range: Expression }
  | { kind: 'array'; indexes: Expression[]; element: Expression }
  | { kind: 'record'; fields: Field[] }
  | { kind: 'pointer' };

export interface Subprogram {
  kind: 'subprogram';
  name: Name;
  parameters: ObjectDeclaration[];
  /** Absent for a procedure. */
  result?: Expression;
  impure: boolean;
  body?: Region;
}

export interface Region {
  declarations: Declaration[];
  statements: Statement[];
}

export type Declaration =
  | ObjectDeclaration
  | Subprogram
  | { kind: 'type'; name: Name; definition: TypeDefinition }
  | { kind: 'subtype'; name: Name; subtype: Expression }
  | { kind: 'alias'; name: Name; subtype?: Expression; target: Expression }
  | { kind: 'use'; path: Expression };

export interface Process extends Region {
  kind: 'process';
  sensitivity?: Expression[] | 'all';
  position: Position;
}

/** What stands in an architecture. A refusal is raised only if that architecture is the one built. */
export type Concurrent = Process | Statement | { kind: 'refusal'; message: string; position: Position };

/** `context` holds the use clauses before the unit. */
export type Unit = { name: Name; context: Declaration[]; declarations: Declaration[] } & (
  | { kind: 'entity'; generics: ObjectDeclaration[]; ports: ObjectDeclaration[] }
  | { kind: 'architecture'; entity: Name; statements: Concurrent[] }
  | { kind: 'package' }
  | { kind: 'package body' }
);

export type UnitOf<Kind> = Extract<Unit, { kind: Kind }>;

/** Every node of the tree under `root`, parents first and in source order; `children` may leave some out. */
export function* nodesIn(root: object, children: (node: object) => unknown[] = Object.values): Generator<object> {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    yield node;
    for (const child of children(node).toReversed()) if (typeof child === 'object' && child) stack.push(child);
  }
}

export const isKind = <Kind extends string>(
  node: object,
  kind: Kind,
): node is (Expression | Statement) & { kind: Kind } => 'kind' in node && node.kind === kind;
