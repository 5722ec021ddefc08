// What the checks have found in a machine, each with the way to its place and to its example.
import { StepForward } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Finding } from '../../engine/fsm/model.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { subjectOf } from './selection.ts';
import { selectIn } from './sessions.ts';
import { canShow, stepToExample } from './stepping.ts';

const MOST_LISTED = 30;

export function ExampleButton({ finding }: { finding: Finding }): ReactNode {
  const show = (): void => stepToExample(finding.position.file, finding);
  return canShow(finding) && <IconButton icon={StepForward} label="Step to this example" onClick={show} />;
}

export const errorsFirst = <T extends Pick<Finding, 'severity'>>(all: T[]): T[] =>
  all.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));

export function Findings({ file, findings }: { file: string; findings: Finding[] }): ReactNode {
  if (findings.length === 0) return null;
  return (
    <ul className="fsm-findings" aria-label="Findings">
      {errorsFirst(findings)
        .slice(0, MOST_LISTED)
        .map((finding) => (
          <li key={`${finding.position.line} ${finding.message}`} className={`dp-fault dp-${finding.severity}`}>
            <button type="button" onClick={() => selectIn(file, subjectOf(finding))}>
              {finding.message}
            </button>
            <ExampleButton finding={finding} />
          </li>
        ))}
      {findings.length > MOST_LISTED && <li>Problems lists {findings.length - MOST_LISTED} more.</li>}
    </ul>
  );
}
