// The options that flows have in common.
import * as z from 'zod/mini';

/** The words are for the workbench's form. */
export function described<T extends z.ZodMiniType>(schema: T, title: string, description: string): T {
  z.globalRegistry.add(schema, { title, description });
  return schema;
}

const texts = (): z.ZodMiniDefault<z.ZodMiniArray<z.ZodMiniString<string>>> => z._default(z.array(z.string()), []);

export const HDL_OPTION = described(
  z._default(z.enum(['verilog', 'vhdl']), 'verilog'),
  'Language',
  'What the RTL is written in',
);

export const BEHAVIOUR_OPTIONS = {
  top: described(z.optional(z.string()), 'Top', 'The function or entity, if there are several'),
  includeFolders: described(texts(), 'Header folders', 'Where C headers are looked for'),
  defines: described(texts(), 'Macros', 'For C, each NAME or NAME=VALUE'),
};
