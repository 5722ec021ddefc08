// Takes the whole program and gives, for each value, the objects that it may point into and the low bits of its offset
// in each. The analysis is by inclusion, and blind to the order of steps and to who called. It keeps an object's fields
// apart as far as offsets are known. Integers carry targets too, since a pointer can be copied as one.
import { present } from '../../../base/diagnostics.ts';
import { type Instruction, type Term, termsOf } from '../llvm/syntax.ts';
import { type DataObject, FOREIGN, holdsPointer, isData, NULL, NUMBER, type Target } from './objects.ts';
import { either, exactly, mayOverlap, product, type Residue, sum, UNKNOWN } from './residue.ts';
import type { Routine } from './routine.ts';
import {
  type Bulk,
  bulkOf,
  type Call,
  constantOf,
  intrinsicOf,
  movesOf,
  partsOf,
  storedSize,
  typeOf,
  visitLeaves,
  widthOf,
} from './terms.ts';

export type Targets = ReadonlyMap<Target, Residue>;

/** What the program's names stand for. */
export interface Symbols {
  routines: Routine[];
  globals: Map<string, Target>;
  /** By routine, then by the name of an `alloca` or of one of the top's pointers. */
  locals: Map<Routine, Map<string, DataObject>>;
}

type Task = () => void;

interface Node {
  targets: Map<Target, Residue>;
  /** What must run again when the targets grow. */
  readers: Set<Task>;
}

/** Pointers that were put in an object. */
interface Contents {
  fields: Map<string, { offset: Residue; size: number; node: Node }>;
  readers: Set<Task>;
}

const NONE: Targets = new Map();
const LONGEST_EXACT_COPY = 256;
const RESULT = 'the result';
const startOf = (target: Target): Targets => new Map([[target, exactly(0)]]);
const anywhereIn = (target: Target): Targets => new Map([[target, UNKNOWN]]);

export const shifted = (targets: Targets, by: Residue): Targets =>
  targets.size === 0 ? targets : new Map([...targets].map(([target, offset]) => [target, sum(offset, by)]));

/** Tells whether `into` grew. */
function merge(into: Map<Target, Residue>, targets: Targets): boolean {
  let grew = false;
  for (const [target, offset] of targets) {
    const before = into.get(target);
    const after = before ? either(before, offset) : offset;
    if (after.bits === before?.bits) continue;
    into.set(target, after);
    grew = true;
  }
  return grew;
}

function union(all: Targets[]): Targets {
  const some = all.filter(({ size }) => size > 0);
  if (some.length <= 1) return some[0] ?? NONE;
  const joined = new Map<Target, Residue>();
  for (const targets of some) merge(joined, targets);
  return joined;
}

function obtain<Key, Item>(items: Map<Key, Item>, key: Key, make: () => Item): Item {
  const item = items.get(key) ?? make();
  items.set(key, item);
  return item;
}

const newNode = (): Node => ({ targets: new Map(), readers: new Set() });

export class PointsTo {
  private readonly symbols: Symbols;
  private readonly values = new Map<Routine, Map<string, Node>>();
  private readonly contents = new Map<Target, Contents>();
  /** The objects whose address the program turns into an integer. */
  private readonly exposed = newNode();
  private readonly pending = new Set<Task>();
  private running: Task | undefined;

  constructor(symbols: Symbols) {
    this.symbols = symbols;
    for (const target of symbols.globals.values()) {
      if (target.kind !== 'global') continue;
      visitLeaves(target.initializer, (leaf, offset) => {
        this.put(target, exactly(offset), storedSize(leaf.type), this.of(symbols.routines[0], leaf));
      });
    }
    for (const routine of symbols.routines) this.addRoutine(routine);
    for (const task of this.pending) {
      this.pending.delete(task);
      this.running = task;
      task();
    }
    this.running = undefined;
  }

  of(routine: Routine, term: Term): Targets {
    switch (term.kind) {
      case 'local':
        return this.read(this.node(routine, term.name));
      case 'global': {
        const target = this.symbols.globals.get(term.name);
        return target ? startOf(target) : anywhereIn(NULL);
      }
      case 'zero':
        return term.type.kind === 'pointer' ? anywhereIn(NULL) : NONE;
      case 'address':
        return this.ofAddress(routine, term);
      case 'aggregate':
        return this.ofAll(routine, term.elements);
      case 'expression':
        return this.ofArithmetic(routine, term.opcode, partsOf(term));
      default:
        return NONE;
    }
  }

  ofResult(routine: Routine): Targets {
    return this.read(this.node(routine, RESULT));
  }

  /** The functions with a body that the call may reach. Through a pointer, only those that take its arguments. */
  callees(routine: Routine, call: Call): Routine[] {
    const functions = [...this.of(routine, call.callee).keys()].filter((target) => target.kind === 'function');
    const fits = ({ definition: { parameters, result } }: Routine): boolean =>
      parameters.length === call.arguments.length &&
      parameters.every(({ type }, i) => widthOf(type) === widthOf(call.arguments[i].type)) &&
      (call.type.kind === 'void' || widthOf(call.type) === widthOf(result));
    return functions.map((target) => target.routine).filter((callee) => call.callee.kind === 'global' || fits(callee));
  }

  private addRoutine(routine: Routine): void {
    for (const [name, object] of present(this.symbols.locals.get(routine), 'the locals')) {
      this.grow(this.node(routine, name), startOf(object));
      if (object.kind === 'parameter' && holdsPointer(object.shape)) this.put(object, UNKNOWN, 1, anywhereIn(FOREIGN));
    }
    for (const instruction of routine.instructions) {
      this.pending.add(() => {
        const targets = this.run(routine, instruction);
        if (instruction.result !== undefined && targets.size > 0) {
          this.grow(this.node(routine, instruction.result), targets);
        }
      });
    }
  }

