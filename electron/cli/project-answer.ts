// What a `kumiko project` command is given, and what it gives.
import type { ProjectStore } from '../store/index.ts';
import { printable } from './report-failure.ts';

export interface Flags {
  json?: boolean;
  as?: string;
  replace?: boolean;
  unset?: string[];
  output?: string;
  force?: boolean;
  author?: string;
  in?: string;
  open?: boolean;
  resolved?: boolean;
  reopen?: boolean;
}

export interface Answer {
  json: unknown;
  text: string;
}

/** The operands are those after the project's path. */
export type Action = (store: ProjectStore, operands: string[], flags: Flags) => Answer | Promise<Answer>;

export const asText = (lines: string[]): string => printable(lines.map((line) => `${line}\n`).join(''));

/** JSON leaves these control characters as they are, and a terminal obeys some of them. */
export const asJson = (value: unknown): string =>
  JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
