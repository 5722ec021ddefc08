import './settings.css';
import { type ComponentProps, type ReactNode, useId, useState } from 'react';
import { optionsAfter } from '../../engine/flows/choice.ts';
import { controllerOf, withController } from '../../engine/flows/datapath/edited/option.ts';
import { edit } from '../state/edits.ts';
import { useWorkbench } from '../state/store.ts';
import { type Role, roleOf, usedAs, using } from './files.ts';
import { fieldsOf, type OptionField, parse, textOf, withOption } from './options.ts';

interface Labelled {
  title: string;
  about?: string;
}

function Setting({ title, about, children }: Labelled & { children(id: string): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="shell-setting">
      <label htmlFor={id}>{title}</label>
      {children(id)}
      {about && <small>{about}</small>}
    </div>
  );
}

function Tick({
  title,
  about,
  value,
  onChange,
}: Labelled & { value: boolean; onChange(value: boolean): void }): ReactNode {
  return (
    <div className="shell-setting">
      <label className="shell-tick">
        <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
        {title}
      </label>
      {about && <small>{about}</small>}
    </div>
  );
}

interface ChoiceProps extends Labelled {
  /** Each value with its label. */
  choices: [string, string][];
  value: string;
  onChange(value: string): void;
}

function Choice({ choices, value, onChange, ...labelled }: ChoiceProps): ReactNode {
  // A value that is not on offer is still shown for what it is.
  const all = new Map(choices.some(([choice]) => choice === value) ? choices : [[value, value], ...choices]);
  return (
    <Setting {...labelled}>
      {(id) => (
        <select id={id} className="field" value={value} onChange={({ target }) => onChange(target.value)}>
          {[...all].map(([choice, label]) => (
            <option key={choice} value={choice}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Setting>
  );
}

interface OptionProps {
  field: OptionField;
  value: unknown;
  onChange(value: unknown): void;
}

/** What is typed counts when the field is left, or at Enter. */
function Typed({ field, value, onChange }: OptionProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const stored = textOf(field, value);
  const text = draft ?? stored;
  const parsed = parse(field, text);
  const commit = (): void => {
    if ('fault' in parsed) return;
    if (textOf(field, parsed.value) !== stored) onChange(parsed.value);
    setDraft(undefined);
  };
  const props: ComponentProps<'input'> & ComponentProps<'textarea'> = {
    className: 'field',
    value: text,
    spellCheck: false,
    placeholder: textOf(field, field.schema.default) || (field.kind === 'lines' ? 'One on each line' : undefined),
    'aria-invalid': 'fault' in parsed,
    onChange: ({ target }: { target: { value: string } }) => setDraft(target.value),
    onBlur: commit,
    onKeyDown: ({ key }: { key: string }) => {
      if (key === 'Enter' && field.kind !== 'lines') commit();
      if (key === 'Escape') setDraft(undefined);
    },
  };
  return (
    <Setting title={field.title} about={'fault' in parsed ? parsed.fault : field.schema.description}>
      {(id) =>
        field.kind === 'lines' ? (
          <textarea id={id} rows={text.split('\n').length} {...props} />
        ) : (
          <input id={id} {...props} />
        )
      }
    </Setting>
  );
}

function Option(props: OptionProps): ReactNode {
  const { title, kind, schema } = props.field;
  const { value = schema.default, onChange } = props;
  if (kind === 'boolean')
    return <Tick title={title} about={schema.description} value={value === true} onChange={onChange} />;
  if (kind !== 'choice') return <Typed {...props} />;
  const choices = [...(schema.default === undefined ? [''] : []), ...(schema.enum ?? []).map(String)];
  return (
    <Choice
      title={title}
      about={schema.description}
      choices={choices.map((choice) => [choice, choice || 'Not set'])}
      value={String(value ?? '')}
      onChange={(text) => onChange(schema.enum?.find((choice) => String(choice) === text))}
    />
  );
}

export function SettingsForm(): ReactNode {
  const project = useWorkbench((state) => state.project);
  const flows = useWorkbench((state) => state.session?.flows) ?? [];
  if (!project) return null;
  const { settings, files } = project;
  const namesFor = (role: Role): string[] =>
    files.map(({ name }) => name).filter((name) => (usedAs(settings, name) ?? roleOf(name)) === role);
  const fieldsFor = (flow: string): OptionField[] => fieldsOf(flows.find(({ name }) => name === flow)?.options ?? {});
  const set = (what: string, changed: Partial<typeof settings>): void =>
    edit(`Change ${what}`, [{ kind: 'settings', settings: changed }]);
  const setFlow = (flow: string): void => {
    const known = fieldsFor(flow).map(({ name }) => name);
    const kept = Object.entries(optionsAfter(settings, flow)).filter(([name]) => known.includes(name));
    // An edited controller is in use again on the way back from another flow.
    set('the flow', { flow, options: withController(Object.fromEntries(kept), controllerOf(settings.options)) });
  };
  const fileChoice = (role: 'datapath' | 'vectors', title: string, none: string): ReactNode => (
    <Choice
      title={title}
      choices={['', ...namesFor(role)].map((name) => [name, name || none])}
      value={settings[role] ?? ''}
      onChange={(name) => edit(`Change the ${role}`, [using(settings, name, role, name !== '')])}
    />
  );
  return (
    <div className="shell-settings">
      <Choice
        title="Flow"
        choices={flows.map(({ name, title }) => [name, title])}
        value={settings.flow}
        onChange={setFlow}
      />
      <Tick
        title="Run after each edit"
        value={settings.autoRun}
        onChange={(autoRun) => set('automatic runs', { autoRun })}
      />
      <h3>Inputs</h3>
      <fieldset>
        <legend>Sources</legend>
        {namesFor('source').length === 0 && <small>The project has no C or VHDL file, and no state machine.</small>}
        {namesFor('source').map((name) => (
          <Tick
            key={name}
            title={name}
            value={settings.sources.includes(name)}
            onChange={(used) => edit('Change the sources', [using(settings, name, 'source', used)])}
          />
        ))}
      </fieldset>
      {settings.flow !== 'fsm' && fileChoice('datapath', 'Datapath', 'None')}
      {settings.flow !== 'fsm' && fileChoice('vectors', 'Vectors', 'Random')}
      <h3>Options</h3>
      {fieldsFor(settings.flow).map((field) => (
        <Option
          key={field.name}
          field={field}
          value={settings.options[field.name]}
          onChange={(value) => set(`“${field.title}”`, { options: withOption(settings.options, field, value) })}
        />
      ))}
    </div>
  );
}
