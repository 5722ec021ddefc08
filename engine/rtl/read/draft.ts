// A module while it is being read: what it declares so far, and where in the text each of its things stands.
import { evaluate, isDivision, type Operator } from '../../base/operators.ts';
import { literal, operation, slice } from '../build.ts';
import type { Connection, Expression, Item, Memory, Module, NamedConstant, Port, Signal } from '../design.ts';
import { refuse, type Token } from './tokens.ts';

export type Declared =
  | { kind: 'signal'; object: Signal | Port }
  | { kind: 'constant'; object: NamedConstant }
  | { kind: 'memory'; object: Memory }
  /** A name that only takes up room: an instance, a loop counter, a type. */
  | { kind: 'other'; object: { name: string } };

/** What a connection means depends on the port, whose module may not have been read yet. */
export interface DraftConnection {
  port: Token;
  /** Absent if the port is left open. */
  valueFor?: (port: Port) => Expression;
}

export interface DraftInstance {
  name: Token;
  module: Token;
  connections: DraftConnection[];
}

export class Draft {
  readonly module: Module;
  readonly name: Token;
  readonly caseBlind: boolean;
  readonly instances: DraftInstance[] = [];
  readonly places = new Map<object, Token>();
  /** Divisions and memory accesses that the language leaves undefined for some operands. */
  readonly partial = new Map<object, Token>();
  /** Verilog's rule on which kinds of item may drive which signals. */
  checkDriver?: (signal: Signal, driver: Item['kind']) => void;
  private readonly scope = new Map<string, Declared>();

  constructor(name: Token, caseBlind: boolean) {
    this.name = name;
    this.caseBlind = caseBlind;
    this.module = { name: name.spelling, ports: [], constants: [], signals: [], memories: [], items: [] };
    this.places.set(this.module, name);
  }

  placed<T extends object>(at: Token, thing: T): T {
    this.places.set(thing, at);
    return thing;
  }

  add(at: Token, item: Item): void {
    this.module.items.push(this.placed(at, item));
  }

  declare(name: Token, declared: Declared = { kind: 'other', object: { name: name.spelling } }): void {
    if (this.scope.has(name.text)) refuse(name, `'${name.spelling}' is declared twice`);
    this.scope.set(name.text, declared);
    this.placed(name, declared.object);
    if (declared.kind === 'constant') this.module.constants.push(declared.object);
    if (declared.kind === 'memory') this.module.memories.push(declared.object);
    if (declared.kind !== 'signal') return;
    if ('direction' in declared.object) this.module.ports.push(declared.object);
    else this.module.signals.push(declared.object);
  }

  lookUp(name: Token): Exclude<Declared, { kind: 'other' }> {
    const declared = this.scope.get(name.text);
    if (!declared || declared.kind === 'other') refuse(name, `'${name.spelling}' is no signal, constant or memory`);
    return declared;
  }

  /** Works out an operation on constants, so that `-8'sd3` is one. */
  operate(at: Token, operator: Operator, ...operands: Expression[]): Expression {
    const node = operation(operator, ...operands);
    const values = operands.flatMap((operand) => (operand.kind === 'constant' ? [operand.value] : []));
    if (values.length === operands.length && !isDivision(operator)) {
      return literal(evaluate(operator, node.width, operands[0].width, values), node.width);
    }
    if (isDivision(operator)) this.partial.set(node, at);
    return node;
  }

  read(at: Token, { name, width }: Memory, address: Expression): Expression {
    const node: Expression = { kind: 'read', memory: name, address, width };
    this.partial.set(node, at);
    return node;
  }

  instantiate(instance: DraftInstance, child: Draft): void {
    const ports = new Map(child.module.ports.map((port) => [child.key(port.name), port]));
    const inputs: Connection<Expression>[] = [];
    const outputs: Connection<string>[] = [];
    for (const { port: at, valueFor } of instance.connections) {
      const port = ports.get(at.text);
      if (!port) refuse(at, `'${child.module.name}' has no port '${at.spelling}', or it is connected twice`);
      ports.delete(at.text);
      const value = valueFor?.(port);
      if (!value) continue;
      if (value.width !== port.width) refuse(at, `'${port.name}' has ${port.width} bits but is given ${value.width}`);
      if (port.direction === 'in') inputs.push({ port: port.name, to: value });
      else if (value.kind === 'name') outputs.push({ port: port.name, to: value.name });
      else refuse(at, 'an output must go to a whole signal');
    }
    const { name } = instance;
    this.add(name, { kind: 'instance', name: name.spelling, module: child.module.name, inputs, outputs });
  }

  key(name: string): string {
    return this.caseBlind ? name.toLowerCase() : name;
  }
}

export function selectBits(at: Token, whole: Expression, high: number, low: number): Expression {
  if (low > high || high >= whole.width) refuse(at, `'${at.spelling}' has no bits ${high} down to ${low}`);
  return slice(whole, low, high - low + 1);
}

export function constantOf(at: Token, expression: Expression): bigint {
  if (expression.kind !== 'constant') refuse(at, 'only a literal value may stand here');
  return expression.value;
}

/** A memory's `initial`, from a value for every word. */
export function initialWords(at: Token, depth: number, words: (bigint | undefined)[]): bigint[] {
  const given = words.filter((word) => word !== undefined);
  if (given.length < depth) refuse(at, `a word of '${at.spelling}' has no initial value, so it would be unknown`);
  return given.slice(0, given.findLastIndex((word) => word !== 0n) + 1);
}
