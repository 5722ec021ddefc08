// What an exported review holds. All of it is plain JSON data, which the page's script reads back.
import type { Diagnostic } from '../../base/diagnostics.ts';
import type { FlowResult } from '../../flows/flow.ts';
import type { Comment, DesignFile } from '../model.ts';

/** The ids of the elements that the page's script looks for. */
export const PAGE_IDS = { data: 'review-data', root: 'root', paper: 'paper', comments: 'paper-comments' };

export interface ReviewedSettings {
  flow: string;
  sources: string[];
  datapath?: string;
  vectors?: string;
  options: Record<string, unknown>;
}

/** A run, a snapshot or an output folder. */
export interface Reviewed {
  /** Such as `run 3`. */
  label: string;
  inputs: { files: DesignFile[]; settings: ReviewedSettings };
  diagnostics: Diagnostic[];
  result?: FlowResult;
}

export interface Check {
  /** `partial`: every run agreed, but some lines were not reached, or the source could not be compared. */
  status: 'passed' | 'partial' | 'unchecked' | 'failed';
  text: string;
}

export interface Review {
  /** Of the project, or else of the design. */
  name: string;
  shown: Reviewed;
  /** What it is compared with. */
  against?: Reviewed;
  /** Each reason why what is shown may not be the design as it now is. */
  stale: string[];
  /** Anchored in the files of `shown`. */
  comments: Comment[];
}

export interface PageData extends Review {
  check: Check;
}

export const CHECK_TITLES: Record<Check['status'], string> = {
  passed: 'Check passed',
  partial: 'Checked in part',
  unchecked: 'Not checked',
  failed: 'Failed',
};

export const titleOf = ({ name, shown }: Review): string => shown.result?.summary[0] ?? `${name}: no result`;
