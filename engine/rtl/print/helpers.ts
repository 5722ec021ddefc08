// Signals that a printer adds, to name a value that its language cannot write in place.
import { assign, ref } from '../build.ts';
import type { Expression, Item, Module, Signal } from '../design.ts';
import { declaredNames, type NameRules, NameSpace, type NameUse } from '../names.ts';
import { expressionKey } from '../walk.ts';

/** A constant, a name or a slice of one: cheap to write twice. */
export const isPlain = (expression: Expression): boolean =>
  expression.kind === 'slice' ? expression.operand.kind === 'name' : ['constant', 'name'].includes(expression.kind);

export class Helpers {
  readonly signals = new Map<string, Signal>();
  private readonly names: NameSpace;
  private readonly use: NameUse;
  private readonly byValue = new Map<string, Signal>();
  private readonly unprinted: Item[] = [];

  constructor(module: Module, rules: NameRules) {
    this.names = new NameSpace(rules);
    this.use = { kind: 'signal', owner: module.name, inTop: true };
    for (const { name, kind } of declaredNames(module)) this.names.claim(name, { kind });
  }

  freshName(wanted: string): string {
    return this.names.fresh(wanted, this.use);
  }

  declare(wanted: string, { width, scalar }: Pick<Signal, 'width' | 'scalar'>): Signal {
    const signal = { name: this.freshName(wanted), width, scalar };
    this.signals.set(signal.name, signal);
    return signal;
  }

  /** A signal that always holds the value. Every expression is total, so it may be computed where it is not needed. */
  named(value: Expression, wanted = suggestedName(value), scalar = value.width === 1): Expression {
    const key = `${scalar} ${expressionKey(value)}`;
    let signal = this.byValue.get(key);
    if (!signal) {
      signal = this.declare(wanted, { width: value.width, scalar });
      this.byValue.set(key, signal);
      this.unprinted.push(assign(signal.name, value));
    }
    return ref(signal);
  }

  plain(value: Expression, wanted?: string): Expression {
    return isPlain(value) ? value : this.named(value, wanted);
  }

  /** The item's lines, after those of the assignments to the helpers that it needs. */
  print(item: Item, printItem: (item: Item) => string[]): string[] {
    const lines = printItem(item);
    return [...this.unprinted.splice(0).flatMap((helper) => this.print(helper, printItem)), ...lines];
  }
}

function suggestedName(value: Expression): string {
  if (value.kind === 'operation') return value.operator === 'select' ? 'choice' : `${value.operator}_result`;
  return value.kind === 'read' ? `${value.memory}_word` : 'bits';
}
