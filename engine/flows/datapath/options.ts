import * as z from 'zod/mini';

/** The words are for the workbench's form. */
function described<T extends z.ZodMiniType>(schema: T, title: string, description: string): T {
  z.globalRegistry.add(schema, { title, description });
  return schema;
}

const texts = (): z.ZodMiniDefault<z.ZodMiniArray<z.ZodMiniString<string>>> => z._default(z.array(z.string()), []);

export const DATAPATH_OPTIONS = z.object({
  method: described(z._default(z.enum(['default', 'dcs']), 'default'), 'Method', "dcs is Miyazaki's baseline"),
  control: described(
    z._default(z.enum(['hardwired', 'microcode']), 'hardwired'),
    'Controller',
    'Logic, or a ROM and a sequencer',
  ),
  hdl: described(z._default(z.enum(['verilog', 'vhdl']), 'verilog'), 'Language', 'What the RTL is written in'),
  keepUnused: described(z._default(z.boolean(), false), 'Keep unused parts', 'Leave the datapath exactly as drawn'),
  suggest: described(
    z._default(z.boolean(), true),
    'Suggest additions',
    'Look for wires and units that would save cycles',
  ),
  top: described(z.optional(z.string()), 'Top', 'The function or entity, if there are several'),
  includeFolders: described(texts(), 'Header folders', 'Where C headers are looked for'),
  defines: described(texts(), 'Macros', 'For C, each NAME or NAME=VALUE'),
});

export type DatapathOptions = z.infer<typeof DATAPATH_OPTIONS>;
