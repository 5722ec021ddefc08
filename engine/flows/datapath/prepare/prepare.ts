// Rewrites a behaviour into the form that the planner takes: simple blocks, each ending in at most one test, with no
// operation that only control flow can do. A variant says how far to go beyond the source's own shape.
import { instructionsOf } from '../../../ir/edit.ts';
import { absorbable, absorbVariables } from '../../../ir/passes/absorb.ts';
import { expandArithmetic, reducePowersOfTwo } from '../../../ir/passes/arithmetic.ts';
import { localize } from '../../../ir/passes/localize.ts';
import { narrowVariables } from '../../../ir/passes/narrow.ts';
import { scalarizeMemory } from '../../../ir/passes/scalarize.ts';
import { simplify } from '../../../ir/passes/simplify.ts';
import type { Instruction, Port, Program, Variable } from '../../../ir/program.ts';
import { hasHandshake } from '../../../verify/handshake.ts';
import { flagsAfterData } from '../../process.ts';
import type { Fabric } from '../route/derivations.ts';
import { type Bank, coneOf, type Network } from '../route/network.ts';
import { placeArrays } from './arrays.ts';
import { bitsToBranches } from './bits.ts';
import { branchesToChoices } from './choices.ts';
import { countPastEnd } from './counters.ts';
import { cutBlocks, type PieceSize } from './cut.ts';
import { dissolveVariables } from './dissolve.ts';
import { isNamedLike } from './names.ts';
import { withDoneFallingFirst, withInitialWrites, withOutputsRepeated } from './outputs.ts';

export interface Variant {
  pieces: PieceSize;
  /** The designer's own temporaries stay as they are written. */
  literal?: boolean;
  /** A variable in a wider register is not extended, so it needs no masking when it is assigned. */
  loose?: boolean;
  /** Variables that only name a wire are kept from living between blocks; or all code after a join is repeated. */
  dissolved?: 'wires' | 'tails';
  /** A variable keeps only the bits that reach a result, even if some register has room for more. */
  narrowed?: boolean;
  /** A flag becomes part of the controller's state although a register bears its name. */
  namedFlags?: boolean;
  /** A `for` loop counts before it tests. */
  recounted?: boolean;
  /** Loops of known length are unrolled: those whose counters have no register of their name, or all. */
  unrolled?: 'unnamed' | 'all';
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
  const registerOf = (variable: Variable): Bank | undefined =>
    network.banks.find(({ kind, part }) => kind === 'reg' && isNamedLike(behaviour, variable, part));
  const isUnnamed = (variable: Variable): boolean => registerOf(variable) === undefined;
  const keep = (variable: Variable): boolean =>
    !isUnnamed(variable) || (variant.literal === true && variable.sourceName !== undefined);
  const tidy = (program: Program): Program => simplify(program, { keep });
  const isFlag = (variable: Variable): boolean =>
    variable.width === 1 && (variant.namedFlags === true || isUnnamed(variable));
  const bits = {
    ports: controllerPorts(behaviour, network),
    comparisons: variant.branching === true || !carriesComparisons(network),
    selects: variant.branching === true || !operators.has('select'),
    all: variant.branching === true,
  };
  const passes: [wanted: unknown, pass: (program: Program) => Program][] = [
    [behaviour.style === 'process', (program) => outputsInOrder(program, network, variant)],
    [variant.recounted, countPastEnd],
    [!bits.selects, (program) => branchesToChoices(program, network)],
    [instructionsOf(behaviour).some(isDivision), reducePowersOfTwo],
    [variant.loops, (program) => expandArithmetic(program, (step) => isLacking(step, fabric))],
    [true, (program) => bitsToBranches(program, bits)],
    // A flag with no register of its own costs least as part of the controller's state.
    [true, (program) => absorbed(program, isFlag, 4 * program.blocks.length + 16)],
    [variant.dissolved, (program) => dissolveVariables(program, isUnnamed, variant.dissolved === 'tails', tidy)],
    [
      variant.unrolled,
      (program) =>
        absorbed(program, (variable) => variant.unrolled === 'all' || isUnnamed(variable), MOST_UNROLLED_BLOCKS),
    ],
    [true, (program) => scalarized(program, network, variant)],
  ];
  const local = localize(behaviour);
  let program = tidy(behaviour.style === 'process' ? flagsAfterData(local) : local);
  for (const [wanted, pass] of passes) {
    const result = wanted ? pass(program) : program;
    if (result !== program) program = tidy(result);
  }
  const widest = variant.narrowed ? 1 : Math.max(0, ...network.banks.map(({ width }) => width));
  return narrowVariables(cutBlocks(program, variant.pieces), (variable) => registerOf(variable)?.width ?? widest);
}

function outputsInOrder(program: Program, network: Network, { repeated }: Variant): Program {
  const steered = program.ports.filter(
    ({ name, width }) =>
      width === 1 && showsOnlyConstants(network, name) && network.datapath.parts.some((part) => part.name === name),
  );
  const ordered = withInitialWrites(hasHandshake(program) ? withDoneFallingFirst(program) : program, steered);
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
