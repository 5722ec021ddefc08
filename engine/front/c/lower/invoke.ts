// Lowers one call: an intrinsic, a way out of the program, or a jump to each function that the callee may be.
import { constant, type Operand } from '../../../ir/program.ts';
import { lowerTransfer } from './bulk.ts';
import type { Context } from './context.ts';
import type { Incoming } from './emitter.ts';
import { expandIntrinsic, hasNoEffect } from './intrinsics.ts';
import { word32 } from './pointers.ts';
import type { Targets } from './points-to.ts';
import { ADDRESS_WIDTH } from './residue.ts';
import type { Routine } from './routine.ts';
import { type Bulk, bulkOf, type Call, constantOf, intrinsicOf, local, widthOf } from './terms.ts';
import type { Meaning, Values } from './values.ts';

const FAILURES = new Map([
  ['abort', 'abort is called'],
  ['__assert_fail', 'an assertion fails'],
  ['llvm.trap', 'the program traps'],
  ['llvm.debugtrap', 'the program traps'],
]);

export function lowerCall(context: Context, caller: Routine, values: Values, call: Call): Meaning | undefined {
  const { emit, pointsTo } = context;
  const bulk = bulkOf(call);
  if (bulk) return void lowerBulk(context, caller, values, bulk);
  const callees = pointsTo.callees(caller, call);
  if (call.callee.kind === 'global' && callees.length === 0)
    return lowerOutside(context, values, call, call.callee.name);
  if ([...values.targets(call.callee).keys()].some(({ kind }) => kind === 'parameter' || kind === 'foreign')) {
    emit.refuse("this calls a function that the top's caller supplies; pass a number, and choose the function by it");
  }
  const targets = call.result === undefined ? new Map() : values.targets(local(call.result, call.type));
  const result = dispatch(context, values, call, callees, (callee) =>
    enter(context, caller, values, call, callee, targets),
  );
  return result && values.decode(result, call.type, targets);
}

function lowerBulk(
  context: Context,
  caller: Routine,
  values: Values,
  { kind, destination, source, length }: Bulk,
): void {
  lowerTransfer(context, {
    destination: values.reference(destination),
    source: kind === 'memset' ? values.bits(source) : values.reference(source),
    length: context.emit.resize(values.bits(length), ADDRESS_WIDTH, false),
    lengthBits: caller.lowBits(length),
    fixedLength: constantOf(length),
    mayOverlap: kind === 'memmove',
  });
}

/** A call of something that has no body. */
function lowerOutside(context: Context, values: Values, call: Call, name: string): Operand | undefined {
  const { emit, calls, top } = context;
  const nothing = call.type.kind === 'void' ? undefined : constant(0n, widthOf(call.type));
  const failure = FAILURES.get(name);
  if (failure || ['exit', '_Exit', '_exit'].includes(name)) {
    if (failure) emit.undefinedRun(failure);
    else if (top !== 'main') emit.refuse(`'${name}' can only end a top function named main; return a status instead`);
    calls.stop(failure ? undefined : call.arguments.map((each) => values.bits(each))[0]);
    emit.block = emit.addBlock();
    return nothing;
  }
  const intrinsic = intrinsicOf(call);
  if (!intrinsic) return emit.refuse(`'${name}' is declared but not defined; add the file that has its body`);
  if (hasNoEffect(intrinsic)) return nothing;
  const given = call.arguments.filter(({ type }) => type.kind === 'integer');
  const result =
    given.length > 0 &&
    expandIntrinsic(
      emit,
      intrinsic,
      given.map((each) => values.bits(each)),
      call.type,
    );
  return result || emit.refuse(`the builtin '${intrinsic}' cannot be built; write it in plain C`);
}

/** Tests the pointer against each function's address but the last. */
function dispatch(
  { emit, layouts, pointers }: Context,
  values: Values,
  call: Call,
  callees: Routine[],
  callOne: (callee: Routine) => Operand | undefined,
): Operand | undefined {
  const width = widthOf(call.type);
  const { pointer, targets } = values.reference(call.callee);
  const bases = new Map(
    [...targets.keys()].map((each) => [each.kind === 'function' && each.routine, layouts.of(each).base]),
  );
  const address = pointers.address(pointer);
  const matches = (callee: Routine): Operand => emit.operation('eq', address, word32(bases.get(callee) ?? 0));
  const astray = 'this calls a null pointer, or a function of another type';
  const last = callees.at(-1);
  if (!last) {
    emit.undefinedRun(astray);
    return width > 0 ? constant(0n, width) : undefined;
  }
  const callLast = (): Operand | undefined => {
    emit.require(matches(last), astray);
    return callOne(last);
  };
  if (callees.length === 1) return callLast();
  const after = emit.addBlock();
  const incoming: Incoming = [];
  const join = (operand: Operand | undefined): void => {
    if (operand) incoming.push({ block: emit.block, operand });
    emit.continueIn(after);
  };
  for (const callee of callees.slice(0, -1)) {
    const [chosen, otherwise] = [emit.addBlock(), emit.addBlock()];
    emit.branch(matches(callee), chosen, otherwise);
    emit.block = chosen;
    join(callOne(callee));
    emit.block = otherwise;
  }
  join(callLast());
  return width > 0 ? emit.phi(width, incoming) : undefined;
}

/** Old C may call a function with other arguments than it takes, or use a result that it does not give. */
function enter(
  { calls, pointsTo }: Context,
  caller: Routine,
  values: Values,
  call: Call,
  callee: Routine,
  targets: Targets,
): Operand | undefined {
  const { parameters, result: type } = callee.definition;
  const given = parameters.map(({ name, type }, i) =>
    values.encode(call.arguments[i] ?? { kind: 'undef', type }, type, pointsTo.of(callee, local(name, type))),
  );
  const returned = calls.call(caller, callee, given);
  if (widthOf(call.type) === 0) return undefined;
  if (!returned) return constant(0n, widthOf(call.type));
  return values.encodeMeaning(values.decode(returned, type, pointsTo.ofResult(callee)), call.type, targets);
}
