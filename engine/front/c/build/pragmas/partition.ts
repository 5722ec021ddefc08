// A memory is an array with its dimensions laid end to end. This says what splitting one dimension means for that.
import { product } from '../parameters.ts';
import type { PartitionWish } from '../types.ts';

type Partition = PartitionWish['partition'];

/** Dimensions count from 1, and 0 is all of them. Nothing if no partition of the whole has the same banks. */
export function flattened(
  partition: Partition,
  dimension: number | undefined,
  lengths: number[],
): Partition | undefined {
  if (dimension === undefined || lengths.length === 1) return partition;
  if (dimension === 0) return partition.kind === 'complete' ? partition : undefined;
  const length = lengths[dimension - 1];
  const factor = partition.kind === 'complete' ? length : partition.factor;
  if (!length || length % factor !== 0) return undefined;
  const fits = (kind: Partition['kind']): boolean => partition.kind === kind || factor === length;
  if (product(lengths.slice(dimension)) === 1 && fits('cyclic')) return { kind: 'cyclic', factor };
  return dimension === 1 && fits('block') ? { kind: 'block', factor } : undefined;
}
