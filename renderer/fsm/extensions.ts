// What other features add to the state editor.
import type { ComponentType } from 'react';
import type { StateMachine } from '../../engine/fsm/model.ts';
import { CONTROLLER } from '../controller/extension.ts';
import type { Changing, Selection } from './types.ts';

export interface PanelProps extends Changing {
  file: string;
  machine: StateMachine;
  selection?: Selection;
  select(selection?: Selection): void;
}

export interface Extension {
  id: string;
  /** Such a machine gets its hardware through the extension, so the editor does not offer the `fsm` flow for it. */
  appliesTo(machine: StateMachine): boolean;
  /** Across the editor, below its toolbar. */
  Banner?: ComponentType<PanelProps>;
  /** In the inspector, above the outputs of what is selected. */
  Section?: ComponentType<PanelProps>;
}

export const EXTENSIONS: Extension[] = [CONTROLLER];
