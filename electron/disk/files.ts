// The way to and from the disk. Whatever the system refuses becomes an error at that path.
import { readFileSync, statSync } from 'node:fs';
import { checkTextSize, decodeText } from '../../engine/base/decode.ts';
import { fail, InputError, type SourceFile, startOf } from '../../engine/base/diagnostics.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a file stands where a folder should be',
  EEXIST: 'a file stands where a folder should be',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

export function onDisk<T>(path: string, verb: string, action: () => T): T {
  try {
    return action();
  } catch (failure) {
    if (failure instanceof InputError || !(failure instanceof Error) || !('code' in failure)) throw failure;
    return fail(startOf(path), `cannot ${verb} this: ${REASONS[String(failure.code)] ?? failure.message}`);
  }
}

function readText(path: string, only?: 'unicode'): SourceFile {
  return onDisk(path, 'read', () => {
    checkTextSize(path, statSync(path).size);
    return decodeText(path, readFileSync(path), only);
  });
}

export const readSource = (path: string): SourceFile => readText(path);
export const readUnicode = (path: string): SourceFile => readText(path, 'unicode');

/** For headers, most of whose possible paths do not exist. */
export function readIfFile(path: string): Uint8Array | undefined {
  try {
    return statSync(path).isFile() ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
