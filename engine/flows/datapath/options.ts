import * as z from 'zod/mini';

const texts = z._default(z.array(z.string()), []);

export const DATAPATH_OPTIONS = z.object({
  top: z.optional(z.string()),
  includeFolders: texts,
  defines: texts,
  method: z._default(z.enum(['default', 'dcs']), 'default'),
  control: z._default(z.enum(['hardwired', 'microcode']), 'hardwired'),
  hdl: z._default(z.enum(['verilog', 'vhdl']), 'verilog'),
  keepUnused: z._default(z.boolean(), false),
  /** Whether to look for the additions that would save the most cycles. */
  suggest: z._default(z.boolean(), true),
});

export type DatapathOptions = z.infer<typeof DATAPATH_OPTIONS>;
