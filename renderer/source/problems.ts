// Puts Kumiko's diagnostics on the words that they are about.
import type { Diagnostic as Mark } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import type { Run } from '../../electron/store/model.ts';
import { type Diagnostic, InputError } from '../../engine/base/diagnostics.ts';
import { readDatapath } from '../../engine/front/dp/index.ts';
import { formatOf } from '../../engine/fsm/format.ts';
import { machineProblems } from '../fsm/sessions.ts';
import { fileNamed } from '../state/store.ts';
import { changesBetween, offsetOf, textOf } from './difference.ts';

function markOf(text: Text, { position, severity, message }: Diagnostic): Mark {
  const from = offsetOf(text, position);
  const word = /^(?:[\p{L}\p{N}_][\p{L}\p{N}_.']*|\S)/u.exec(text.sliceString(from, text.lineAt(from).to))?.[0] ?? '';
  return { from, to: from + word.length, severity: severity === 'note' ? 'info' : severity, message };
}

/** The run saw an earlier text, so its places are carried through what has been typed since. */
export function runMarks(run: Run | undefined, name: string, text: Text): Mark[] {
  const seen = fileNamed(run?.inputs, name);
  const diagnostics = run?.diagnostics.filter(({ position }) => position.file === name) ?? [];
  if (!seen || diagnostics.length === 0) return [];
  const earlier = textOf(seen.text);
  const since = changesBetween(earlier, text);
  return diagnostics.map((diagnostic) => {
    const mark = markOf(earlier, diagnostic);
    const from = since.mapPos(mark.from, 1);
    return { ...mark, from, to: Math.max(from, since.mapPos(mark.to, -1)) };
  });
}

function faultsOfDatapath(path: string, text: string): Diagnostic[] {
  try {
    return readDatapath({ path, text }).diagnostics;
  } catch (failure) {
    if (failure instanceof InputError) return failure.diagnostics;
    throw failure;
  }
}

/** What only a run can find, such as a port that the behaviour lacks, is added while the run is of this very text. */
export function liveMarks(run: Run | undefined, name: string, text: Text): Mark[] {
  const written = text.toString();
  const faultsOf = formatOf(name) ? machineProblems : faultsOfDatapath;
  const live = faultsOf(name, written).map((diagnostic) => markOf(text, diagnostic));
  const found = fileNamed(run?.inputs, name)?.text === written ? runMarks(run, name, text) : [];
  return [...new Map([...live, ...found].map((mark) => [`${mark.from} ${mark.message}`, mark])).values()];
}
