// Turns each block of a prepared program into a task: the values that it starts with, and the goals that it must reach.
// A task says nothing of the datapath, so one list of tasks serves every placement and every datapath that is tried.
import { type Position, present } from '../../../base/diagnostics.ts';
import { loopDepths } from '../../../ir/analysis/flow.ts';
import { fullRange } from '../../../ir/analysis/intervals.ts';
import { liveVariables } from '../../../ir/analysis/liveness.ts';
import { variableRanges } from '../../../ir/analysis/ranges.ts';
import { byName } from '../../../ir/edit.ts';
import {
  type Block,
  constant,
  type Instruction,
  type Memory,
  type Operand,
  type Port,
  type Program,
  RESULT_PORT,
  type Variable,
} from '../../../ir/program.ts';
import { DONE, hardwarePorts, START } from '../../../verify/ports.ts';
import { shiftRight } from '../values/algebra.ts';
import { type Decision, decisionsFor } from '../values/identities.ts';
import { cut, operate } from '../values/operate.ts';
import { isConstant, type Origin, take, Values, type Word, widthOfRange, ZERO } from '../values/words.ts';

export type Goal = { word: Word; position: Position } & (
  | { kind: 'set'; variable: Variable }
  | { kind: 'store'; memory: string; index: Word }
  | { kind: 'write'; port: Port }
);

export type Exit =
  | { kind: 'jump' | 'wait'; target: number }
  | { kind: 'branch'; decisions: Decision[]; ifTrue: number; ifFalse: number; position: Position };

export interface Task {
  values: Values;
  /** The live variables, with their values at the start and at the end. */
  before: Map<Variable, Word>;
  after: Map<Variable, Word>;
  /** In source order. */
  goals: Goal[];
  /** How many atoms the source itself gives rise to; identities add more. */
  operations: number;
  exit: Exit;
  /** A guess at how often it runs. */
  weight: number;
  position: Position;
}

export interface Workload {
  program: Program;
  tasks: Task[];
  /** The task that runs first after reset. */
  first: number;
  /** The bits that each variable needs between tasks; absent if it never lives that long. */
  widths: Map<Variable, number>;
}

const PASSES_PER_LOOP = 8;
const DEEPEST_COUNTED = 5;

/** `doneIsLatched`: a function's `done` comes from a register, so lowering it takes too long to repeat while idle. */
export function workloadOf(program: Program, doneIsLatched: boolean): Workload {
  const live = liveVariables(program);
  const ranges = variableRanges(program);
  const depths = loopDepths(program);
  const scope = {
    variables: byName(program.variables),
    memories: byName(program.memories),
    ports: byName(hardwarePorts(program)),
  };
  const widths = new Map<Variable, number>();
  const begin = (block: number, position: Position): TaskBuilder => {
    const builder = new TaskBuilder(scope, position);
    for (const name of live.liveIn[block]) {
      const { low, high } = ranges.atEntry(block, name);
      const variable = builder.enter(name, low, high);
      const overall = ranges.overall(name);
      widths.set(variable, Math.min(variable.width, widthOfRange(overall.low, overall.high)));
    }
    return builder;
  };
  const [pause, lower, poll] = [0, 1, 2].map((offset) => program.blocks.length + offset);
  const tasks = program.blocks.map((block, index) => {
    const builder = begin(index, block.instructions[0]?.position ?? block.terminator.position);
    const exit = builder.run(block, doneIsLatched ? lower : pause);
    return builder.finish(exit, live.liveOut[index], PASSES_PER_LOOP ** Math.min(depths[index], DEEPEST_COUNTED));
  });
  if (program.style === 'process') return { program, tasks, first: 0, widths };

  // A function idles in a loop of three tasks: let time pass, lower `done`, and look at `start`.
  const idle = (make: (builder: TaskBuilder) => Exit): Task => {
    const builder = begin(0, program.position);
    return builder.finish(make(builder), live.liveIn[0], 1);
  };
  tasks.push(
    idle(() => ({ kind: 'wait', target: doneIsLatched ? poll : lower })),
    idle((builder) => builder.signalDone(0n, doneIsLatched ? pause : poll)),
    idle((builder) => builder.branch(builder.input(START), 0, pause, program.position)),
  );
  return { program, tasks, first: pause, widths };
}

interface Scope {
  variables: Map<string, Variable>;
  memories: Map<string, Memory>;
  ports: Map<string, Port>;
}

class TaskBuilder {
  private readonly scope: Scope;
  private readonly values: Values;
  private readonly position: Position;
  private readonly before = new Map<Variable, Word>();
  private readonly current = new Map<string, Word>();
  private readonly words = new Map<number, Word>();
  private readonly versions = new Map<string, number>();
  private readonly goals: Goal[] = [];

  constructor(scope: Scope, position: Position) {
    this.scope = scope;
    this.position = position;
    this.values = new Values(position);
  }

  enter(name: string, low: bigint, high: bigint): Variable {
    const variable = present(this.scope.variables.get(name), `variable ${name}`);
    const word = this.values.atom({ kind: 'variable', name }, low, high);
    this.before.set(variable, word);
    this.current.set(name, word);
    return variable;
  }

