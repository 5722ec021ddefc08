// Reads the `key=value` words of `kumiko project set`. A flow's options are known from its schema.
import * as z from 'zod/mini';
import { fail, startOf } from '../../engine/base/diagnostics.ts';
import { flowAfter, optionsAfter } from '../../engine/flows/choice.ts';
import type { Flow } from '../../engine/flows/flow.ts';
import { FLOWS } from '../../engine/flows/index.ts';
import type { Change, Project } from '../store/model.ts';

type Settings = Extract<Change, { kind: 'settings' }>['settings'];
type Refuse = (message: string) => never;

const GENERAL = ['flow', 'sources', 'datapath', 'vectors', 'autoRun'];

/** A key with no values goes back to its default. */
function valuesByKey(words: string[], unset: string[], refuse: Refuse): Map<string, string[]> {
  const values = new Map<string, string[]>(unset.map((key) => [key, []]));
  for (const word of words) {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(word) ?? refuse(`a setting is written key=value, not ${word}`);
    values.set(key, [...(values.get(key) ?? []), ...(value === '' ? [] : [value])]);
  }
  return values;
}

function typed(key: string, values: string[], type: unknown, refuse: Refuse): unknown {
  if (type === 'array') return values;
  if (values.length > 1) refuse(`${key} takes one value`);
  const [value] = values;
  if (type === 'number' || type === 'integer') return Number(value);
  if (type !== 'boolean') return value;
  return ['true', 'false'].includes(value) ? value === 'true' : refuse(`${key} is true or false, not ${value}`);
}

function optionsFrom(
  flow: Flow,
  start: Record<string, unknown>,
  given: Map<string, string[]>,
  refuse: Refuse,
): Record<string, unknown> {
  const known = new Map(Object.entries(z.toJSONSchema(flow.options, { io: 'input' }).properties ?? {}));
  const options = { ...start };
  for (const [key, values] of [...given].filter(([key]) => !GENERAL.includes(key))) {
    const shape = known.get(key);
    if (typeof shape !== 'object' && !(Object.hasOwn(start, key) && values.length === 0))
      refuse(`there is no setting ${key}; there are ${[...GENERAL, ...known.keys()].join(', ')}`);
    if (typeof shape !== 'object' || values.length === 0) {
      delete options[key];
      continue;
    }
    options[key] = typed(key, values, shape.type, refuse);
    if (flow.options.safeParse(options).error?.issues.some(({ path }) => path[0] === key))
      refuse(`${key} cannot be ${values.join(', ')}${shape.enum ? `; it is one of ${shape.enum.join(', ')}` : ''}`);
  }
  return options;
}

export function settingsFrom({ path, files, settings }: Project, words: string[], unset: string[]): Settings {
  const refuse: Refuse = (message) => fail(startOf(path), message);
  const given = valuesByKey(words, unset, refuse);
  const single = (key: string, type = 'string'): unknown =>
    given.get(key)?.length ? typed(key, given.get(key) ?? [], type, refuse) : undefined;
  const existing = (name: unknown): string =>
    files.find((file) => file.name === name)?.name ?? refuse(`the project has no file ${name}`);
  const changed: Settings = {};
  if (given.has('sources')) changed.sources = given.get('sources')?.map(existing);
  if (given.has('autoRun')) changed.autoRun = single('autoRun', 'boolean') !== false;
  for (const key of ['datapath', 'vectors'] as const) {
    if (given.has(key)) changed[key] = single(key) === undefined ? null : existing(single(key));
  }
  const { sources = settings.sources, datapath = settings.datapath } = changed;
  const fitting = given.has('flow')
    ? datapath
      ? 'datapath'
      : 'hls'
    : flowAfter(settings, { sources, datapath: datapath ?? undefined });
  const name = single('flow') ?? fitting;
  const flow =
    FLOWS.find((flow) => flow.name === name) ??
    refuse(`there is no flow ${name}; there are ${FLOWS.map((flow) => flow.name).join(', ')}`);
  return { ...changed, flow: flow.name, options: optionsFrom(flow, optionsAfter(settings, flow.name), given, refuse) };
}
