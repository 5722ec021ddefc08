// What the arithmetic expansions are written in: operands cut to their real width, temporaries, conditionals and loops.
import { bitLength, toSigned } from '../../base/bits.ts';
import type { Operator } from '../../base/operators.ts';
import { isExtension } from '../edit.ts';
import { constant, type Operand, type Variable } from '../program.ts';
import type { Rewriter } from './rewriter.ts';

/** An old operand as the fewest bits of which it is an extension. */
export interface Narrow {
  operand: Operand;
  width: number;
  /** Whether those bits are extended with their sign. */
  signed: boolean;
}

/** `signed` is how to read an operand that is no extension. */
export function narrowed(rewriter: Rewriter, wide: Operand, signed: boolean): Narrow {
  if (wide.kind === 'constant') {
    const number = signed ? toSigned(wide.value, wide.width) : wide.value;
    const width = number < 0n ? bitLength(~number) + 1 : Math.max(1, bitLength(number));
    return { operand: constant(number, width), width, signed: number < 0n };
  }
  const step = rewriter.definitionOf(wide);
  if (isExtension(step) && step.operands[0].width < wide.width && (signed || step.operator === 'zext')) {
    return { operand: step.operands[0], width: step.operands[0].width, signed: step.operator === 'sext' };
  }
  return { operand: wide, width: wide.width, signed };
}

/** Writes small structured routines over temporaries. */
export class Routine {
  readonly rewriter: Rewriter;

  constructor(rewriter: Rewriter) {
    this.rewriter = rewriter;
  }

  /** An old operand at some width. */
  take({ operand, signed }: Narrow, width: number): Operand {
    return this.rewriter.builder.resize(this.rewriter.fetch(operand), width, signed);
  }

  declare(name: string, value: Operand): Variable {
    const variable = this.rewriter.temporary(name, value.width);
    this.rewriter.builder.set(variable, value);
    return variable;
  }

  read(variable: Variable, width = variable.width, signed = false): Operand {
    const { builder } = this.rewriter;
    return builder.resize(builder.get(variable), width, signed);
  }

  apply(operator: Operator, variable: Variable, other: Variable | number): Operand {
    const left = this.read(variable);
    const right = typeof other === 'number' ? constant(BigInt(other), variable.width) : this.read(other);
    return this.rewriter.builder.operation(operator, left, right);
  }

  update(variable: Variable, operator: Operator, other: Variable | number): void {
    this.rewriter.builder.set(variable, this.apply(operator, variable, other));
  }

  assign(variable: Variable, number: number): void {
    this.rewriter.builder.set(variable, constant(BigInt(number), variable.width));
  }

  negated(value: Operand): Operand {
    return this.rewriter.builder.operation('sub', constant(0n, value.width), value);
  }

  negate(variable: Variable): void {
    this.rewriter.builder.set(variable, this.negated(this.read(variable)));
  }

  /** Runs `body` if the condition holds. The body ends its own path, and the routine goes on otherwise. */
  leaveIf(condition: Operand, body: (otherwise: number) => void): void {
    const { builder } = this.rewriter;
    const [ifTrue, ifFalse] = this.rewriter.fork(condition);
    builder.block = ifTrue;
    body(ifFalse);
    builder.block = ifFalse;
  }

  when(condition: Operand, body: () => void): void {
    this.leaveIf(condition, (target) => {
      body();
      this.rewriter.builder.terminate({ kind: 'jump', target });
    });
  }

  untilZero(variable: Variable, body: () => void): void {
    const { builder } = this.rewriter;
    const target = builder.addBlock();
    builder.terminate({ kind: 'jump', target });
    builder.block = target;
    this.leaveIf(this.apply('ne', variable, 0), () => {
      body();
      builder.terminate({ kind: 'jump', target });
    });
  }
}
