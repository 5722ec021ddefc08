// The name that the user's comments bear. It is asked for once, and serves every project, window and command.
import { join } from 'node:path';
import * as z from 'zod/mini';
import { readRecord, writeRecord } from './records.ts';

const authorFile = (dataFolder: string): string => join(dataFolder, 'author.json');

export const knownAuthor = (dataFolder: string): string | undefined =>
  readRecord(authorFile(dataFolder), z.object({ name: z.string() }))?.name;

export const rememberAuthor = (dataFolder: string, name: string): void => writeRecord(authorFile(dataFolder), { name });
