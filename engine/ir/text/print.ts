// Prints a program, one declaration or step to a line, each with its source position.
import type { Position } from '../../base/diagnostics.ts';
import { isDefinition, type Step, stepsOf } from '../edit.ts';
import {
  type Memory,
  type Operand,
  OVERFLOW_PORT,
  operandsOf,
  type Port,
  type Program,
  type SourceLoop,
  type Variable,
} from '../program.ts';

export const FORMAT = 'kumiko-ir';
export const OLDEST_VERSION = 1;
export const VERSION = 2;
/** Any other name is written as a JSON string. */
export const PLAIN_NAME = /^[A-Za-z_][\w.]*$/;

const nameText = (name: string): string => (PLAIN_NAME.test(name) ? name : JSON.stringify(name));
const operandText = (operand: Operand): string =>
  operand.kind === 'value' ? `%${operand.id}` : `${operand.value}:${operand.width}`;

/** A program that needs nothing newer stays readable by older releases. */
function versionFor({ style, ports, memories, blocks }: Program): number {
  const isNewer =
    memories.some(({ external, partition }) => external || partition) ||
    blocks.some(({ loop }) => loop) ||
    (style === 'function' && ports.some(({ name, direction }) => name === OVERFLOW_PORT && direction === 'out'));
  return isNewer ? VERSION : OLDEST_VERSION;
}

export function printProgram(program: Program): string {
  const lines = [`${FORMAT} ${versionFor(program)}`];
  let lastFile: string | undefined;
  const print = (text: string, { file, line, column }: Position): void => {
    if (file !== lastFile) lines.push(`file ${JSON.stringify(file)}`);
    lastFile = file;
    lines.push(`${text.padEnd(43)} @${line}:${column}`);
  };
  print(`${program.style} ${nameText(program.name)}`, program.position);
  for (const port of program.ports) print(declarationText(port.direction, port), port.position);
  for (const variable of program.variables) print(declarationText('variable', variable), variable.position);
  for (const memory of program.memories) print(declarationText('memory', memory), memory.position);
  for (const [index, block] of program.blocks.entries()) {
    lines.push(`block ${index}`);
    if (block.loop) print(`  ${loopText(block.loop)}`, block.loop.position);
    for (const step of stepsOf(block)) print(`  ${stepText(step)}`, step.position);
  }
  return `${lines.join('\n')}\nend\n`;
}

function declarationText(keyword: string, declared: Port | Variable | Memory): string {
  const words = [keyword, nameText(declared.name), `${declared.signed ? 's' : 'u'}${declared.width}`];
  if ('depth' in declared) words.push(`${declared.depth}`);
  if ('scalar' in declared && declared.scalar) words.push('scalar');
  if ('sourceName' in declared && declared.sourceName !== undefined) words.push('named', nameText(declared.sourceName));
  if ('external' in declared && declared.external) words.push('external');
  if ('partition' in declared && declared.partition) {
    const { partition } = declared;
    words.push('partition', partition.kind, ...(partition.kind === 'complete' ? [] : [`${partition.factor}`]));
  }
  if (declared.initial !== undefined) words.push('=', [declared.initial].flat().join(' '));
  return words.join(' ');
}

function loopText({ pipeline, unrolled }: SourceLoop): string {
  const words = ['loop'];
  if (pipeline !== undefined) words.push('pipeline', pipeline === false ? 'off' : `${pipeline}`);
  if (unrolled) words.push('unrolled');
  return words.join(' ');
}

function stepText(step: Step): string {
  const words = isDefinition(step) ? [`%${step.result.id}:${step.result.width}`, '='] : [];
  words.push(step.kind === 'operation' ? step.operator : step.kind);
  if ('variable' in step) words.push(nameText(step.variable));
  if ('memory' in step) words.push(nameText(step.memory));
  if ('port' in step) words.push(nameText(step.port));
  for (const [index, operand] of operandsOf(step).entries()) {
    words.push(step.kind === 'phi' ? `${step.incoming[index].block} ${operandText(operand)}` : operandText(operand));
  }
  if (step.kind === 'slice') words.push(`${step.low}`, ...(step.exact ? [step.exact] : []));
  if (step.kind === 'require') words.push(JSON.stringify(step.message));
  if ('target' in step) words.push(`${step.target}`);
  if (step.kind === 'branch') words.push(`${step.ifTrue} ${step.ifFalse}`);
  return words.join(' ');
}
