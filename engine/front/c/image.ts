// The initial value of a static or a global, as bytes.
import { sliceBits } from '../../base/bits.ts';
import { fail } from '../../base/diagnostics.ts';
import type { LinkedGlobal, Unit } from './link.ts';
import { fieldOffset, sizeOf } from './llvm/sizes.ts';
import type { Term } from './llvm/syntax.ts';

export interface Image {
  constant: boolean;
  bytes: Uint8Array;
  /** By offset, what is not a whole number: pointers, which `unit` gives a meaning, and floats. */
  others: Map<number, Term>;
  unit: Unit;
}

export function imageOf({ definition: { constant, initializer }, unit, name, position }: LinkedGlobal): Image {
  const image: Image = { constant, bytes: new Uint8Array(sizeOf(initializer.type)), others: new Map(), unit };
  const put = (term: Term, offset: number): void => {
    const { type } = term;
    if (term.kind === 'bytes') image.bytes.set(term.bytes, offset);
    else if (term.kind === 'integer' && type.kind === 'integer') {
      for (let i = 0; i * 8 < type.width; i++) image.bytes[offset + i] = Number(sliceBits(term.value, i * 8, 8));
    } else if (term.kind === 'aggregate') {
      for (const [i, element] of term.elements.entries()) {
        put(element, offset + (type.kind === 'struct' ? fieldOffset(type, i) : i * sizeOf(element.type)));
      }
    } else if (term.kind === 'expression') {
      fail(position, `the initial value of '${name}' mixes addresses and numbers; use an array and an index`);
    } else if (!['zero', 'undef', 'poison'].includes(term.kind)) image.others.set(offset, term);
  };
  put(initializer, 0);
  return image;
}

/** Little-endian. */
export function numberAt({ bytes }: Image, offset: number, size: number): bigint {
  return bytes.subarray(offset, offset + size).reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
}
