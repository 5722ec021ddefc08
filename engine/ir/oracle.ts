// A function's source, run without the program that was made from it. A front end gives one and a check consults it, so
// that a fault in the translation shows, and so does a call that the source language leaves undefined.
import type { Position } from '../base/diagnostics.ts';
import type { Contents, PortValues } from './interpret.ts';

/** The words of a function's external memories on each side of a call. */
export interface Exchange {
  before: Contents;
  after: Contents;
}

/** A call, and what the program made of it. */
export interface Call {
  inputs: PortValues;
  outputs: PortValues;
  memories?: Exchange;
  /** The program's steps, which tell how long the source may take. */
  steps: number;
}

/** The first result that differs. `name` is a port or a word, such as `a[3]`; the values are in decimal. */
export interface Disagreement {
  name: string;
  source: string;
  program: string;
}

export interface Lapse {
  position: Position;
  message: string;
}

/** With no field set, the source is defined on the call and agrees. */
export interface Ruling {
  /** The first undefined step. The run goes on after it where it can. */
  lapse?: Lapse;
  difference?: Disagreement;
  /** Why the source did not run to its end. */
  failure?: string;
}

/** Calls in order, from power-up; statics carry over. */
export interface OracleSession {
  call(call: Call): Ruling;
  /** Takes back the last call. */
  undo(): void;
}

export interface Oracle {
  /** The name of the source language. */
  language: string;
  /** Without statics, what happens in one call cannot touch the next. */
  hasStatics: boolean;
  begin(): OracleSession;
}
