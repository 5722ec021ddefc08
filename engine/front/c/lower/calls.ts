// The IR has no calls. A function that was not inlined is one set of blocks that all its callers jump to. Arguments,
// result and the number of the call travel in variables, and the way back is a chain of tests of that number.
// Functions that recurse together count their frames in one variable, and end the run when the stack is full.
import { indexWidth } from '../../../base/bits.ts';
import { type Position, present } from '../../../base/diagnostics.ts';
import { constant, type Operand, OVERFLOW_PORT, type Port, type Variable } from '../../../ir/program.ts';
import type { DebugInfo } from '../debug.ts';
import { FALSE, like } from '../emitter.ts';
import type { CallGraph } from './call-graph.ts';
import { TRUE, type WholeEmitter } from './emitter.ts';
import type { Routine } from './routine.ts';
import { widthOf } from './terms.ts';

export interface CallSite {
  /** It ends with the jump to the callee. */
  block: number;
  /** Where the caller goes on. Nothing else leads there. */
  after: number;
  /** If the callee may call the caller again: the variable that holds the number of the newest frame. */
  frame?: Variable;
}

interface Callee {
  entry: number;
  exit: number;
  position: Position;
  parameters: Variable[];
  result?: Variable;
  /** Absent if there is only one call. */
  site?: Variable;
  returns: { block: number; position: Position }[];
}

export class Calls {
  readonly sites: CallSite[] = [];
  private readonly emit: WholeEmitter;
  private readonly graph: CallGraph;
  private readonly debug: DebugInfo;
  private readonly stackDepth: number;
  private readonly result: Port | undefined;
  private readonly callees = new Map<Routine, Callee>();
  /** By the first routine of each cycle. */
  private readonly frames = new Map<Routine, Variable>();

  /** Opens the program: an earlier call may have ended with frames on the stack. */
  constructor(emit: WholeEmitter, graph: CallGraph, debug: DebugInfo, stackDepth: number, result: Port | undefined) {
    this.emit = emit;
    this.graph = graph;
    this.debug = debug;
    this.stackDepth = stackDepth;
    this.result = result;
    if (graph.cycles.size === 0) return;
    emit.addPort({
      name: OVERFLOW_PORT,
      direction: 'out',
      width: 1,
      signed: false,
      scalar: true,
      position: emit.position,
    });
    emit.add({ kind: 'write', port: OVERFLOW_PORT, operand: FALSE });
    for (const [first] of new Set(graph.cycles.values())) {
      const frame = this.variable(first, 'frame', indexWidth(stackDepth + 1));
      this.frames.set(first, frame);
      emit.set(frame, constant(-1n, frame.width));
    }
  }

  /** The number of the running frame of a recursive routine. */
  frame(routine: Routine): Operand {
    return this.emit.get(present(this.frameOf(routine), 'the frame number'));
  }

  /** Ends the run of the whole program. */
  stop(value?: Operand): void {
    const { emit, result } = this;
    emit.terminate({ kind: 'return', operand: result && emit.resize(value ?? FALSE, result.width, true) });
  }

  /** Goes on in a new block, and gives the result. */
  call(caller: Routine, routine: Routine, given: Operand[]): Operand | undefined {
    const { emit } = this;
    const { entry, parameters, result, site, returns } = this.calleeOf(routine);
    for (const [i, parameter] of parameters.entries()) emit.set(parameter, given[i]);
    if (site) emit.set(site, constant(BigInt(returns.length), site.width));
    const after = emit.addBlock();
    const frame = this.frameOf(routine);
    this.sites.push({ block: emit.block, after, frame: frame === this.frameOf(caller) ? frame : undefined });
    returns.push({ block: after, position: emit.position });
    emit.terminate({ kind: 'jump', target: entry });
    emit.block = after;
    return result && emit.get(result);
  }

  /** Starts on the routine's own blocks, and gives its arguments. */
  enter(routine: Routine): Operand[] {
    const { emit } = this;
    const { entry, exit, position, parameters, site } = this.calleeOf(routine);
    [emit.block, emit.position] = [entry, position];
    const frame = this.frameOf(routine);
    if (frame) {
      this.push(frame);
      // As a value, the number of the call is saved across inner calls like any other.
      const [caller, body] = [site && emit.get(site), emit.block];
      emit.block = exit;
      if (site && caller) emit.set(site, caller);
      emit.set(frame, emit.operation('sub', emit.get(frame), constant(1n, frame.width)));
      emit.block = body;
    }
    return parameters.map((parameter) => emit.get(parameter));
  }

  leave(routine: Routine, value: Operand | undefined): void {
    const { result, exit } = this.calleeOf(routine);
    if (result && value) this.emit.set(result, value);
    this.emit.terminate({ kind: 'jump', target: exit });
  }

  /** Once all calls are known, leads each callee back to them. Gives the blocks that this takes. */
  addReturns(): Set<number> {
    const { emit } = this;
    const added = new Set<number>();
    for (const { exit, site, returns } of this.callees.values()) {
      emit.block = exit;
      const number = site && emit.get(site);
      for (const [i, { block, position }] of returns.entries()) {
        added.add(emit.block);
        emit.position = position;
        if (!number || i === returns.length - 1) emit.terminate({ kind: 'jump', target: block });
        else {
          const next = emit.addBlock();
          emit.branch(emit.operation('eq', number, like(number, i)), block, next);
          emit.block = next;
        }
      }
    }
    return added;
  }

  private push(frame: Variable): void {
    const { emit } = this;
    const next = emit.operation('add', emit.get(frame), constant(1n, frame.width));
    const [full, body] = [emit.addBlock(), emit.addBlock()];
    emit.branch(emit.operation('eq', next, like(next, this.stackDepth)), full, body);
    emit.block = full;
    emit.add({ kind: 'write', port: OVERFLOW_PORT, operand: TRUE });
    this.stop();
    emit.block = body;
    emit.set(frame, next);
  }

  private frameOf(routine: Routine): Variable | undefined {
    const cycle = this.graph.cycles.get(routine);
    return cycle && this.frames.get(cycle[0]);
  }

  private calleeOf(routine: Routine): Callee {
    const known = this.callees.get(routine);
    if (known) return known;
    const { parameters, result, valued } = routine.definition;
    const callCount = this.graph.callers.get(routine)?.length ?? 0;
    const callee: Callee = {
      entry: this.emit.addBlock(),
      exit: this.emit.addBlock(),
      position: this.declarationOf(routine).position,
      parameters: parameters.map(({ name, type }) => {
        const declared = valued.get(name);
        const sourceName = declared === undefined ? undefined : this.debug.named(declared).name;
        return this.variable(routine, sourceName ?? 'argument', widthOf(type), sourceName);
      }),
      result: widthOf(result) > 0 ? this.variable(routine, 'result', widthOf(result)) : undefined,
      site: callCount > 1 ? this.variable(routine, 'caller', indexWidth(callCount)) : undefined,
      returns: [],
    };
    this.callees.set(routine, callee);
    return callee;
  }

  /** A library routine has no place of its own, and takes that of its first call. */
  declarationOf({ definition }: Routine): { name: string; position: Position } {
    const declared = definition.debug === undefined ? undefined : this.debug.named(definition.debug);
    return { name: declared?.name ?? definition.name, position: declared?.position ?? this.emit.position };
  }

  private variable(routine: Routine, role: string, width: number, sourceName?: string): Variable {
    const { name, position } = this.declarationOf(routine);
    return this.emit.addVariable({ name: `${name}.${role}`, sourceName, width, signed: false, initial: 0n, position });
  }
}
