// Checks all that program.ts promises: names, widths, targets, dominance, phis and the rules of each style.
// Unreachable blocks are allowed, and are checked for everything but dominance.
import { truncate } from '../base/bits.ts';
import { formatPosition } from '../base/diagnostics.ts';
import { widthsFit } from '../base/operators.ts';
import { dominance, predecessors, reversePostorder } from './analysis/flow.ts';
import { byName, type InstructionOf, isDefinition, type Step, stepsOf } from './edit.ts';
import {
  type Memory,
  type Operand,
  OVERFLOW_PORT,
  operandsOf,
  type Port,
  type Program,
  RESULT_PORT,
  successors,
  type Variable,
} from './program.ts';

/** The part of a program that breaks a rule. */
export type Culprit = Program | Port | Variable | Memory | Step;

export class InvalidProgram extends Error {
  readonly culprit: Culprit;
  readonly reason: string;

  constructor(culprit: Culprit, reason: string) {
    const what = 'kind' in culprit ? culprit.kind : culprit.name;
    super(`invalid program: ${reason} (${what} from ${formatPosition(culprit.position)})`);
    this.name = 'InvalidProgram';
    this.culprit = culprit;
    this.reason = reason;
  }
}

function check(holds: boolean, culprit: Culprit, reason: string): asserts holds {
  if (!holds) throw new InvalidProgram(culprit, reason);
}

const isCount = (count: number, least: number): boolean => Number.isSafeInteger(count) && count >= least;
const fits = (value: bigint, width: number): boolean => truncate(value, width) === value;

/** Throws InvalidProgram at the first broken rule. */
export function verifyProgram(program: Program): void {
  for (const declarations of [program.ports, program.variables, program.memories]) checkDeclarations(declarations);
  for (const port of program.ports) checkPort(program, port);
  check(program.blocks.length > 0, program, 'there is no block');
  const scope = {
    ports: byName(program.ports),
    variables: byName(program.variables),
    memories: byName(program.memories),
  };
  for (const block of program.blocks) {
    for (const step of stepsOf(block)) {
      checkOperands(step);
      checkStyle(program, step);
      checkMeaning(scope, step);
    }
    for (const target of successors(block)) {
      check(target !== 0, block.terminator, 'the first block may not be a target');
      check(isCount(target, 1) && target < program.blocks.length, block.terminator, `there is no block ${target}`);
    }
  }
  checkPhis(program);
  checkValues(program);
}

function checkDeclarations(declarations: (Port | Variable | Memory)[]): void {
  const names = new Set<string>();
  for (const declared of declarations) {
    const { name, width, initial } = declared;
    check(!names.has(name), declared, `${name} is declared twice`);
    names.add(name);
    check(isCount(width, 1), declared, `${name} needs a width of at least 1`);
    const words = [initial ?? []].flat();
    const allFit = words.every((word) => fits(word, width));
    check(allFit, declared, `the initial value of ${name} does not fit ${width} bits`);
    if (!('depth' in declared)) continue;
    check(isCount(declared.depth, 1), declared, `${name} needs a depth of at least 1`);
    check(initial === undefined || words.length === declared.depth, declared, `${name} needs one value for each word`);
  }
}

function checkPort({ style }: Program, port: Port): void {
  check(!port.scalar || port.width === 1, port, `the scalar port ${port.name} must be one bit wide`);
  if (style !== 'function' || port.direction === 'in' || port.name === OVERFLOW_PORT) return;
  check(port.name === RESULT_PORT, port, `a function has no output but ${RESULT_PORT} and ${OVERFLOW_PORT}`);
}

function checkOperands(step: Step): void {
  for (const operand of isDefinition(step) ? [step.result, ...operandsOf(step)] : operandsOf(step)) {
    check(isCount(operand.width, 1), step, 'a width must be at least 1');
    if (operand.kind === 'value') check(isCount(operand.id, 0), step, 'a value id must be a whole number');
    else check(fits(operand.value, operand.width), step, `${operand.value} does not fit ${operand.width} bits`);
  }
}

function checkStyle({ style }: Program, step: Step): void {
  const isTimed = step.kind === 'wait' || (step.kind === 'write' && step.port !== OVERFLOW_PORT);
  const allowed = style === 'function' ? !isTimed : step.kind !== 'return';
  check(allowed, step, `a ${style} may not ${step.kind}`);
}

