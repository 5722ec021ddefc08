// What Problems lists: the last run's diagnostics, with each machine's as its text is now.
import type { Project, Run } from '../../electron/store/model.ts';
import type { Diagnostic } from '../../engine/base/diagnostics.ts';
import { formatOf } from '../../engine/fsm/format.ts';
import type { Finding } from '../../engine/fsm/model.ts';
import { fileNamed, isCurrent } from '../state/store.ts';
import { machineProblems } from './sessions.ts';

export const isFinding = (found: Diagnostic): found is Finding => 'kind' in found && 'transitions' in found;

export function problemsOf(project: Project | undefined, run: Run | undefined): Diagnostic[] {
  const machines = project?.files.filter(({ name }) => formatOf(name)) ?? [];
  const live = machines.flatMap(({ name, text }) => machineProblems(name, text));
  const keyOf = ({ position, message }: Diagnostic): string => JSON.stringify([position.file, position.line, message]);
  const known = new Map(live.map((found) => [keyOf(found), found.severity]));
  const isNews = (found: Diagnostic): boolean => {
    const { file } = found.position;
    if (!formatOf(file)) return true;
    // A run lists only the first few findings of a kind, and counts the rest in a note.
    const isCount = found.severity === 'note' && run?.flow === 'fsm';
    return isCurrent(run, fileNamed(project, file)) && !isCount && known.get(keyOf(found)) !== found.severity;
  };
  return [...(run?.diagnostics.filter(isNews) ?? []), ...live];
}
