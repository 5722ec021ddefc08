// Takes the modules that were read and gives the checked design under the top, or an InputError at the line at fault.
import { fail, startOf } from '../../base/diagnostics.ts';
import { checkDesign, DesignError } from '../check.ts';
import type { Design, Module } from '../design.ts';
import { driverKinds } from '../walk.ts';
import type { Draft } from './draft.ts';
import { checkGuards } from './guards.ts';
import { refuse } from './tokens.ts';

/** `firstFile` takes the blame if there is no top. */
export function assemble(drafts: Draft[], topName: string, firstFile: string): Design {
  const byName = new Map<string, Draft>();
  for (const draft of drafts) {
    if (byName.has(draft.name.text)) refuse(draft.name, `'${draft.module.name}' is defined twice`);
    byName.set(draft.name.text, draft);
  }
  const top = drafts.find((draft) => draft.name.text === draft.key(topName));
  if (!top) fail(startOf(firstFile), `no file defines the top module '${topName}'`);
  const started = new Set<Draft>();
  const finished = new Set<Module>();
  const link = (draft: Draft): void => {
    started.add(draft);
    for (const instance of draft.instances) {
      const child = byName.get(instance.module.text);
      if (!child) refuse(instance.module, `no file defines '${instance.module.spelling}'`);
      if (!started.has(child)) link(child);
      if (!finished.has(child.module)) refuse(instance.module, `'${child.module.name}' contains itself`);
      draft.instantiate(instance, child);
    }
    checkDrivers(draft);
    checkGuards(draft);
    finished.add(draft.module);
  };
  link(top);
  return checked({ top: top.module.name, modules: [...finished] }, drafts);
}

function checkDrivers(draft: Draft): void {
  const drivers = driverKinds(draft.module);
  for (const signal of [...draft.module.ports, ...draft.module.signals]) {
    const driver = drivers.get(signal.name);
    if (driver) draft.checkDriver?.(signal, driver);
    if (driver !== 'clocked') {
      delete signal.initial;
    } else if (signal.initial === undefined) {
      const at = draft.places.get(signal) ?? draft.name;
      refuse(at, `the register '${signal.name}' has no initial value, so it would be unknown`);
    }
  }
}

function checked(design: Design, drafts: Draft[]): Design {
  try {
    checkDesign(design);
    return design;
  } catch (thrown) {
    if (!(thrown instanceof DesignError)) throw thrown;
    const [at] = drafts.flatMap((draft) => draft.places.get(thrown.subject) ?? []);
    refuse(at, thrown.message);
  }
}
