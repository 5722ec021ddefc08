// How generated code holds values, and what it calls. Up to 32 bits a value is a JavaScript int32, so one of exactly
// 32 bits may be negative; that keeps the engine on integer arithmetic. A wider value is a non-negative bigint.
import { evaluate } from '../../base/operators.ts';
import type { Memory } from '../design.ts';

export const WORD = 32;

export type Held = number | bigint;

export const isWide = (width: number): boolean => width > WORD;

export function hold(value: bigint, width: number): Held {
  const bits = BigInt.asUintN(width, value);
  return isWide(width) ? bits : Number(bits) | 0;
}

export const release = (held: Held): bigint => (typeof held === 'bigint' ? held : BigInt(held >>> 0));

export interface Words {
  [address: number]: Held;
  slice(): Words;
}

/** A memory whose writes wait for the end of the clock edge. */
export class Store {
  words: Words;
  private readonly depth: number;
  private readonly zero: Held;
  private readonly addresses: number[] = [];
  private readonly values: Held[] = [];
  private pending = 0;

  constructor({ width, depth, initial }: Memory) {
    this.depth = depth;
    this.zero = hold(0n, width);
    this.words = isWide(width) ? new Array<Held>(depth).fill(0n) : new Int32Array(depth);
    for (const [address, word] of initial.entries()) this.words[address] = hold(word, width);
  }

  read(address: number): Held {
    return address < this.depth ? this.words[address] : this.zero;
  }

  write(address: number, value: Held): void {
    if (address >= this.depth) return;
    this.addresses[this.pending] = address;
    this.values[this.pending++] = value;
  }

  commit(): void {
    for (let i = 0; i < this.pending; i++) this.words[this.addresses[i]] = this.values[i];
    this.pending = 0;
  }
}

/** Operators that would otherwise compute an operand twice. Their callers extend the operands and cut the results. */
export const HELPERS = {
  divide: (a: number, b: number): number => (b === 0 ? -1 : (a / b) | 0),
  remainder: (a: number, b: number): number => (b === 0 ? a | 0 : (a % b) | 0),
  shl: (value: number, amount: number): number => (amount < WORD ? value << amount : 0),
  shr: (value: number, amount: number): number => (amount < WORD ? (value >>> amount) | 0 : 0),
  sra: (value: number, amount: number): number => value >> (amount < WORD ? amount : WORD - 1),
  evaluate,
};