  input(name: string): Word {
    return this.unknown({ kind: 'input', name }, present(this.scope.ports.get(name), `port ${name}`));
  }

  run({ instructions, terminator }: Block, afterReturn: number): Exit {
    for (const instruction of instructions) this.translate(instruction);
    const { position } = terminator;
    this.values.position = position;
    switch (terminator.kind) {
      case 'branch':
        return this.branch(this.wordOf(terminator.condition), terminator.ifTrue, terminator.ifFalse, position);
      case 'return':
        if (terminator.operand) this.write(RESULT_PORT, terminator.operand, position);
        return this.signalDone(1n, afterReturn);
      default:
        return { kind: terminator.kind, target: terminator.target };
    }
  }

  signalDone(value: bigint, target: number): Exit {
    this.write(DONE, constant(value, 1), this.values.position);
    return { kind: 'jump', target };
  }

  branch(condition: Word, ifTrue: number, ifFalse: number, position: Position): Exit {
    const bit = this.values.wrap(condition, 1, false);
    if (bit.low === bit.high) return { kind: 'jump', target: bit.low === 0n ? ifFalse : ifTrue };
    return { kind: 'branch', decisions: decisionsFor(this.values, bit.bits[0]), ifTrue, ifFalse, position };
  }

  finish(exit: Exit, liveOut: Set<string>, weight: number): Task {
    const { values, before, goals, position } = this;
    const after = new Map<Variable, Word>();
    for (const [name, word] of this.current)
      if (liveOut.has(name)) after.set(present(this.scope.variables.get(name), name), word);
    const operations = values.atoms.filter((atom) => 'operands' in atom && atom.generation === 0).length;
    return { values, before, after, goals, operations, exit, weight, position };
  }

  private unknown(origin: Origin, { width, signed }: { width: number; signed: boolean }): Word {
    const { low, high } = fullRange(width, signed);
    return this.values.atom(origin, low, high);
  }

  private wordOf(operand: Operand): Word {
    return operand.kind === 'constant'
      ? this.values.number(operand.value)
      : present(this.words.get(operand.id), 'a local value');
  }

  private read(operand: Operand, signed: boolean): Word {
    return this.values.wrap(this.wordOf(operand), operand.width, signed);
  }

  private write(name: string, operand: Operand, position: Position): void {
    const port = present(this.scope.ports.get(name), `port ${name}`);
    this.goals.push({ kind: 'write', port, word: this.read(operand, port.signed), position });
  }

  private translate(instruction: Instruction): void {
    const { values, scope, goals } = this;
    const { position } = instruction;
    values.position = position;
    if ('result' in instruction) {
      const word = this.resultOf(instruction);
      this.words.set(instruction.result.id, word);
      values.spelled.add(word);
    }
    if (instruction.kind === 'write') this.write(instruction.port, instruction.operand, position);
    if (instruction.kind === 'set') {
      const variable = present(scope.variables.get(instruction.variable), instruction.variable);
      const word = this.read(instruction.operand, variable.signed);
      const isFirstValue = !this.current.has(variable.name);
      this.current.set(variable.name, word);
      values.spelled.add(word);
      goals.push({ kind: 'set', variable, word, position });
      const atom = isConstant(word)
        ? undefined
        : values.wholeAtom(values.low(word, Math.min(variable.width, word.bits.length - 1)));
      // A name that already stands for another value in this task would mislead.
      if (atom && isFirstValue) atom.label ??= variable.sourceName;
    }
    if (instruction.kind === 'store') {
      const { name, signed } = present(scope.memories.get(instruction.memory), instruction.memory);
      const [index, word] = [this.read(instruction.index, false), this.read(instruction.operand, signed)];
      goals.push({ kind: 'store', memory: name, index, word, position });
      this.versions.set(name, (this.versions.get(name) ?? 0) + 1);
    }
  }

  private resultOf(instruction: Extract<Instruction, { result: unknown }>): Word {
    const { values, scope } = this;
    const { width } = instruction.result;
    switch (instruction.kind) {
      case 'operation': {
        const operands = instruction.operands.map((operand) => ({ word: this.wordOf(operand), width: operand.width }));
        return operate(values, instruction.operator, width, operands);
      }
      case 'slice': {
        const { operand, low, exact } = instruction;
        const word = shiftRight(values, exact === 'signed' ? this.read(operand, true) : this.wordOf(operand), low);
        const range = exact && fullRange(width, exact === 'signed');
        return cut(values, range ? values.assumed(word, range.low, range.high) : word, width);
      }
      case 'concat':
        return values.word([
          ...instruction.operands.toReversed().flatMap((part) => take(this.wordOf(part), part.width)),
          ZERO,
        ]);
      case 'get':
        // A variable that no assignment can have reached has no value, and any will do.
        return this.current.get(instruction.variable) ?? values.number(0n);
      case 'read':
        return this.input(instruction.port);
      case 'load': {
        const memory = present(scope.memories.get(instruction.memory), instruction.memory);
        const version = this.versions.get(memory.name) ?? 0;
        return this.unknown(
          { kind: 'load', name: memory.name, version, operands: [this.read(instruction.index, false)] },
          memory,
        );
      }
      case 'phi':
        throw new Error('a phi is left in a prepared program');
    }
  }
}
