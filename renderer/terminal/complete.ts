// Completes the word before the cursor: a command at the start of the line, and a project's file after it.

/** A test holds this to the host's own list. */
export const COMMAND_NAMES = `add cat clear comment comments compare edit-comment export help import import-comments ls
  rename rename-snapshot reply resolve restore result rm rm-comment rm-snapshot run runs set snapshot snapshots synth
  verify`.split(/\s+/);

const LEADING = ['kumiko', 'project'];

export interface Completion {
  /** What now stands before the cursor. */
  text: string;
  /** The choices, when there are several and nothing could be added. */
  choices: string[];
}

const escaped = (name: string): string => name.replace(/[\s"'\\$`|&;()<>#*?]/g, '\\$&');

function commonStart([first, ...rest]: string[]): string {
  const characters = [...first];
  while (!rest.every((other) => other.startsWith(characters.join('')))) characters.pop();
  return characters.join('');
}

export function complete(text: string, files: string[]): Completion {
  // A word also starts after the `=` of a setting or a flag.
  const word =
    [...text.matchAll(/(?:\\.|[^\s\\=])*/g)].find((match) => match.index + match[0].length === text.length)?.[0] ?? '';
  const start = text.slice(0, text.length - word.length);
  const earlier = start.split(/\s+/).filter((other) => other !== '');
  const wantsCommand = earlier.every((other) => [...LEADING, 'help'].includes(other));
  const candidates = wantsCommand ? [...COMMAND_NAMES, ...(earlier.length === 0 ? LEADING : [])] : files;
  const typed = word.replace(/\\(.)/g, '$1');
  const choices = candidates.filter((candidate) => candidate.startsWith(typed)).sort();
  if (choices.length === 0) return { text, choices };
  if (choices.length === 1) return { text: `${start}${escaped(choices[0])} `, choices: [] };
  const common = commonStart(choices);
  return common === typed ? { text, choices } : { text: start + escaped(common), choices: [] };
}
