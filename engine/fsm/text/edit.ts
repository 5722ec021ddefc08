// Edits to `.fsm` text. Each takes a text in any condition and gives one that differs as little as it can: comments,
// blank lines, spelling and order stay. An edit that cannot be made throws an InputError.
import { ConditionReader } from '../condition.ts';
import type { Edit, Edited, Owner, Renaming, Setting, StateMachine, Tag, TransitionFields } from '../model.ts';
import { Draft, endOf, refuseEdit } from './draft.ts';
import * as ports from './edit-ports.ts';
import * as print from './print.ts';
import type { Line } from './read.ts';
import { stateNamed } from './statements.ts';
import { attempt, Slip, written } from './tokens.ts';

/** Changes `.fsm` text as little as it can; several edits are made in turn. Refuses with an `InputError`. */
export function editMachine(text: string, edits: Edit | Edit[]): Edited {
  const first = new Draft(text);
  if (first.all('fsm').some(({ version }) => version !== print.VERSION))
    refuseEdit('this file is of another version of the format, and cannot be edited here');
  if (first.all('fsm').length === 0 && /^\s*\.(i|o|start_kiss)\b/m.test(text))
    refuseEdit('a KISS2 table must be converted to .fsm text before it is edited');
  let draft = first;
  const stateNames = new Map(first.machine.states.map(({ name }) => [name, name]));
  for (const edit of [edits].flat()) {
    make(draft, edit);
    draft = draft.applied();
    followState(stateNames, edit);
  }
  const states = [...stateNames].map(([to, from]): Renaming => ({ kind: 'state', from, to }));
  return { text: draft.text, renamed: [...states, ...followLines(first, draft)].filter(({ from, to }) => from !== to) };
}

/** `names` gives each state's first name by its present one. States need no line of their own, so are followed so. */
function followState(names: Map<string, string>, edit: Edit): void {
  if (edit.kind !== 'renameState' && edit.kind !== 'deleteState') return;
  const original = names.get(edit.name);
  names.delete(edit.name);
  if (edit.kind === 'renameState' && original !== undefined) names.set(edit.to, original);
}

function namesByOrigin({ machine, origins }: Draft): Map<number | undefined, [Renaming['kind'], string]> {
  const names = print.transitionNames(machine);
  const things = [
    ...machine.inputs.map(({ name, position }) => ['input', name, position] as const),
    ...machine.outputs.map(({ name, position }) => ['output', name, position] as const),
    ...machine.transitions.map(({ position }, at) => ['transition', names[at], position] as const),
  ];
  return new Map(things.map(([kind, name, { line }]) => [origins[line - 1], [kind, name]]));
}

function followLines(before: Draft, after: Draft): Renaming[] {
  const now = namesByOrigin(after);
  return [...namesByOrigin(before)].map(([origin, [kind, from]]) => ({ kind, from, to: now.get(origin)?.[1] ?? from }));
}

/** What is wrong with a condition for this machine, if anything. */
export function conditionProblem({ inputs }: StateMachine, condition: string): string | undefined {
  const read = attempt(() => new ConditionReader(inputs).readText(condition));
  return read instanceof Slip ? read.message : undefined;
}

