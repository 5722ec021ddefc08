// The user's files as clang sees them. Clang runs in a sandbox and cannot ask for a file, so every header that an
// #include could mean is read beforehand, and clang's own search then picks among them.
import { decodeText } from '../../base/decode.ts';
import type { Position, SourceFile } from '../../base/diagnostics.ts';

/** Relative paths start from a folder deep enough for any run of `..` to stay inside the sandbox's tree. */
export const WORKING_FOLDER = `/relative${'/_'.repeat(24)}/`;
export const SYSTEM_FOLDERS = ['/usr/include/wasm32-wasip1', '/usr/include'];

const INCLUDED = /(?:#\s*(?:include|include_next)|__has_include\s*\()\s*(?:"([^"\n]+)"|<([^>\n]+)>)/g;
/** A macro's value that looks like a header's name, for `#include MACRO`. */
const DEFINED = /#\s*define\s+\w+\s+(?:"([^"\n]+\.(?:h|c|inc|def))"|<([^>\n]+)>)/g;

const withSlashes = (path: string): string => path.replaceAll('\\', '/');
const isAbsolute = (path: string): boolean => /^([a-z]:)?[/\\]/i.test(path);
const folderOf = (path: string): string => path.replace(/[^/\\]*$/, '');

function normalize(path: string): string {
  const kept: string[] = [];
  for (const part of withSlashes(path).split('/')) {
    if (part === '..' && kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (part !== '.' && part !== '') kept.push(part);
  }
  return (/^[/\\]*/.exec(withSlashes(path))?.[0].slice(0, 2) ?? '') + kept.join('/');
}

export function sandboxPath(path: string): string {
  return normalize(isAbsolute(path) ? `/${path.replace(/^[/\\]+/, '')}` : WORKING_FOLDER + path);
}

export class SourceTree {
  /** By their path in the sandbox. */
  readonly files = new Map<string, SourceFile>();
  private readonly readFile: (path: string) => Uint8Array | undefined;
  private readonly folders = new Set<string>();
  private readonly names = new Set<string>();
  private readonly tried = new Set<string>();
  private readonly lines = new Map<SourceFile, string[]>();

  constructor(
    sources: SourceFile[],
    includeFolders: string[],
    defines: string[],
    readFile: (path: string) => Uint8Array | undefined,
  ) {
    this.readFile = readFile;
    for (const folder of includeFolders) this.folders.add(`${folder || '.'}/`);
    for (const source of sources) this.add(source);
    for (const define of defines) this.scan(`#define ${define.replace('=', ' ')}`);
    this.readHeaders();
  }

  /** Looks for a header whose name only clang could work out. Tells whether that brought a new file. */
  lookFor(name: string): boolean {
    const before = this.files.size;
    this.names.add(name);
    this.readHeaders();
    return this.files.size > before;
  }

  /** Turns clang's place, whose column counts bytes, into the user's. */
  position(path: string, line: number, byteColumn: number): Position {
    const before = new TextEncoder().encode(this.lineOf(path, line).slice(0, byteColumn)).subarray(0, byteColumn - 1);
    const excess = before.length - new TextDecoder().decode(before).length;
    return { file: this.userPath(path), line, column: Math.max(1, byteColumn - excess) };
  }

  /** For a declaration, of which clang records only the line. */
  positionOfName(path: string, line: number, name = ''): Position {
    const words = name ? [...this.lineOf(path, line).matchAll(/[\p{L}\w$]+/gu)] : [];
    return { file: this.userPath(path), line, column: (words.find(([word]) => word === name)?.index ?? 0) + 1 };
  }

  private userPath(path: string): string {
    const system = SYSTEM_FOLDERS.find((folder) => path.startsWith(`${folder}/`));
    return this.files.get(normalize(path))?.path ?? (system ? `<${path.slice(system.length + 1)}>` : path);
  }

  private lineOf(path: string, line: number): string {
    const file = this.files.get(normalize(path));
    if (!file) return '';
    const lines = this.lines.get(file) ?? file.text.split('\n');
    this.lines.set(file, lines);
    return lines[line - 1] ?? '';
  }

  private add(file: SourceFile): void {
    this.files.set(sandboxPath(file.path), file);
    this.folders.add(folderOf(file.path));
    this.scan(file.text);
  }

  private scan(text: string): void {
    for (const [, quoted, bracketed] of [...text.matchAll(INCLUDED), ...text.matchAll(DEFINED)]) {
      this.names.add(quoted ?? bracketed);
    }
  }

  /** Tries every name in every folder, since a macro can carry a name from one file to another. */
  private readHeaders(): void {
    for (let known = -1; known < this.files.size; ) {
      known = this.files.size;
      for (const name of this.names) {
        for (const folder of this.folders) this.read(normalize(isAbsolute(name) ? name : folder + name));
      }
    }
  }

  private read(path: string): void {
    if (this.tried.has(path) || this.files.has(sandboxPath(path))) return;
    this.tried.add(path);
    const bytes = this.readFile(path);
    if (bytes) this.add(decodeText(path, bytes));
  }
}
