// The first run in which an edited controller differs, cycle by cycle, with the state and the row lit in the editor.
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { type Difference, departureText } from '../../engine/flows/datapath/edited/difference.ts';
import { lightMachine } from '../fsm/sessions.ts';
import { IconButton } from '../shell/IconButton.tsx';

export function DifferenceView({ file, difference }: { file: string; difference: Difference }): ReactNode {
  const { run, cycle, inputs, message, steps, more, departure } = difference;
  const parting = steps.findIndex((each) => each.cycle === departure?.cycle);
  const [at, setAt] = useState(Math.max(parting, 0));
  const present = useRef<HTMLButtonElement>(null);
  const step = steps.at(at);
  useEffect(() => {
    lightMachine(file, step && { state: step.state, transitions: [step.transition] });
    present.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    return () => lightMachine(file);
  }, [file, step]);
  const given = Object.entries(inputs).map(([name, value]) => `${name} = ${value}`);
  return (
    <div className="controller-difference">
      <p>
        <strong>Run {run}</strong>
        {given.length > 0 && <code> ({given.join(', ')})</code>}, cycle {cycle}: {message}.
      </p>
      {departure && <p>{departureText(departure, run).replace('it', 'It')}.</p>}
      {step && (
        <>
          <div className="controller-steps">
            <IconButton icon={ChevronLeft} label="Previous cycle" disabled={at === 0} onClick={() => setAt(at - 1)} />
            <IconButton
              icon={ChevronRight}
              label="Next cycle"
              disabled={at === steps.length - 1}
              onClick={() => setAt(at + 1)}
            />
            <ol aria-label="States of the run">
              {steps.map((each, index) => (
                <li key={each.cycle}>
                  <button
                    type="button"
                    ref={index === at ? present : undefined}
                    aria-current={index === at ? 'step' : undefined}
                    data-tone={index === parting ? 'error' : undefined}
                    tabIndex={-1}
                    title={`Cycle ${each.cycle}`}
                    onClick={() => setAt(index)}
                  >
                    {each.state}
                  </button>
                </li>
              ))}
              {more > 0 && <li>and {more} more</li>}
            </ol>
          </div>
          <p className="controller-step">
            Cycle {step.cycle}: <code>{step.transfers.join('; ') || 'no transfer'}</code>
            {step.writes.length > 0 && (
              <>
                , so <code>{step.writes.join(', ')}</code>
              </>
            )}
          </p>
        </>
      )}
    </div>
  );
}
