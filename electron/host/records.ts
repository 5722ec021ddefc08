// Small JSON files in the data folder. They are conveniences, so trouble with one is never an error.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';

const MOST_RECENT = 12;

export function readRecord<T>(path: string, schema: z.ZodMiniType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeRecord(path: string, record: unknown): void {
  try {
    const draft = `${path}.${process.pid}`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, `${JSON.stringify(record, undefined, 2)}\n`);
    renameSync(draft, path);
  } catch {
    // The earlier record stands.
  }
}

const recentFile = (dataFolder: string): string => join(dataFolder, 'recent.json');
const listed = (dataFolder: string): string[] => readRecord(recentFile(dataFolder), z.array(z.string())) ?? [];

/** The latest first. One on a disk that is unplugged is left out, but not forgotten. */
export const recentProjects = (dataFolder: string): string[] => listed(dataFolder).filter((path) => existsSync(path));

export function rememberProject(dataFolder: string, path: string): void {
  writeRecord(recentFile(dataFolder), [...new Set([path, ...listed(dataFolder)])].slice(0, MOST_RECENT));
}
