// What a file in a project may be called. Each name must also be safe as a path below an export folder.
import { posix } from 'node:path';
import { formatOf } from '../../engine/fsm/format.ts';

export const MANIFEST = 'kumiko.json';
export const COMMENTS = 'kumiko-comments.json';
export const LAYOUT_SUFFIX = '.layout.json';

/** File systems allow 255, and a layout's suffix or a conflict's number may be added. */
const MOST_BYTES = 220;

/** Names that some file system takes for the same one fold to the same text. */
export const folded = (name: string): string => name.normalize('NFC').toLowerCase();

export const isDatapathName = (name: string): boolean => /\.dp$/i.test(name);

export const isDrawnName = (name: string): boolean => isDatapathName(name) || formatOf(name) !== undefined;

export const isLayoutName = (name: string): boolean =>
  name.endsWith(LAYOUT_SUFFIX) && isDrawnName(name.slice(0, -LAYOUT_SUFFIX.length));

function faultOf(name: string): string | undefined {
  const parts = folded(name).split('/');
  if (name.trim() === '') return 'it is empty';
  if (/[\p{Cc}\p{Cs}]/u.test(name)) return 'it holds a control character';
  if (/^(\/|[a-z]:)/i.test(name)) return 'it must be a relative path';
  if (/[\\:]/.test(name)) return "it holds '\\' or ':'; folders are separated by '/'";
  if (parts.some((part) => /^\.{0,2}$/.test(part))) return "a part of it is empty, '.' or '..'";
  if (parts.some((part) => /[. ]$/.test(part))) return 'a part of it ends in a dot or a space';
  if (parts.some((part) => Buffer.byteLength(part) > MOST_BYTES)) return 'it is too long';
  if (parts.includes('.git')) return "'.git' belongs to git";
  if (parts[0] === MANIFEST || parts.some((part) => isLayoutName(part) || part.endsWith('.kumiko')))
    return 'Kumiko keeps such names for its own files';
  return undefined;
}

/** A message, unless the name is allowed. */
export function nameFault(name: string): string | undefined {
  const fault = faultOf(name);
  return fault && `${JSON.stringify(name)} cannot be a file's name: ${fault}`;
}

export function conflictName(name: string, number: number): string {
  const extension = posix.extname(name);
  return `${name.slice(0, name.length - extension.length)} (conflict ${number})${extension}`;
}
