// Short ways for tests to write programs and to look at them.
import { instructionsOf } from '../../engine/ir/edit.ts';
import { Interpreter, type PortValues } from '../../engine/ir/interpret.ts';
import type { Program } from '../../engine/ir/program.ts';
import { parseProgram, printProgram } from '../../engine/ir/text.ts';

/** The text form without its first two lines and its last; `;` also ends a line. */
export const programOf = (body: string, style = 'function'): Program =>
  parseProgram({ path: 'test.ir', text: `kumiko-ir 1\n${style} test\n${body.replaceAll(';', '\n')}\nend\n` });

/** Each block as one line, without positions, and with its values numbered from 0. */
export function blocksOf(program: Program): string[] {
  const [, ...blocks] = printProgram(program)
    .replace(/\nend\n$/, '')
    .split(/\nblock \d+\n/);
  return blocks.map((block) => {
    const ids = [...new Set(block.match(/%\d+/g))];
    const steps = block.split('\n').map((line) => line.replace(/@\d+:\d+$/, '').trim());
    return steps.join('; ').replace(/%\d+/g, (id) => `%${ids.indexOf(id)}`);
  });
}

export const variablesOf = (program: Program): string[] => program.variables.map(({ name }) => name);

export const operatorsOf = (program: Program): string[] =>
  [...new Set(instructionsOf(program).flatMap((step) => (step.kind === 'operation' ? [step.operator] : [])))].sort();

/** What a function returns on its first call, or else how the call ended. */
export function resultOf(program: Program, inputs: PortValues = {}): bigint | string {
  const run = new Interpreter(program).run(inputs, 100_000);
  return run.outcome === 'finished' ? run.writes[0].value : run.outcome;
}
