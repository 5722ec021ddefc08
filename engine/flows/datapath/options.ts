import * as z from 'zod/mini';
import { BEHAVIOUR_OPTIONS, described, HDL_OPTION } from '../options.ts';

export const DATAPATH_OPTIONS = z.object({
  method: described(z._default(z.enum(['default', 'dcs']), 'default'), 'Method', "dcs is Miyazaki's baseline"),
  control: described(
    z._default(z.enum(['hardwired', 'microcode']), 'hardwired'),
    'Controller',
    'Logic, or a ROM and a sequencer',
  ),
  controller: described(
    z.optional(z.string()),
    'Edited controller',
    'A .fsm file to check and build, in place of scheduling',
  ),
  hdl: HDL_OPTION,
  keepUnused: described(z._default(z.boolean(), false), 'Keep unused parts', 'Leave the datapath exactly as drawn'),
  suggest: described(
    z._default(z.boolean(), true),
    'Suggest additions',
    'Look for wires and units that would save cycles',
  ),
  ...BEHAVIOUR_OPTIONS,
});

export type DatapathOptions = z.infer<typeof DATAPATH_OPTIONS>;
