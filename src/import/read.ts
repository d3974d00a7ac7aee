import { stat } from 'node:fs/promises';
import { codeOf, InputError, messageOf } from '../model/errors.js';
import { checkMetadata } from './check-metadata.js';
import { checkStructure } from './check-structure.js';
import type { Draft, ReadOptions } from './draft.js';
import { readHydraFolder } from './hydra/read.js';
import { unreadable, type Report } from './report.js';

/**
 * Reads a file or a folder of any kind that Kuutio knows, and checks all of it but the facts.
 * Gives nothing if it is too broken to check further.
 */
export async function readDraft(
  path: string,
  options: ReadOptions,
  report: Report,
): Promise<Draft | undefined> {
  try {
    const draft = await readByKind(path, options, report);
    checkStructure(draft, report);
    checkMetadata(draft, report);
    return draft;
  } catch (error) {
    const code = codeOf(error);
    if (code === 'ENOENT' || code === 'EACCES') {
      const problem = code === 'ENOENT' ? 'there is no such file or folder' : 'it may not be read';
      report.caught(
        new InputError(`${/'(.*)'$/.exec(messageOf(error))?.[1] ?? path}: ${problem}.`),
      );
    } else report.caught(error);
    return undefined;
  }
}

async function readByKind(path: string, options: ReadOptions, report: Report): Promise<Draft> {
  if ((await stat(path)).isDirectory()) return readHydraFolder(path, options, report);
  throw unreadable({ file: path }, 'this is not a hydra folder.');
}
