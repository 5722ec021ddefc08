import { compileC } from '../../../../engine/front/c/index.ts';
import { Interpreter } from '../../../../engine/ir/interpret.ts';
import { verifyProgram } from '../../../../engine/ir/verify.ts';

const cache = new Map();

/** `files` is the text of `main.c`, or contents by path, of which the `.c` files are the sources. */
export async function compile(files, options = {}, compiler = compileC) {
  const all = typeof files === 'string' ? { 'main.c': files } : files;
  const sources = Object.keys(all)
    .filter((path) => path.endsWith('.c'))
    .map((path) => ({ path, text: all[path] }));
  const readFile = (path) => (Object.hasOwn(all, path) ? Buffer.from(all[path]) : undefined);
  const compiled = await compiler(sources, { readFile, cache, ...options });
  verifyProgram(compiled.program);
  return compiled;
}

/** The result of each call in turn, or why it has none. */
export function results(program, calls) {
  const interpreter = new Interpreter(program);
  return calls.map((inputs) => {
    const run = interpreter.run(inputs, 1e6);
    if (run.outcome === 'finished') return run.writes.at(-1)?.value;
    return `${run.position.line}: ${run.message ?? run.outcome}`;
  });
}
