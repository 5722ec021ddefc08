import * as z from 'zod/mini';
import { BEHAVIOUR_OPTIONS, described, HDL_OPTION } from '../options.ts';
import { parseUnits } from './unit-counts.ts';

export const HLS_OPTIONS = z.object({
  method: described(z._default(z.enum(['default', 'merge']), 'default'), 'Method', "merge is Suzuki's baseline"),
  clock: described(z._default(z.number().check(z.positive(), z.maximum(1e6)), 20), 'Clock', 'The period, in ns'),
  units: described(
    z.optional(z.string().check(z.refine((text) => typeof parseUnits(text) !== 'string'))),
    'Units',
    'The most adders, multipliers and dividers, as in add=2,mul=1,div=1',
  ),
  stack: described(
    z._default(z.int().check(z.positive(), z.maximum(65_536)), 64),
    'Stack depth',
    'How deep recursive calls may nest',
  ),
  hdl: HDL_OPTION,
  ...BEHAVIOUR_OPTIONS,
});

export type HlsOptions = z.infer<typeof HLS_OPTIONS>;
