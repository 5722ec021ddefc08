// A first guess at how well each bank suits each variable: the cycles from the bank to the units that use the variable,
// and from the units that make it to the bank, weighted by how often that happens.
import type { Operator } from '../../../base/operators.ts';
import type { Variable } from '../../../ir/program.ts';
import type { Task, Workload } from '../plan/tasks.ts';
import type { Fabric } from '../route/derivations.ts';
import { CYCLE } from '../route/distances.ts';
import type { Bank, Node } from '../route/network.ts';
import { isRelation } from '../values/algebra.ts';
import { COMPARISONS } from '../values/operate.ts';
import { type Atom, isAtomBit, operandsOf, type Word } from '../values/words.ts';

export interface Affinities {
  costOf(variable: Variable, bank: Bank): number;
  /** How much is done with the variable. */
  weightOf(variable: Variable): number;
  /** The variables that it is copied to or from; sharing a cell with one saves the copy. */
  partnersOf(variable: Variable): Variable[];
}

/** Groups of nodes, any one of which can do a job. */
interface Contacts {
  uses: Map<Node[], number>;
  makers: Map<Node[], number>;
  partners: Variable[];
}

const UNREACHABLE = 20 * CYCLE;
/** The words of a file wait for one another's turn at its ports. */
const SHARED_PORTS = CYCLE / 5;

function canDo(kind: string, operator: Operator): boolean {
  if (isRelation(kind)) return operator === 'eq' || operator === 'ne' || COMPARISONS[operator] !== undefined;
  return operator === kind || (kind === 'add' && operator === 'sub') || (kind === 'shr' && operator === 'sra');
}

export function affinitiesOf(workload: Workload, fabric: Fabric): Affinities {
  const contacts = contactsOf(workload, fabric);
  const { distances } = fabric;
  const transit = transitBanks(fabric);
  const total = workload.tasks.reduce((sum, task) => sum + task.weight * task.operations, 0);
  const sum = (groups: Map<Node[], number> | undefined, distance: (node: Node) => number): number =>
    [...(groups ?? [])].reduce(
      (cost, [nodes, weight]) => cost + weight * Math.min(UNREACHABLE, ...nodes.map(distance)),
      0,
    );
  const weightOf = (variable: Variable): number =>
    sum(contacts.get(variable)?.uses, () => 1) + sum(contacts.get(variable)?.makers, () => 1);
  return {
    costOf: (variable, bank) =>
      sum(contacts.get(variable)?.uses, (node) => distances.between(bank.node, node, 0)) +
      sum(contacts.get(variable)?.makers, (node) => distances.between(node, bank.node, 0)) +
      (transit.has(bank) ? 2 * CYCLE * total : 0) +
      (bank.size > 1 ? SHARED_PORTS * weightOf(variable) : 0),
    weightOf,
    partnersOf: (variable) => contacts.get(variable)?.partners ?? [],
  };
}

/** Registers that other banks' values must pass through on their way into or out of some unit, or into a RAM. */
function transitBanks({ network, distances }: Fabric): Set<Bank> {
  const transit = new Set<Bank>();
  const consider = (distanceOf: (bank: Bank) => number, direct: number): void => {
    const reached = network.banks.filter((bank) => distanceOf(bank) < Infinity);
    const nearest = reached.filter((bank) => distanceOf(bank) < direct + CYCLE);
    const servesMany = reached.reduce((cells, { size }) => cells + size, 0) > 2;
    if (nearest.length === 1 && nearest[0].kind === 'reg' && servesMany) transit.add(nearest[0]);
  };
  for (const node of network.nodes) {
    if (node.kind !== 'operator') continue;
    consider((bank) => distances.between(node, bank.node, 0), CYCLE);
    for (const operand of node.operands) consider((bank) => distances.between(bank.node, operand, 0), 0);
  }
  for (const { address, data } of network.banks.filter(({ kind }) => kind === 'ram')) {
    for (const pin of [address ?? [], data ?? []].flat()) consider((bank) => distances.between(bank.node, pin, 0), 0);
  }
  return transit;
}

function contactsOf({ tasks }: Workload, { network }: Fabric): Map<Variable, Contacts> {
  const all = new Map<Variable, Contacts>();
  const groups = new Map<string, Node[]>();
  const group = (key: string, make: () => Node[]): Node[] => {
    const nodes = groups.get(key) ?? make();
    groups.set(key, nodes);
    return nodes;
  };
  const makersOf = (atom: Atom): Node[] =>
    group(atom.kind === 'input' ? `input ${atom.name}` : atom.kind, () =>
      network.nodes.filter((node) => {
        if (atom.kind === 'input') return node.kind === 'input' && node.port === atom.name;
        if (atom.kind === 'load') return node.kind === 'bank' && node.bank.kind === 'latch';
        return node.kind === 'operator' && canDo(atom.kind, node.operator);
      }),
    );
  const pinsOf = (atom: Atom, index: number): Node[] =>
    group(`${atom.kind} ${index}`, () =>
      makersOf(atom).flatMap((node) => {
        if (node.kind === 'bank') return node.bank.address ?? [];
        return node.kind !== 'operator' ? [] : atom.kind === 'sub' ? (node.operands[index] ?? []) : node.operands;
      }),
    );
  const contactOf = (variable: Variable): Contacts => {
    const contact = all.get(variable) ?? { uses: new Map(), makers: new Map(), partners: [] };
    all.set(variable, contact);
    return contact;
  };
  const count = (variable: Variable, side: 'uses' | 'makers', nodes: Node[], weight: number): void => {
    const counts = contactOf(variable)[side];
    if (nodes.length > 0) counts.set(nodes, (counts.get(nodes) ?? 0) + weight);
  };

  for (const task of tasks) {
    const { values, weight, exit } = task;
    const variablesIn = variableFinder(task);
    const use = (word: Word, nodes: Node[]): void => {
      for (const variable of variablesIn(word)) count(variable, 'uses', nodes, weight);
    };
    for (const atom of values.atoms.filter(({ generation }) => generation === 0)) {
      for (const [index, word] of operandsOf(atom).entries()) use(word, pinsOf(atom, index));
    }
    if (exit.kind === 'branch') {
      use(
        values.word(exit.decisions[0].tests[0][0].pattern.bits),
        group('status', () => [...network.statuses.values()]),
      );
    }
    for (const goal of task.goals) {
      if (goal.kind === 'write')
        use(
          goal.word,
          group(`output ${goal.port.name}`, () => [network.outputs.get(goal.port.name)?.node ?? []].flat()),
        );
      if (goal.kind !== 'set') continue;
      const atom = values.atomOf(goal.word.bits.find(isAtomBit) ?? 0);
      if (atom && atom.kind !== 'variable') count(goal.variable, 'makers', makersOf(atom), weight);
      for (const [source, word] of task.before) {
        if (word !== goal.word) continue;
        contactOf(source).partners.push(goal.variable);
        contactOf(goal.variable).partners.push(source);
      }
    }
  }
  return all;
}

/** A word stands for a variable if it has bits of the variable's first or last value in the task. */
function variableFinder({ values, before, after }: Task): (word: Word) => Variable[] {
  const atomsOf = (word: Word): Atom[] => [...values.piecesOf(values.pattern(word.bits)).keys()];
  const owners = new Map<Atom, Variable>();
  for (const [variable, word] of [...after, ...before]) for (const atom of atomsOf(word)) owners.set(atom, variable);
  return (word) => atomsOf(word).flatMap((atom) => owners.get(atom) ?? []);
}
