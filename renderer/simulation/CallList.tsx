// A row for each call: the fields of its inputs, and once the cursor has come to its end, its outputs.
import { Check, ListPlus, Plus, TriangleAlert, X } from 'lucide-react';
import { type ReactElement, useEffect, useId, useRef } from 'react';
import { flushSync } from 'react-dom';
import type { ObservedRun } from '../../engine/verify/observe.ts';
import type { TypedInput } from '../../engine/verify/typed.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { useWorkbench } from '../state/store.ts';
import { addCall, type Calls, type Form, problemWith, removeCall, setBench, setInput, useBench } from './bench.ts';
import { simulate } from './stepping.ts';

export const NOUNS = { call: 'call', wait: 'run' };

/** The first call's fields have the ports' bare names, and the others' say which call they belong to. */
type Naming = (port: string) => string;

const FIELD_LETTERS = { least: 5, most: 36 };

function InputField(props: { input: TypedInput; text: string; index: number; label: string }): ReactElement {
  const { input, text, index, label } = props;
  const problem = problemWith(text, input);
  const problemId = useId();
  const letters = Math.min(FIELD_LETTERS.most, Math.max(FIELD_LETTERS.least, text.length + 1));
  return (
    <>
      <label title={`${input.width}-bit ${input.signed ? 'signed' : 'unsigned'}: decimal, 0x… or 0b…`}>
        {input.name}
        <input
          className="field"
          style={{ width: `calc(${letters}ch + 18px)` }}
          aria-label={label}
          aria-invalid={problem !== undefined}
          aria-describedby={problem && problemId}
          spellCheck={false}
          autoComplete="off"
          value={text}
          onChange={({ target }) => setInput(index, input.name, target.value)}
          onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && !ctrlKey && !metaKey && simulate()}
        />
      </label>
      {problem && (
        <span className="simulation-remark simulation-bad" role="alert" id={problemId}>
          {problem}
        </span>
      )}
    </>
  );
}

const VERDICTS = {
  agrees: { text: 'agrees', title: 'The behaviour gives the same', tone: 'good', Icon: Check },
  differs: { text: 'differs', title: 'The behaviour gives something else', tone: 'bad', Icon: TriangleAlert },
  unchecked: { text: 'not compared', title: 'The behaviour has no result', tone: 'doubt', Icon: TriangleAlert },
  unfinished: {
    text: 'has not ended',
    title: 'The simulation came to its limit first',
    tone: 'doubt',
    Icon: TriangleAlert,
  },
};

function Outcome({ run, naming }: { run: ObservedRun; naming: Naming }): ReactElement {
  const { first, last, outputs, verdict, remark } = run;
  const { text, title, tone, Icon } = VERDICTS[verdict];
  const cycles = last - first + 1;
  return (
    <>
      {Object.entries(outputs).map(([name, value]) => (
        <span key={name} className="simulation-output">
          {name} = <output aria-label={naming(name)}>{value}</output>
        </span>
      ))}
      <span className={`simulation-verdict simulation-${tone}`} title={title}>
        <Icon size={15} />
        {text}
      </span>
      <span className="simulation-muted">
        {cycles.toLocaleString('en')} {cycles === 1 ? 'cycle' : 'cycles'}
      </span>
      {remark && <span className={`simulation-remark simulation-${tone}`}>{remark}</span>}
    </>
  );
}

function CallRow({ form, calls, index }: { form: Form; calls: Calls; index: number }): ReactElement {
  const isTraced = useBench(({ traced }) => traced === calls);
  const run = useWorkbench(({ simulation }) => (isTraced ? simulation?.trace.runs.at(index) : undefined));
  const hasBegun = useWorkbench(({ simulation }) => run && simulation && simulation.cycle >= run.first);
  const hasEnded = useWorkbench(({ simulation }) => run && simulation && simulation.cycle >= run.last);
  const isPresent = useWorkbench(({ simulation }) => hasBegun && run && simulation && simulation.cycle <= run.last);
  const row = useRef<HTMLFieldSetElement>(null);
  useEffect(() => {
    if (isPresent) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isPresent]);
  const name = `${NOUNS[form.protocol]} ${index + 1}`;
  const naming: Naming = (port) => (index === 0 ? port : `${port}, ${name}`);
  return (
    <fieldset className="simulation-call" aria-label={name} aria-current={isPresent} ref={row}>
      <span className="simulation-call-name">{name}</span>
      <div className="simulation-values">
        {form.inputs.map((input) => (
          <InputField
            key={input.name}
            input={input}
            text={calls[index][input.name]}
            index={index}
            label={naming(input.name)}
          />
        ))}
        {run && (hasEnded || run.verdict !== 'agrees') && <Outcome run={run} naming={naming} />}
        {run?.verdict === 'agrees' && !hasEnded && <span className="simulation-muted">ends in cycle {run.last}</span>}
      </div>
      {calls.length > 1 && <IconButton label={`Remove ${name}`} icon={X} onClick={() => removeCall(index)} />}
    </fieldset>
  );
}

export function CallList({ form }: { form: Form }): ReactElement {
  const calls = useBench((state) => state.calls);
  const list = useRef<HTMLDivElement>(null);
  function add(): void {
    flushSync(() => addCall(form));
    list.current?.lastElementChild?.querySelector('input')?.select();
    list.current?.lastElementChild?.scrollIntoView({ block: 'nearest' });
  }
  return (
    <div className="simulation-calls">
      <div className="simulation-call-list" ref={list}>
        {[...calls.keys()].map((index) => (
          <CallRow key={index} form={form} calls={calls} index={index} />
        ))}
      </div>
      <IconButton label={`Add a ${NOUNS[form.protocol]}`} icon={Plus} onClick={add} />
      {form.samples.length > 1 && (
        <IconButton
          label="Take the rows of the vectors file"
          icon={ListPlus}
          onClick={() => setBench({ calls: form.samples })}
        />
      )}
    </div>
  );
}