function make(draft: Draft, edit: Edit): unknown {
  switch (edit.kind) {
    case 'renameMachine':
      return renameMachine(draft, edit.to);
    case 'addState':
      return addState(draft, edit.name, edit.outputs ?? [], edit.tags ?? []);
    case 'renameState':
      return renameState(draft, edit.name, edit.to);
    case 'deleteState':
      return deleteState(draft, edit.name);
    case 'addInput':
      return ports.addInput(draft, edit.name, edit.width);
    case 'addOutput':
      return ports.addOutput(draft, edit.name, edit.width, edit.default);
    case 'renameInput':
      return ports.renamePort(draft, 'input', edit.name, edit.to);
    case 'renameOutput':
      return ports.renamePort(draft, 'output', edit.name, edit.to);
    case 'deleteInput':
      return ports.deleteInput(draft, edit.name);
    case 'deleteOutput':
      return ports.deleteOutput(draft, edit.name);
    case 'setWidth':
      return ports.setWidth(draft, edit.name, edit.width);
    case 'setDefault':
      return ports.setDefault(draft, edit.output, edit.value);
    case 'setReset':
      return setWord(draft, 'reset', ports.named(draft.machine.states, edit.state, 'state').name);
    case 'setUncovered':
      return setWord(draft, 'uncovered', edit.to);
    case 'addTransition':
      return addTransition(draft, {
        ...edit,
        condition: edit.condition ?? '',
        outputs: edit.outputs ?? [],
        tags: edit.tags ?? [],
      });
    case 'changeTransition':
      return changeTransition(draft, transitionLine(draft, edit.transition), edit);
    case 'deleteTransition':
      return draft.removeWithTags(transitionLine(draft, edit.transition));
    case 'setOutput':
      return setOutput(draft, edit.owner, edit.output, edit.value);
    case 'setTags':
      return edit.owner === 'machine' ? setMachineTags(draft, edit.tags) : setOwnTags(draft, edit.owner, edit.tags);
  }
}

function renameMachine(draft: Draft, name: string): void {
  ports.checkNewName([], name, 'machine');
  const [heading] = draft.all('fsm');
  if (heading) draft.replace(heading.line, heading.name, written(name));
  else draft.insertAfter(undefined, [print.headingLine(name)]);
}

function setWord(draft: Draft, kind: 'reset' | 'uncovered', word: string): void {
  const [statement] = draft.all(kind);
  if (statement) draft.replace(statement.line, statement.name, written(word));
  else
    draft.insertAmong(
      [kind === 'reset' ? 'uncovered' : 'reset', 'output', 'input', 'fsm'],
      [`${kind} ${written(word)}`],
    );
}

function checkedSettings(draft: Draft, settings: Setting[]): Setting[] {
  if (new Set(settings.map(({ output }) => output)).size < settings.length) refuseEdit('an output is given two values');
  return settings.map((setting) => ports.checkedSetting(draft, setting));
}

function checkedTags(tags: Tag[]): Tag[] {
  return tags.some(({ key }) => key === '') ? refuseEdit('a tag needs a key') : tags;
}

const BEFORE_STATES = ['state', 'uncovered', 'reset', 'output', 'input', 'fsm'] as const;

function declareState(draft: Draft, name: string, outputs: Setting[], tags: Tag[]): void {
  const lines = print.stateLines({ name, outputs: checkedSettings(draft, outputs), tags: checkedTags(tags) });
  draft.insertAmong([...BEFORE_STATES], lines);
}

function addState(draft: Draft, name: string, outputs: Setting[], tags: Tag[]): void {
  ports.checkNewName(draft.machine.states, name, 'state');
  if (draft.machine.reset === null) setWord(draft, 'reset', name);
  declareState(draft, name, outputs, tags);
}

function renameState(draft: Draft, name: string, to: string): void {
  ports.named(draft.machine.states, name, 'state');
  if (to !== name) ports.checkNewName(draft.machine.states, to, 'state');
  for (const statement of draft.all('state', 'reset', 'transition'))
    for (const token of statement.kind === 'transition' ? [statement.from, statement.to] : [statement.name])
      if (stateNamed(token) === name) draft.replace(statement.line, token, written(to));
}

function deleteState(draft: Draft, name: string): void {
  ports.named(draft.machine.states, name, 'state');
  for (const statement of draft.all('state', 'transition')) {
    const tokens = statement.kind === 'transition' ? [statement.from, statement.to] : [statement.name];
    if (tokens.some((token) => stateNamed(token) === name)) draft.removeWithTags(statement.line);
  }
  if (draft.machine.reset !== name) return;
  const heir = draft.machine.states.find((state) => state.name !== name);
  if (heir) setWord(draft, 'reset', heir.name);
  else for (const { line } of draft.all('reset')) draft.remove(line);
}