interface Scope {
  ports: Map<string, Port>;
  variables: Map<string, Variable>;
  memories: Map<string, Memory>;
}

function checkMeaning({ ports, variables, memories }: Scope, step: Step): void {
  const expectWidth = ({ width }: Operand, wanted: number): void =>
    check(width === wanted, step, `the width is ${width} where ${wanted} is needed`);
  const access = <T extends { width: number }>(table: Map<string, T>, name: string, data: Operand): T => {
    const declared = table.get(name);
    check(declared !== undefined, step, `${name} is not declared`);
    expectWidth(data, declared.width);
    return declared;
  };
  switch (step.kind) {
    case 'operation': {
      const widths = step.operands.map((operand) => operand.width);
      const reason = `${step.operator} cannot give ${step.result.width} bits from widths ${widths.join(', ')}`;
      check(widthsFit(step.operator, step.result.width, widths), step, reason);
      break;
    }
    case 'slice':
      check(
        isCount(step.low, 0) && step.low + step.result.width <= step.operand.width,
        step,
        'the slice is outside its operand',
      );
      break;
    case 'concat':
      expectWidth(
        step.result,
        step.operands.reduce((sum, operand) => sum + operand.width, 0),
      );
      break;
    case 'phi':
      for (const { operand } of step.incoming) expectWidth(operand, step.result.width);
      break;
    case 'get':
    case 'set':
      access(variables, step.variable, step.kind === 'get' ? step.result : step.operand);
      break;
    case 'load':
    case 'store':
      access(memories, step.memory, step.kind === 'load' ? step.result : step.operand);
      break;
    case 'read':
      check(access(ports, step.port, step.result).direction === 'in', step, `${step.port} is not an input`);
      break;
    case 'write':
      check(access(ports, step.port, step.operand).direction === 'out', step, `${step.port} is not an output`);
      break;
    case 'require':
    case 'branch':
      expectWidth(operandsOf(step)[0], 1);
      break;
    case 'return': {
      const hasResult = ports.get(RESULT_PORT)?.direction === 'out';
      check(hasResult === (step.operand !== undefined), step, `the function returns ${hasResult ? 'a' : 'no'} value`);
      if (step.operand) access(ports, RESULT_PORT, step.operand);
      break;
    }
  }
}

function checkPhis(program: Program): void {
  const before = predecessors(program);
  for (const [index, { instructions }] of program.blocks.entries()) {
    for (const [at, phi] of instructions.entries()) {
      if (phi.kind !== 'phi') continue;
      check(index > 0, phi, 'the first block may not have a phi');
      check(at === 0 || instructions[at - 1].kind === 'phi', phi, 'phis must open their block');
      check(sourcesOf(phi).join() === before[index].join(), phi, 'a phi needs one entry for each predecessor');
    }
  }
}

const sourcesOf = (phi: InstructionOf<'phi'>): number[] => phi.incoming.map(({ block }) => block).sort((a, b) => a - b);

function checkValues(program: Program): void {
  const defined = new Map<number, { block: number; at: number; width: number }>();
  for (const [block, { instructions }] of program.blocks.entries()) {
    for (const [at, step] of instructions.entries()) {
      if (!isDefinition(step)) continue;
      check(!defined.has(step.result.id), step, `value ${step.result.id} is defined twice`);
      defined.set(step.result.id, { block, at, width: step.result.width });
    }
  }
  const reachable = new Set(reversePostorder(program));
  const dominates = dominance(program);
  const checkUse = (step: Step, operand: Operand, block: number, at: number): void => {
    if (operand.kind === 'constant') return;
    const home = defined.get(operand.id);
    check(home !== undefined, step, `value ${operand.id} is not defined`);
    check(home.width === operand.width, step, `value ${operand.id} is ${home.width} bits wide, not ${operand.width}`);
    const ready = home.block === block ? home.at < at : !reachable.has(block) || dominates(home.block, block);
    check(ready, step, `the definition of value ${operand.id} does not dominate this use`);
  };
  for (const [index, block] of program.blocks.entries()) {
    for (const [at, step] of stepsOf(block).entries()) {
      if (step.kind === 'phi') for (const entry of step.incoming) checkUse(step, entry.operand, entry.block, Infinity);
      else for (const operand of operandsOf(step)) checkUse(step, operand, index, at);
    }
  }
}
