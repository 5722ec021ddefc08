// What the views of a machine take.
import type { Edit, Owner, StateMachine } from '../../engine/fsm/model.ts';

/** A state by its name, or a transition by its index. */
export type Selection = Owner;

export interface Decoration {
  severity?: 'error' | 'warning';
  /** For its tooltip. */
  note?: string;
  isLit?: boolean;
}

export interface Decorations {
  states: ReadonlyMap<string, Decoration>;
  transitions: ReadonlyMap<number, Decoration>;
}

export interface Lighting {
  state?: string;
  /** Indexes in the machine's `transitions`. */
  transitions?: number[];
}

export interface MachineViewProps {
  machine: StateMachine;
  /** The file that comments and comparisons name it by; absent for a result's controller. */
  file?: string;
  selection?: Selection;
  onSelect?(selection?: Selection): void;
  decorations?: Decorations;
}

export interface Changing {
  /** Makes one undoable edit of them, or tells the user why not. Says whether it was made. */
  change(label: string, edits: Edit | Edit[] | (() => Edit)): boolean;
  /** Throws the InputError that `change` would be refused with. */
  check(edits: Edit | Edit[]): undefined;
}