function transitionLine(draft: Draft, index: number): Line {
  return draft.lineOf(draft.machine.transitions[index] ?? refuseEdit('there is no such transition'));
}

function checkTransition({ machine }: Draft, { from, to, condition = '' }: Partial<TransitionFields>): void {
  for (const state of [from, to]) if (typeof state === 'string') ports.named(machine.states, state, 'state');
  const problem = conditionProblem(machine, condition);
  if (problem) refuseEdit(problem);
}

/** It goes below the others from the same state. */
function addTransition(draft: Draft, fields: TransitionFields): void {
  checkTransition(draft, fields);
  const outputs = checkedSettings(draft, fields.outputs);
  const lines = print.transitionLines({ ...fields, outputs, tags: checkedTags(fields.tags) });
  const sibling = draft.machine.transitions.findLast(({ from }) => from === fields.from);
  if (sibling) draft.insertAfter(draft.lineOf(sibling), lines);
  else draft.insertAmong(['transition', ...BEFORE_STATES], lines);
}

function changeTransition(draft: Draft, line: Line, fields: Partial<TransitionFields>): void {
  checkTransition(draft, fields);
  const { statement } = line;
  if (statement?.kind !== 'transition') return;
  const { from, to, condition, outputs, tags } = fields;
  const conditionEnd = (statement.condition.at(-1) ?? statement.to).end;
  if (from !== undefined) draft.replace(line, statement.from, print.sourceText(from));
  if (to !== undefined) draft.replace(line, statement.to, print.targetText(to));
  if (condition !== undefined)
    draft.replace(line, { start: statement.to.end, end: conditionEnd }, print.conditionText(condition));
  if (outputs)
    draft.replace(line, { start: conditionEnd, end: endOf(line) }, print.settingsText(checkedSettings(draft, outputs)));
  if (tags) replaceTags(draft, line, line.tagLines, tags);
}

/** Nothing for a state that is used but not declared. */
function ownerLine(draft: Draft, owner: Owner): Line | undefined {
  if ('transition' in owner) return transitionLine(draft, owner.transition);
  const line = draft.lineOf(ports.named(draft.machine.states, owner.state, 'state'));
  return line.statement?.kind === 'state' ? line : undefined;
}

function setOutput(draft: Draft, owner: Owner, output: string, value: string | null): void {
  const line = ownerLine(draft, owner);
  if (value === null) {
    if (line) ports.removeSetting(draft, line, output);
    return;
  }
  const setting = ports.checkedSetting(draft, { output, value });
  if (line?.statement && 'settings' in line.statement) {
    const { settings, slash } = line.statement;
    const old = settings.find((each) => each.output.text === output);
    const text = print.settingText(setting);
    if (old) draft.replace(line, { start: old.output.start, end: old.value.end }, text);
    else draft.replace(line, { start: endOf(line), end: endOf(line) }, `${slash ? '' : ' /'} ${text}`);
  } else if ('state' in owner) declareState(draft, owner.state, [setting], []);
}

function replaceTags(draft: Draft, owner: Line | undefined, old: Line[], tags: Tag[]): void {
  for (const line of old) draft.remove(line);
  draft.insertAfter(owner, print.tagLines(checkedTags(tags)));
}

function setOwnTags(draft: Draft, owner: Owner, tags: Tag[]): void {
  const line = ownerLine(draft, owner);
  if (line) replaceTags(draft, line, line.tagLines, tags);
  else if ('state' in owner) declareState(draft, owner.state, [], tags);
}

function setMachineTags(draft: Draft, tags: Tag[]): void {
  const old = draft.all('fsm', 'input', 'output', 'reset', 'uncovered').flatMap(({ line }) => line.tagLines);
  replaceTags(draft, draft.all('fsm').at(0)?.line, old, tags);
}
