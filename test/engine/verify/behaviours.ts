// Small behaviours for the verifier's tests. hardware.ts has designs for them.
import { Builder } from '../../../engine/ir/builder.ts';
import { constant, type Operand, type Port, type Program } from '../../../engine/ir/program.ts';

const at = (line: number) => ({ file: 'source', line, column: 1 });

/** A builder with structured control flow. */
export class Writer extends Builder {
  constructor(name: string, style: Program['style']) {
    super(name, style, at(1));
  }

  port(direction: 'in' | 'out', name: string, width = 1, signed = false): Port {
    return this.addPort({ name, direction, width, signed, scalar: width === 1, position: at(1) });
  }

  variable(name: string, width: number, initial?: bigint) {
    return this.addVariable({ name, width, signed: false, initial, position: at(1) });
  }

  write({ name, width }: Port, value: Operand | number): void {
    this.add({
      kind: 'write',
      port: name,
      operand: typeof value === 'number' ? constant(BigInt(value), width) : value,
    });
  }

  loop(condition: () => Operand, body: () => void): void {
    const [head, inside, after] = [this.addBlock(), this.addBlock(), this.addBlock()];
    this.terminate({ kind: 'jump', target: head });
    this.block = head;
    this.terminate({ kind: 'branch', condition: condition(), ifTrue: inside, ifFalse: after });
    this.block = inside;
    body();
    this.terminate({ kind: 'jump', target: head });
    this.block = after;
  }

  /** Waits for a clock edge at which the input, if one is given, is high. */
  wait(until?: Port): void {
    const [pause, resume, after] = [this.addBlock(), this.addBlock(), this.addBlock()];
    this.terminate({ kind: 'jump', target: pause });
    this.block = pause;
    this.terminate({ kind: 'wait', target: resume });
    this.block = resume;
    if (until) this.terminate({ kind: 'branch', condition: this.read(until), ifTrue: after, ifFalse: pause });
    else this.terminate({ kind: 'jump', target: after });
    this.block = after;
  }

  forever(body: () => void): Program {
    const top = this.addBlock();
    this.terminate({ kind: 'jump', target: top });
    this.block = top;
    body();
    this.terminate({ kind: 'jump', target: top });
    return this.finish();
  }

  returning(operand?: Operand): Program {
    this.terminate({ kind: 'return', operand });
    return this.finish();
  }
}

/** By subtraction, so it never ends if just one input is zero. It is undefined, at line 7, if `a` is 13. */
export function gcd(width: number): Program {
  const w = new Writer('gcd', 'function');
  const [x, y] = ['a', 'b'].map((name) => {
    const variable = w.variable(name, width);
    w.set(variable, w.read(w.port('in', name, width)));
    return variable;
  });
  w.port('out', 'ret', width);
  w.position = at(7);
  w.add({ kind: 'require', operand: w.operation('ne', w.get(x), constant(13n, width)), message: 'a is unlucky' });
  w.position = at(9);
  w.loop(
    () => w.operation('ne', w.get(x), w.get(y)),
    () => {
      const [a, b] = [w.get(x), w.get(y)];
      const greater = w.operation('gtu', a, b);
      w.set(x, w.operation('select', greater, w.operation('sub', a, b), a));
      w.set(y, w.operation('select', greater, b, w.operation('sub', b, a)));
    },
  );
  return w.returning(w.get(x));
}

/** Returns the sum of its arguments so far, after counting `turns` down. An argument of 3 adds, and is then undefined. */
export function total(turns: (w: Writer, a: Operand) => Operand = () => constant(0n, 32)): Program {
  const w = new Writer('total', 'function');
  const a = w.read(w.port('in', 'a', 8));
  w.port('out', 'ret', 8);
  const [sum, left] = [w.variable('sum', 8, 0n), w.variable('left', 32)];
  w.set(sum, w.operation('add', w.get(sum), a));
  w.add({ kind: 'require', operand: w.operation('ne', a, constant(3n, 8)), message: 'a is 3' });
  w.set(left, turns(w, a));
  w.loop(
    () => w.operation('ne', w.get(left), constant(0n, 32)),
    () => w.set(left, w.operation('sub', w.get(left), constant(1n, 32))),
  );
  return w.returning(w.get(sum));
}

export interface Handshake {
  start: Port;
  done: Port;
  a: Port;
  y: Port;
}

/** A process named `answer` with these four ports, and an output `spare` that it never writes. */
export function answering(body: (w: Writer, ports: Handshake) => void): Program {
  const w = new Writer('answer', 'process');
  const [start, a] = [w.port('in', 'start'), w.port('in', 'a', 8)];
  const [done, y] = [w.port('out', 'done'), w.port('out', 'y', 8), w.port('out', 'spare', 8)];
  return w.forever(() => body(w, { start, done, a, y }));
}

/** `y` is `not a`, and `done` stays high until the next call. */
export const inverter = (): Program =>
  answering((w, { start, done, a, y }) => {
    w.wait(start);
    w.write(done, 0);
    w.write(y, w.operation('not', w.read(a)));
    w.write(done, 1);
  });

/** On `request` it pulses `busy`, and adds `a` to `sum`, which it first sets to 5. */
export function accumulator(): Program {
  const w = new Writer('accumulator', 'process');
  const [request, a] = [w.port('in', 'request'), w.port('in', 'a', 8)];
  const [busy, sum] = [w.port('out', 'busy'), w.port('out', 'sum', 8)];
  const kept = w.variable('kept', 8);
  w.set(kept, constant(5n, 8));
  w.write(sum, 5);
  return w.forever(() => {
    w.wait(request);
    w.write(busy, 1);
    w.set(kept, w.operation('add', w.get(kept), w.read(a)));
    w.write(sum, w.get(kept));
    w.write(busy, 0);
  });
}
