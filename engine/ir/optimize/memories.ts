// Splits internal memories as the designer asks: into banks, or into a variable for each word. One that is tiny, or is
// reached only at constant indices, becomes variables unasked. An access goes to every part that its index may mean;
// later passes drop those that known bits and ranges rule out.
import { bitLength, indexWidth } from '../../base/bits.ts';
import { append } from '../../base/groups.ts';
import { type InstructionOf, instructionsOf, nameSupply } from '../edit.ts';
import { constant, type Memory, type Operand, type Program, type Variable } from '../program.ts';
import { operate } from './algebra.ts';
import type { Emitter } from './emitter.ts';
import { Rebuilder } from './rebuild.ts';
import { resize, slice, wiredBits } from './wires.ts';

const TINY = 4;

type Access = InstructionOf<'load' | 'store'>;
type Split =
  | { kind: 'words'; depth: number; words: Map<number, Variable> }
  | { kind: 'cyclic' | 'block'; depth: number; banks: Memory[] };

export function splitMemories(program: Program): Program {
  const accesses = new Map<string, Access[]>();
  for (const step of instructionsOf(program))
    if (step.kind === 'load' || step.kind === 'store') append(accesses, step.memory, step);
  const freshName = nameSupply(program);
  const splits = new Map<string, Split>();
  for (const memory of program.memories) {
    const split = memory.external ? undefined : plan(memory, accesses.get(memory.name) ?? [], freshName);
    if (split) splits.set(memory.name, split);
  }
  if (splits.size === 0) return program;
  const words = [...splits.values()].flatMap((split) => (split.kind === 'words' ? [...split.words.values()] : []));
  const memories = program.memories.flatMap((memory) => {
    const split = splits.get(memory.name);
    return !split ? [memory] : split.kind === 'words' ? [] : split.banks;
  });
  const rebuilder = new Rebuilder(program, false);
  const { out } = rebuilder;
  return rebuilder.run(
    {
      enter(block) {
        // A select reads words that the program has not stored yet, so they need some value.
        for (const { name, width, initial, position } of block === 0 ? words : [])
          if (initial === undefined) out.add({ kind: 'set', variable: name, operand: constant(0n, width), position });
      },
      instruction(step) {
        if (step.kind !== 'load' && step.kind !== 'store') return rebuilder.copy(step);
        const split = splits.get(step.memory);
        if (!split) return rebuilder.copy(step);
        const index = resize(out, step.index, indexWidth(split.depth), false);
        return split.kind === 'words'
          ? accessWords(out, step, index, split.words)
          : accessBanks(out, step, index, split);
      },
    },
    { variables: [...program.variables, ...words], memories },
  );
}

function plan(memory: Memory, accesses: Access[], freshName: (wanted: string) => string): Split | undefined {
  const { partition, initial, depth, ...common } = memory;
  const named = (suffix: number): Pick<Memory, 'name' | 'sourceName'> => ({
    name: freshName(`${memory.name}_${suffix}`),
    ...(memory.sourceName !== undefined && { sourceName: `${memory.sourceName}_${suffix}` }),
  });
  const fixed = accesses.flatMap(({ index }) => (index.kind === 'constant' ? [Number(index.value)] : []));
  const isFixed = fixed.length === accesses.length;
  if (isFixed || depth <= TINY || partition?.kind === 'complete' || (partition && partition.factor >= depth)) {
    const { width, signed, position } = memory;
    const used = isFixed
      ? [...new Set(fixed)].filter((at) => at < depth)
      : Array.from({ length: depth }, (_, at) => at);
    const word = (at: number): Variable => ({
      ...named(at),
      width,
      signed,
      position,
      ...(initial && { initial: initial[at] }),
    });
    return { kind: 'words', depth, words: new Map(used.map((at) => [at, word(at)])) };
  }
  if (!partition || partition.factor < 2) return undefined;
  const { kind, factor } = partition;
  const size = Math.ceil(depth / factor);
  // Each bank is full and has all its words from the start, so that a load from the wrong one is harmless.
  const banks = Array.from({ length: kind === 'cyclic' ? factor : Math.ceil(depth / size) }, (_, bank) => ({
    ...common,
    ...named(bank),
    depth: size,
    initial: Array.from(
      { length: size },
      (_, at) => initial?.[kind === 'cyclic' ? at * factor + bank : bank * size + at] ?? 0n,
    ),
  }));
  return { kind, depth, banks };
}

