// Turns a flow's JSON Schema into the fields of a form, and what is typed in them into options.

interface Schema {
  type?: string;
  title?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  items?: Schema;
  minimum?: number;
  maximum?: number;
  properties?: Record<string, Schema>;
}

export interface OptionField {
  name: string;
  title: string;
  /** What has no better control is typed as JSON. */
  kind: 'boolean' | 'choice' | 'text' | 'number' | 'lines' | 'json';
  schema: Schema;
}

function kindOf({ type, items, enum: choices }: Schema): OptionField['kind'] {
  if (choices) return 'choice';
  if (type === 'boolean') return 'boolean';
  if (type === 'string') return 'text';
  if (type === 'number' || type === 'integer') return 'number';
  return type === 'array' && items?.type === 'string' ? 'lines' : 'json';
}

const inWords = (name: string): string =>
  name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

export const fieldsOf = ({ properties = {} }: Schema): OptionField[] =>
  Object.entries(properties).map(([name, schema]) => ({
    name,
    title: schema.title ?? inWords(name),
    kind: kindOf(schema),
    schema,
  }));

export function textOf({ kind }: OptionField, value: unknown): string {
  if (value === undefined) return '';
  if (kind === 'json') return JSON.stringify(value);
  return Array.isArray(value) ? value.join('\n') : String(value);
}

export type Parsed = { value: unknown } | { fault: string };

function parseNumber({ type, minimum = -Infinity, maximum = Infinity }: Schema, text: string): Parsed {
  const value = Number(text);
  if (!Number.isFinite(value)) return { fault: 'Give a number.' };
  if (type === 'integer' && !Number.isInteger(value)) return { fault: 'Give a whole number.' };
  if (value < minimum) return { fault: `The least is ${minimum}.` };
  return value > maximum ? { fault: `The most is ${maximum}.` } : { value };
}

/** An empty field leaves the option to its default. */
export function parse({ kind, schema }: OptionField, typed: string): Parsed {
  const text = typed.trim();
  if (text === '') return { value: undefined };
  if (kind === 'number') return parseNumber(schema, text);
  if (kind === 'lines') return { value: text.split(/\s*\n\s*/) };
  try {
    return { value: kind === 'json' ? JSON.parse(text) : text };
  } catch {
    return { fault: 'Give a value in JSON.' };
  }
}

export function withOption(
  options: Record<string, unknown>,
  { name, schema }: OptionField,
  value: unknown,
): Record<string, unknown> {
  const { [name]: _, ...others } = options;
  return value === undefined || value === schema.default ? others : { ...others, [name]: value };
}
