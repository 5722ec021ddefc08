// A controller beside the project's datapath, which says what its control values do.
import { useMemo } from 'react';
import { InputError } from '../../engine/base/diagnostics.ts';
import { isController } from '../../engine/flows/datapath/edited/format.ts';
import { ControllerEditor, wiringFor } from '../../engine/flows/datapath/edited/move.ts';
import { readDatapath } from '../../engine/front/dp/index.ts';
import type { StateMachine } from '../../engine/fsm/model.ts';
import { fileNamed, useWorkbench } from '../state/store.ts';

/** A refusal is given as its message. */
export function unlessRefused<T>(work: () => T): T | string {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof InputError) return thrown.diagnostics[0].message;
    throw thrown;
  }
}

/** Nothing for any other machine, or without a sound datapath. */
export function useEditor(machine: StateMachine): ControllerEditor | undefined {
  const text = useWorkbench(({ project }) =>
    isController(machine) ? fileNamed(project, project?.settings.datapath)?.text : undefined,
  );
  return useMemo(() => {
    const read = text && unlessRefused(() => readDatapath({ path: 'datapath', text }).datapath);
    return typeof read === 'object' ? new ControllerEditor(machine, wiringFor(machine, read)) : undefined;
  }, [machine, text]);
}

/** The machine to draw: a controller's rows are labelled with what they do now, whatever their tags say. */
export function useDescribed(machine: StateMachine): StateMachine {
  const editor = useEditor(machine);
  return useMemo(() => editor?.described() ?? machine, [editor, machine]);
}
