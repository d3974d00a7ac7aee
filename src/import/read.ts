import { basename } from 'node:path';
import { codeOf, InputError, messageOf } from '../model/errors.js';
import { checkAccess } from './check-access.js';
import { checkFormulas } from './check-formulas.js';
import { checkMetadata } from './check-metadata.js';
import { checkStructure } from './check-structure.js';
import { classifyDraft } from './classify/classify.js';
import type { Draft, ReadOptions, TableReadOptions } from './draft.js';
import { refuseLoneTable } from './hydra/files.js';
import { readHydraFolder } from './hydra/read.js';
import { readJsonStat } from './jsonstat/read.js';
import { kindOf, type Kind } from './kind.js';
import { flagOf } from './limits.js';
import { markUnsummed } from './omitted-zeros.js';
import { checkDates } from './periods.js';
import { readPx } from './px/read.js';
import type { Report } from './report.js';
import { openDelimited } from './table/delimited.js';
import { readTable } from './table/read.js';
import { openWorksheet } from './xlsx/open.js';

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
    checkStructure(draft, options, report);
    const isSound = report.count('error') === 0;
    const grouped = isSound ? await classifyDraft(draft, options, report) : draft;
    const classified = markUnsummed(draft, grouped);
    checkMetadata(classified, report);
    checkAccess(classified, report);
    if (isSound) checkDates(classified, report);
    if (isSound) await checkFormulas(classified, report);
    return classified;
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
  const kind = await kindOf(path);
  warnOfUnusedOptions(path, kind, options, report);
  switch (kind) {
    case 'hydra':
      return readHydraFolder(path, options, report);
    case 'json-stat':
      return readJsonStat(path, options, report);
    case 'px':
      return readPx(path, options, report);
    case 'xlsx':
      return readTable(await openWorksheet(path, options, report), options, report);
    case 'delimited':
      if (!options.value) await refuseLoneTable(path, options);
      return readTable(await openDelimited(path, options, report), options, report);
  }
}

const TABLES: readonly Kind[] = ['xlsx', 'delimited'];
const OPTION_KINDS: Readonly<Record<keyof TableReadOptions | 'language', readonly Kind[]>> = {
  value: TABLES,
  across: TABLES,
  ignore: TABLES,
  hierarchy: TABLES,
  label: TABLES,
  measureColumn: TABLES,
  statusColumn: TABLES,
  headerLine: TABLES,
  lastLine: TABLES,
  fillDown: TABLES,
  sum: TABLES,
  sheet: ['xlsx'],
  language: [...TABLES, 'json-stat', 'px'],
};

/** It is no error, since one `serve` may be given files of several kinds. */
function warnOfUnusedOptions(path: string, kind: Kind, options: ReadOptions, report: Report): void {
  const given = new Map<string, unknown>(Object.entries(options));
  for (const [name, kinds] of Object.entries(OPTION_KINDS)) {
    if (!given.get(name) || kinds.includes(kind) || (name === 'sum' && options.classify)) continue;
    report.warn(
      'unused option',
      { file: basename(path) },
      `${flagOf(name)} does not apply to this kind of file.`,
    );
  }
}
