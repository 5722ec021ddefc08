// Prints a program, one declaration or step to a line, each with its source position.
import type { Position } from '../../base/diagnostics.ts';
import { isDefinition, type Step, stepsOf } from '../edit.ts';
import { type Memory, type Operand, operandsOf, type Port, type Program, type Variable } from '../program.ts';

export const FORMAT = 'kumiko-ir';
export const VERSION = 1;
/** Any other name is written as a JSON string. */
export const PLAIN_NAME = /^[A-Za-z_][\w.]*$/;

const nameText = (name: string): string => (PLAIN_NAME.test(name) ? name : JSON.stringify(name));
const operandText = (operand: Operand): string =>
  operand.kind === 'value' ? `%${operand.id}` : `${operand.value}:${operand.width}`;

export function printProgram(program: Program): string {
  const lines = [`${FORMAT} ${VERSION}`];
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
    for (const step of stepsOf(block)) print(`  ${stepText(step)}`, step.position);
  }
  return `${lines.join('\n')}\nend\n`;
}

function declarationText(keyword: string, declared: Port | Variable | Memory): string {
  const words = [keyword, nameText(declared.name), `${declared.signed ? 's' : 'u'}${declared.width}`];
  if ('depth' in declared) words.push(`${declared.depth}`);
  if ('scalar' in declared && declared.scalar) words.push('scalar');
  if ('sourceName' in declared && declared.sourceName !== undefined) words.push('named', nameText(declared.sourceName));
  if (declared.initial !== undefined) words.push('=', [declared.initial].flat().join(' '));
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
