import { homedir } from 'node:os';
import { join } from 'node:path';

/** @returns {string} where Kumiko keeps what it can make again */
export function cacheFolder() {
  const { KUMIKO_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return KUMIKO_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'kumiko');
}
