// Reads JSON of a known shape, and says where in the text it goes wrong.
import type { core, ZodMiniType } from 'zod/mini';

const TIME = 'a time such as 2026-01-31T09:30:00Z';

/** Where the value at `path` begins, or else the innermost value that should hold it. The text is valid JSON. */
function offsetOf(text: string, path: PropertyKey[]): number {
  const open: (string | number | undefined)[] = [];
  let [best, depth] = [0, 0];
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],]|[^\s{}[\],:"]+/g)) {
    const last = open.length - 1;
    const key = open[last];
    if (token === '}' || token === ']') open.pop();
    else if (token === ',') open[last] = typeof key === 'number' ? key + 1 : undefined;
    else if (last >= 0 && key === undefined) open[last] = JSON.parse(token);
    else {
      if (open.length === depth + 1 && open.every((step, at) => step === path[at])) [best, depth] = [index, depth + 1];
      if (token === '{' || token === '[') open.push(token === '[' ? 0 : undefined);
    }
  }
  return best;
}

function expectedBy(issue: core.$ZodIssue): string | undefined {
  if (issue.code === 'invalid_type') return issue.expected;
  if (issue.code === 'invalid_value') return issue.values.join(' or ');
  if (issue.code === 'invalid_union' && 'options' in issue) return issue.options?.join(' or ');
  return issue.code === 'invalid_format' && issue.format === 'datetime' ? TIME : undefined;
}

/** `refuse` is told what is wrong, and where in the text if that is known. */
export function parseJson<T>(text: string, shape: ZodMiniType<T>, refuse: (why: string, offset: number) => never): T {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (failure) {
    const [, reason] = /^SyntaxError: (.*?)(?: in JSON at |, \.*"|$)/m.exec(String(failure)) ?? [];
    return refuse(`is not valid JSON: ${reason}`, Number(/at position (\d+)/.exec(String(failure))?.[1] ?? 0));
  }
  const parsed = shape.safeParse(data);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue.code === 'unrecognized_keys') return refuse(`has the unknown field '${issue.keys[0]}'`, 0);
  const wanted = expectedBy(issue);
  const field = issue.path.length > 0 ? ` for '${issue.path.join('.')}'` : '';
  return refuse(`has a wrong value${field}${wanted ? ` (expected: ${wanted})` : ''}`, offsetOf(text, issue.path));
}
