// Rewrites a behaviour into the form that the planner takes: simple blocks, each ending in at most one test, with no
// operation that only control flow can do. A variant says how far to go beyond the source's own shape.
import { instructionsOf } from '../../../ir/edit.ts';
import { absorbable, absorbVariables } from '../../../ir/passes/absorb.ts';
import { expandArithmetic, reducePowersOfTwo } from '../../../ir/passes/arithmetic.ts';
import { localize } from '../../../ir/passes/localize.ts';
import { scalarizeMemory } from '../../../ir/passes/scalarize.ts';
import { simplify } from '../../../ir/passes/simplify.ts';
import type { Instruction, Port, Program, Variable } from '../../../ir/program.ts';
import type { Fabric } from '../route/derivations.ts';
import { type Bank, coneOf, type Network } from '../route/network.ts';
import { placeArrays } from './arrays.ts';
import { bitsToBranches } from './bits.ts';
import { cutBlocks, type PieceSize } from './cut.ts';
import { isNamedLike } from './names.ts';
import { flagsAfterData, withInitialWrites, withOutputsRepeated } from './outputs.ts';

export interface Variant {
  pieces: PieceSize;
  /** A variable in a wider register is not extended, so it needs no masking when it is assigned. */
  loose?: boolean;
  /** Loops of known length are unrolled, so their counters need no register. */
  unrolled?: boolean;
  /** Products, quotients and shifts that no unit does become loops. */
  loops?: boolean;
  /** Every computed bit becomes a branch. */
  branching?: boolean;
  /** Small arrays become variables although a RAM could take them. */
  scalars?: boolean;
  /** Arrays share a RAM although there are several. */
  packed?: boolean;
  /** These outputs are kept in variables and shown again when they are needed. */
  repeated?: { ports: string[]; atWaits: boolean };
}

/** An array up to this deep can live in separate registers. */
const LARGEST_SCALARIZED = 64;
const MOST_UNROLLED_BLOCKS = 2000;

export function prepare(behaviour: Program, fabric: Fabric, variant: Variant): Program {
  const { network, operators } = fabric;
  const hasRegister = (variable: Variable): boolean =>
    network.banks.some(({ kind, part }) => kind === 'reg' && isNamedLike(behaviour, variable, part));
  const tidy = (program: Program): Program => simplify(program, { keep: hasRegister });
  const again = (before: Program, after: Program): Program => (after === before ? before : tidy(after));

  let program = tidy(localize(behaviour));
  if (program.style === 'process') program = outputsInOrder(program, network, variant);
  const unroll = (current: Program): Program =>
    variant.unrolled
      ? again(
          current,
          absorbed(current, (variable) => !hasRegister(variable), MOST_UNROLLED_BLOCKS),
        )
      : current;
  program = unroll(program);
  program = again(program, scalarized(program, network, variant));
  if (instructionsOf(program).some(isDivision)) program = reducePowersOfTwo(program);
  if (variant.loops) program = unroll(tidy(expandArithmetic(program, (step) => isLacking(step, fabric))));
  program = bitsToBranches(program, {
    ports: controllerPorts(behaviour, network),
    comparisons: variant.branching === true || !carriesComparisons(network),
    selects: variant.branching === true || !operators.has('select'),
    all: variant.branching === true,
  });
  // A flag with no register of its own costs least as part of the controller's state.
  const isFlag = (variable: Variable): boolean => variable.width === 1 && !hasRegister(variable);
  program = again(program, absorbed(program, isFlag, 4 * program.blocks.length + 16));
  return cutBlocks(program, variant.pieces);
}

function outputsInOrder(program: Program, network: Network, { repeated }: Variant): Program {
  const steered = program.ports.filter(
    ({ name, width }) =>
      width === 1 && showsOnlyConstants(network, name) && network.datapath.parts.some((part) => part.name === name),
  );
  const ordered = withInitialWrites(flagsAfterData(program), steered);
  return repeated ? withOutputsRepeated(ordered, repeated.ports, repeated.atWaits) : ordered;
}

function absorbed(program: Program, wanted: (variable: Variable) => boolean, blockLimit: number): Program {
  if (!program.variables.some(wanted)) return program;
  let current = program;
  for (const group of absorbable(program)) {
    const members = current.variables.filter(({ name }) => group.includes(name));
    if (members.length > 0 && members.every(wanted))
      current =
        absorbVariables(
          current,
          members.map(({ name }) => name),
          blockLimit,
        ) ?? current;
  }
  return current;
}

function scalarized(program: Program, network: Network, { scalars, packed }: Variant): Program {
  const placed = placeArrays(program, network, true, packed === true);
  const loose = program.memories.filter(
    ({ name, depth }) => depth <= LARGEST_SCALARIZED && (scalars || !placed.has(name)),
  );
  return loose.reduce((current, { name }) => scalarizeMemory(current, name), program);
}

const isDivision = (step: Instruction): boolean => step.kind === 'operation' && /^(div|rem)/.test(step.operator);

function isLacking(step: Instruction, { operators }: Fabric): boolean {
  if (step.kind !== 'operation' || operators.has(step.operator)) return false;
  return (
    isDivision(step) ||
    step.operands.every(({ kind }) => kind === 'value') ||
    (step.operator !== 'mul' && step.operands[1]?.kind === 'value')
  );
}

function showsOnlyConstants({ outputs }: Network, port: string): boolean {
  const output = outputs.get(port);
  return (
    output !== undefined &&
    [...coneOf(output.node)].every(({ kind }) => kind === 'choice' || kind === 'wiring' || kind === 'field')
  );
}

function controllerPorts({ ports }: Program, network: Network): Set<string> {
  const reachesData = ({ name }: Port): boolean =>
    [...network.banks.flatMap(({ data }) => data ?? []), ...[...network.outputs.values()].map(({ node }) => node)].some(
      (node) => [...coneOf(node)].some((source) => source.kind === 'input' && source.port === name),
    );
  const isLatched = ({ name }: Port): boolean => {
    const data = latchOf(network, name)?.data;
    return (
      data !== undefined &&
      [...coneOf(data)].every(({ kind }) => kind === 'choice' || kind === 'wiring' || kind === 'field')
    );
  };
  const chosen = ports.filter(
    (port) =>
      port.width === 1 &&
      (port.direction === 'in' ? !reachesData(port) : showsOnlyConstants(network, port.name) || isLatched(port)),
  );
  return new Set(chosen.map(({ name }) => name));
}

/** Whether some comparator's result can reach storage or an output. */
function carriesComparisons({ banks, outputs }: Network): boolean {
  const ends = [...banks.flatMap(({ data }) => data ?? []), ...[...outputs.values()].map(({ node }) => node)];
  return ends.some((end) =>
    [...coneOf(end)].some((node) => node.kind === 'operator' && node.width === 1 && node.operandWidths[0] > 1),
  );
}

/** The one-bit register that is wired straight to the output, if there is one. */
export function latchOf({ outputs }: Network, port: string): Bank | undefined {
  const node = outputs.get(port)?.node;
  const source = node?.kind === 'wiring' && node.width === 1 ? node.strands[0]?.from : undefined;
  return source?.kind === 'port' && source.bank.kind === 'reg' && source.width === 1 ? source.bank : undefined;
}
