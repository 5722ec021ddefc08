import type { Program } from '../../../ir/program.ts';

/** Whether the designer gave a variable or an array this part's name. VHDL is blind to case. */
export function isNamedLike({ style }: Program, { sourceName }: { sourceName?: string }, part: string): boolean {
  return style === 'process' ? sourceName?.toLowerCase() === part.toLowerCase() : sourceName === part;
}
