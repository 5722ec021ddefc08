// The dialogs that name a file.
import { type ReactNode, useState } from 'react';
import type { Project } from '../../electron/store/model.ts';
import type { Trace } from '../../engine/flows/trace.ts';
import { edit } from '../state/edits.ts';
import { host, newJobName, workbench } from '../state/store.ts';
import { ask, DialogForm, selectStem } from './dialogs.tsx';
import { goTo } from './docking.ts';
import { FileIcon } from './FileIcon.tsx';
import { creating, FILE_KINDS, freeName, KIND_NAMES, type KindName, kindOf, nameFault } from './files.ts';
import { filePane } from './panes.ts';
import { blankOf, templateOf } from './templates.ts';

function NameField({ value, onChange }: { value: string; onChange(name: string): void }): ReactNode {
  return (
    <label className="shell-labelled">
      Name
      <input
        type="text"
        className="field"
        spellCheck={false}
        value={value}
        onFocus={selectStem}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}

interface NamingProps<Start, Answer> {
  project: Project;
  start: Start;
  answer(value?: Answer): void;
}

interface Wanted {
  name: string;
  kind: KindName;
  isBlank: boolean;
}

function NewFile({ project, start, answer }: NamingProps<KindName, Wanted>): ReactNode {
  const [chosen, setChosen] = useState(start);
  const [typed, setTyped] = useState<string>();
  const [isBlank, setBlank] = useState(false);
  const text = (typed ?? freeName(project, chosen)).trim();
  // A typed ending chooses the kind, and a name without one gets the kind's.
  const kind = kindOf(text) ?? chosen;
  const name = kindOf(text) || text === '' ? text : text + FILE_KINDS[kind].endings[0];
  const fault = nameFault(project, name);
  const choose = (next: KindName): void => {
    setChosen(next);
    setTyped(typed?.replace(/(\.\w*)?$/, FILE_KINDS[next].endings[0]));
  };
  return (
    <DialogForm
      title="New file"
      verb="Create"
      fault={fault}
      onSubmit={() => fault || answer({ name, kind, isBlank })}
      onCancel={answer}
    >
      <div className="shell-kinds" role="radiogroup" aria-label="Kind">
        {KIND_NAMES.map((option) => (
          <label key={option}>
            <input type="radio" name="kind" checked={option === kind} onChange={() => choose(option)} />
            <FileIcon name={FILE_KINDS[option].endings[0]} />
            {FILE_KINDS[option].title}
          </label>
        ))}
      </div>
      <NameField value={typed ?? text} onChange={setTyped} />
      <label className="shell-tick">
        <input type="checkbox" checked={isBlank} onChange={({ target }) => setBlank(target.checked)} />
        Start empty, without the small example
      </label>
    </DialogForm>
  );
}

/** Vectors must name the behaviour's own inputs, which a trace of no runs tells. */
async function sampleInputs(): Promise<Trace['samples'] | undefined> {
  const id = workbench().shownRun?.id;
  if (id === undefined) return undefined;
  const asking = host().call('run.trace', { job: newJobName(), id, request: { runs: [] } });
  return (await asking.catch(() => undefined))?.trace?.samples;
}

export async function askNewFile(start: KindName = 'datapath'): Promise<void> {
  const { project } = workbench();
  if (!project) return;
  const wanted = await ask<Wanted>('New file', (answer) => <NewFile project={project} start={start} answer={answer} />);
  if (!wanted) return;
  const { name, kind, isBlank } = wanted;
  const samples = kind === 'vectors' ? await sampleInputs() : undefined;
  edit(`Add ${name}`, creating(project, name, isBlank ? blankOf(kind, name) : templateOf(kind, name, samples)));
  goTo(filePane(name));
}

function Rename({ project, start, answer }: NamingProps<string, string>): ReactNode {
  const [typed, setTyped] = useState(start);
  const name = typed.trim();
  const fault = nameFault(project, name, start);
  return (
    <DialogForm
      title={`Rename ${start}`}
      verb="Rename"
      fault={fault}
      onSubmit={() => fault || answer(name)}
      onCancel={answer}
    >
      <NameField value={typed} onChange={setTyped} />
    </DialogForm>
  );
}

/** Gives the new name. */
export async function askRename(name: string): Promise<string | undefined> {
  const { project } = workbench();
  const to =
    project && (await ask<string>('Rename', (answer) => <Rename project={project} start={name} answer={answer} />));
  if (to && to !== name) edit(`Rename ${name}`, [{ kind: 'rename', name, to }]);
  return to;
}