  /** Does what the instruction does to memory and to other functions, and gives the targets of its result. */
  private run(routine: Routine, instruction: Instruction): Targets {
    // Storage starts as zeros, so a pointer that comes out of it may always be null.
    const taken = (targets: Targets): Targets =>
      typeOf(instruction).kind === 'pointer' ? union([targets, anywhereIn(NULL)]) : targets;
    switch (instruction.kind) {
      case 'address':
        return this.ofAddress(routine, instruction);
      case 'binary':
      case 'cast':
        return this.ofArithmetic(routine, instruction.opcode, termsOf(instruction));
      case 'select':
      case 'phi':
      case 'unary':
      case 'insertvalue':
        return this.ofAll(routine, termsOf(instruction));
      case 'extractvalue':
        return taken(this.of(routine, instruction.aggregate));
      case 'load':
        return taken(this.load(this.of(routine, instruction.address), storedSize(instruction.type)));
      case 'store': {
        const { address, value } = instruction;
        const stored = this.of(routine, value);
        if (stored.size === 0) return NONE;
        for (const [target, offset] of this.of(routine, address))
          this.put(target, offset, storedSize(value.type), stored);
        return NONE;
      }
      case 'call':
        return this.call(routine, instruction);
      case 'return':
        if (instruction.value) this.grow(this.node(routine, RESULT), this.of(routine, instruction.value));
        return NONE;
      default:
        return NONE;
    }
  }

  private ofAll(routine: Routine, terms: Term[]): Targets {
    return union(terms.map((term) => this.of(routine, term)));
  }

  private ofAddress(routine: Routine, address: Parameters<typeof movesOf>[0]): Targets {
    if (address.base.kind === 'zero') return this.ofArithmetic(routine, 'inttoptr', address.indices);
    const { fixed, moves } = movesOf(address);
    const distances = moves.map(({ index, stride }) => product(routine.lowBits(index), exactly(stride)));
    return shifted(this.of(routine, address.base), distances.reduce(sum, exactly(fixed)));
  }

  private ofArithmetic(routine: Routine, opcode: string, operands: Term[]): Targets {
    const targets = shifted(this.ofAll(routine, operands), UNKNOWN);
    if (opcode === 'ptrtoint') this.grow(this.exposed, targets);
    if (opcode !== 'inttoptr') return targets;
    const isComputed = operands.some(({ kind }) => kind === 'local');
    return union([targets, isComputed ? this.read(this.exposed) : NONE, anywhereIn(NUMBER)]);
  }

  private call(routine: Routine, call: Call): Targets {
    const bulk = bulkOf(call);
    if (bulk && bulk.kind !== 'memset') this.copy(routine, bulk);
    if (intrinsicOf(call)) return shifted(this.ofAll(routine, call.arguments), UNKNOWN);
    const results = this.callees(routine, call).map((callee) => {
      for (const [i, { name, type }] of callee.definition.parameters.entries()) {
        const given: Term | undefined = call.arguments[i];
        if (given) this.grow(this.node(callee, name), this.of(routine, given));
        if (given?.type.kind !== type.kind) this.grow(this.node(callee, name), anywhereIn(NULL));
      }
      const isMismatched = callee.definition.result.kind !== call.type.kind;
      return union([this.ofResult(callee), isMismatched ? anywhereIn(NULL) : NONE]);
    });
    return union(results);
  }

  private copy(routine: Routine, { destination, source, length }: Bulk): void {
    const count = constantOf(length);
    // A long copy within one object would move a field along step by step, so it blurs the offset instead.
    const isShort = count !== undefined && count <= LONGEST_EXACT_COPY;
    const destinations = [...this.of(routine, destination)];
    for (const [from, start] of [...this.of(routine, source)]) {
      for (const { offset, size, node } of this.fieldsIn(from, start, count ?? Infinity)) {
        for (const [to, landing] of destinations) {
          const moved = sum(landing, sum(offset, product(start, exactly(-1))));
          this.put(to, isShort ? moved : either(moved, offset), size, this.read(node));
        }
      }
    }
  }

  private load(address: Targets, size: number): Targets {
    const fields = [...address].flatMap(([target, offset]) => this.fieldsIn(target, offset, size));
    return union(fields.map(({ node }) => this.read(node)));
  }

  private fieldsIn(target: Target, start: Residue, size: number): { offset: Residue; size: number; node: Node }[] {
    const { fields, readers } = this.contentsOf(target);
    if (this.running) readers.add(this.running);
    return [...fields.values()].filter((field) => mayOverlap(start, size, field.offset, field.size));
  }

  private put(target: Target, offset: Residue, size: number, targets: Targets): void {
    if (targets.size === 0 || !isData(target)) return;
    const { fields, readers } = this.contentsOf(target);
    const field = obtain(fields, `${offset.bits} ${offset.value} ${size}`, () => {
      for (const reader of readers) this.pending.add(reader);
      return { offset, size, node: newNode() };
    });
    this.grow(field.node, targets);
  }

  private contentsOf(target: Target): Contents {
    return obtain(this.contents, target, () => ({ fields: new Map(), readers: new Set<Task>() }));
  }

  private node(routine: Routine, name: string): Node {
    const nodes = obtain(this.values, routine, () => new Map<string, Node>());
    return obtain(nodes, name, newNode);
  }

  private read(node: Node): Targets {
    if (this.running) node.readers.add(this.running);
    return node.targets;
  }

  private grow(node: Node, targets: Targets): void {
    if (merge(node.targets, targets)) for (const reader of node.readers) this.pending.add(reader);
  }
}
