// Takes the optimized module of a whole program and gives the program IR: analyses first, then one pass over each
// function that the top can reach.
import { type Diagnostic, note, present } from '../../../base/diagnostics.ts';
import { counted } from '../../../base/wording.ts';
import { dropUnusedValues } from '../../../ir/edit.ts';
import { OVERFLOW_PORT, type Program } from '../../../ir/program.ts';
import type { BuiltProgram } from '../build/types.ts';
import { lowerBody } from './body.ts';
import { findCallGraph } from './call-graph.ts';
import { Calls } from './calls.ts';
import type { Context } from './context.ts';
import { carryAcrossCalls } from './crossings.ts';
import { WholeEmitter } from './emitter.ts';
import { Layouts } from './layout.ts';
import { Memories } from './memory.ts';
import { normalize } from './normalize.ts';
import { type DataObject, globalObject, localObject, type Target } from './objects.ts';
import { tameOverruns } from './overruns.ts';
import { Pointers } from './pointers.ts';
import { PointsTo, type Symbols } from './points-to.ts';
import { type Routine, routineOf } from './routine.ts';
import { type Signature, signatureOf } from './signature.ts';
import { sweep } from './sweep.ts';
import { widthOf } from './terms.ts';
import { Values } from './values.ts';

export interface Stack {
  /** In frames. */
  depth: number;
  /** The functions that recurse. */
  functions: string[];
}

export interface Lowered {
  program: Program;
  diagnostics: Diagnostic[];
  /** Only for a recursive program. */
  stack?: Stack;
}

export function lowerProgram(built: BuiltProgram, stackDepth: number): Lowered {
  const { debug, name, position, partitions } = built;
  const signature = signatureOf(built);
  const symbols = symbolsOf(built, signature);
  const [entry] = symbols.routines;
  const pointsTo = new PointsTo(symbols);
  const graph = findCallGraph(entry, pointsTo);
  const locals = graph.routines.flatMap((routine) => [...present(symbols.locals.get(routine), 'the locals').values()]);
  const layouts = new Layouts([...symbols.globals.values(), ...locals], graph, pointsTo, debug, stackDepth, position);

  const emit = new WholeEmitter(name, 'function', position);
  const { inputs, arrays, result } = signature;
  for (const port of [...inputs.values(), ...(result ? [result] : [])]) emit.addPort(port);
  const pointers = new Pointers(emit, layouts);
  const memories = new Memories(emit, pointers, layouts, partitions, (object) =>
    new Values(context, entry).imageOf(object),
  );
  // The caller's arrays come first, so that no other storage takes their names.
  for (const array of arrays.values()) memories.storageOf(array);
  const calls = new Calls(emit, graph, debug, stackDepth, result);
  const valueNames: Context['valueNames'] = new Map();
  const context: Context = {
    emit,
    debug,
    symbols,
    pointsTo,
    layouts,
    pointers,
    memories,
    calls,
    valueNames,
    top: name,
  };

  const given = entry.definition.parameters.map((parameter) => {
    const port = inputs.get(parameter.name);
    return port && emit.resize(emit.read(port), widthOf(parameter.type), port.signed);
  });
  lowerBody(context, entry, given);
  for (const routine of graph.routines.slice(1)) lowerBody(context, routine, calls.enter(routine));
  const returning = calls.addReturns();

  const joined = emit.finish();
  const carried = carryAcrossCalls(
    { ...joined, blocks: dropUnusedValues(joined.blocks) },
    { sites: calls.sites, returning, stackDepth, valueNames },
  );
  const { program, warnings } = tameOverruns(sweep(carried));
  const diagnostics = [...signature.warnings, ...warnings];
  const recursive = [...graph.cycles.keys()].map((routine) => calls.declarationOf(routine));
  if (recursive.length === 0) return { program, diagnostics };
  const stack = { depth: stackDepth, functions: recursive.map((each) => each.name) };
  return { program, diagnostics: [...diagnostics, note(recursive[0].position, stackNote(stack))], stack };
}

function symbolsOf({ module, top, debug, position }: BuiltProgram, { entry, callsTop, arrays }: Signature): Symbols {
  const functions = module.definitions
    .filter((each) => each.kind === 'function')
    .filter((each) => callsTop || each !== top);
  const routines = [entry, ...functions].map((definition) => routineOf(normalize(definition)));
  const globals = new Map<string, Target>();
  for (const routine of routines.slice(1)) globals.set(routine.definition.name, { kind: 'function', routine });
  for (const each of module.definitions) {
    if (each.kind === 'variable' && !each.name.startsWith('llvm.'))
      globals.set(each.name, globalObject(each, debug, position));
  }
  const localsOf = (routine: Routine): Map<string, DataObject> => {
    const allocas = routine.instructions.filter((each) => each.kind === 'alloca');
    const own = allocas.map((each) => [each.result ?? '', localObject(each, routine, debug, position)] as const);
    return new Map([...(routine === routines[0] ? arrays : []), ...own]);
  };
  return { routines, globals, locals: new Map(routines.map((routine) => [routine, localsOf(routine)])) };
}

function stackNote({ depth, functions }: Stack): string {
  const names = functions.map((name) => `'${name}'`).join(', ');
  return (
    `${names} ${functions.length === 1 ? 'recurses' : 'recurse'} on a stack of ${counted(depth, 'frame')}; ` +
    `a call that needs more ends at once, with the output '${OVERFLOW_PORT}' at 1`
  );
}