/** A tree of selects on the index's bits, over `count` choices; only those that the index can reach are made. */
function choose(out: Emitter, index: Operand, count: number, choice: (at: number) => Operand, first = 0): Operand {
  if (count === 1) return choice(first);
  const level = bitLength(BigInt(count - 1)) - 1;
  const bit = slice(out, index, level, 1);
  const lower = (): Operand => choose(out, index, 2 ** level, choice, first);
  const upper = (): Operand => choose(out, index, count - 2 ** level, choice, first + 2 ** level);
  if (bit.kind === 'constant') return bit.value === 1n ? upper() : lower();
  return operate(out, 'select', bit, upper(), lower());
}

/** Whether the index is `at`; a constant if its wiring tells. */
function isAt(out: Emitter, index: Operand, at: number): Operand {
  const wanted = constant(BigInt(at), index.width);
  const { zeros, ones } = wiredBits(out, index);
  if ((zeros & wanted.value) !== 0n || (ones & ~wanted.value) !== 0n) return constant(0n, 1);
  return operate(out, 'eq', index, wanted);
}

function accessWords(out: Emitter, step: Access, index: Operand, words: Map<number, Variable>): Operand | undefined {
  const { width } = step.kind === 'load' ? step.result : step.operand;
  const read = (at: number): Operand => {
    const word = words.get(at);
    return word ? out.get(word.name, width) : constant(0n, width);
  };
  if (step.kind === 'load')
    return index.kind === 'constant' ? read(Number(index.value)) : choose(out, index, words.size, read);
  for (const at of index.kind === 'constant' ? [Number(index.value)] : words.keys()) {
    const [word, isMeant] = [words.get(at), isAt(out, index, at)];
    if (!word || (isMeant.kind === 'constant' && isMeant.value === 0n)) continue;
    const operand = operate(out, 'select', isMeant, step.operand, read(at));
    out.add({ kind: 'set', variable: word.name, operand, position: step.position });
  }
  return undefined;
}

function accessBanks(
  out: Emitter,
  step: Access,
  index: Operand,
  { kind, banks }: Extract<Split, { banks: Memory[] }>,
): Operand | undefined {
  const { position } = step;
  const { depth, width } = banks[0];
  const divisor = constant(BigInt(kind === 'cyclic' ? banks.length : depth), index.width);
  const [quotient, remainder] = [operate(out, 'divu', index, divisor), operate(out, 'remu', index, divisor)];
  const bank = resize(out, kind === 'cyclic' ? remainder : quotient, indexWidth(banks.length), false);
  const word = resize(out, kind === 'cyclic' ? quotient : remainder, indexWidth(depth), false);
  if (step.kind === 'load') return choose(out, bank, banks.length, (at) => out.load(banks[at].name, word, width));
  for (const [at, { name }] of banks.entries()) {
    const condition = isAt(out, bank, at);
    const store = { ...step, memory: name, index: word };
    if (condition.kind === 'constant') {
      if (condition.value === 1n) out.add(store);
      continue;
    }
    const [ifTrue, ifFalse] = [out.addBlock(), out.addBlock()];
    out.goOn({ kind: 'branch', condition, ifTrue, ifFalse, position }, ifTrue);
    out.add(store);
    out.goOn({ kind: 'jump', target: ifFalse, position }, ifFalse);
  }
  return undefined;
}
