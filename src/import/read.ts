import { basename } from 'node:path';
import { codeOf, InputError, messageOf } from '../model/errors.js';
import type { Queryable } from '../sql/database.js';
import { checkAccess } from './check-access.js';
import { checkFormulas } from './check-formulas.js';
import { checkMetadata } from './check-metadata.js';
import { checkStructure } from './check-structure.js';
import { classifyDraft } from './classify/classify.js';
import type { Draft, ReadOptions, TableReadOptions } from './draft.js';
import { findEarlierRun } from './earlier-run.js';
import { refuseLoneTable } from './hydra/files.js';
import { readHydraFolder } from './hydra/read.js';
import { readJsonStat } from './jsonstat/read.js';
import { kindOf, type Kind } from './kind.js';
import { flagOf } from './limits.js';
import { markUnsummed } from './omitted-zeros.js';
import { checkDates } from './periods.js';
import { readPx } from './px/read.js';
import { unreadable, type Report } from './report.js';
import { openDelimited } from './table/delimited.js';
import type { EarlierRun } from './table/earlier.js';
import { readTable } from './table/read.js';
import { unpack, type Unpacked } from './unpack.js';
import { openWorksheet } from './xlsx/open.js';

/**
 * Reads a file or a folder of any kind that Kuutio knows, and checks all of it but the facts.
 * Gives nothing if it is too broken to check further. With `connect`, a table is read as the earlier
 * run of its dataset was.
 */
export async function readDraft(
  path: string,
  options: ReadOptions,
  report: Report,
  connect?: () => Promise<Queryable>,
): Promise<Draft | undefined> {
  let found: Promise<EarlierRun | undefined> | undefined;
  const earlier = async (): Promise<EarlierRun | undefined> =>
    connect && !options.reread && !options.plain
      ? (found ??= connect().then((db) => findEarlierRun(db, options)))
      : undefined;
  let unpacked: Unpacked | undefined;
  try {
    const kind = await kindOf(path);
    if (kind === 'zip' || kind === 'gzip') {
      const run = kind === 'zip' ? await earlier() : undefined;
      unpacked = await unpack(path, kind, options, report, run?.reading?.entry);
    } else if (options.entry) warnOfUnused(path, 'entry', report);
    const draft = await readByKind(
      unpacked?.path ?? path,
      { ...options, entry: unpacked?.entry },
      report,
      earlier,
    );
    checkStructure(draft, options, report);
    const isSound = report.count('error') === 0;
    const grouped = isSound ? await classifyDraft(draft, options, report) : draft;
    const classified = markUnsummed(draft, grouped);
    checkMetadata(classified, report);
    checkAccess(classified, report);
    if (isSound) checkDates(classified, report);
    if (isSound) await checkFormulas(classified, report);
    return { ...classified, table: draft.table, close: unpacked?.remove };
  } catch (error) {
    unpacked?.remove();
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

async function readByKind(
  path: string,
  options: ReadOptions,
  report: Report,
  findEarlier: () => Promise<EarlierRun | undefined>,
): Promise<Draft> {
  const kind = await kindOf(path);
  warnOfUnusedOptions(path, kind, options, report);
  switch (kind) {
    case 'hydra':
      return readHydraFolder(path, options, report);
    case 'json-stat':
      return readJsonStat(path, options, report);
    case 'px':
      return readPx(path, options, report);
    case 'zip':
    case 'gzip':
      throw unreadable(
        { file: basename(path) },
        'this is an archive in an archive. Unpack it first.',
      );
    case 'delimited':
      if (!options.value) await refuseLoneTable(path, options);
  }
  const earlier = await findEarlier();
  const opening = { ...options, plain: earlier ? (earlier.reading?.plain ?? true) : options.plain };
  const source = await (kind === 'xlsx'
    ? openWorksheet(path, opening, report, earlier?.reading?.sheet)
    : openDelimited(path, opening, report));
  return readTable(source, options, report, earlier);
}

const TABLES: readonly Kind[] = ['xlsx', 'delimited'];
const OPTION_KINDS: Readonly<
  Record<
    Exclude<keyof TableReadOptions, 'entry' | 'plain' | 'reread'> | 'language',
    readonly Kind[]
  >
> = {
  value: TABLES,
  across: TABLES,
  dimension: TABLES,
  attribute: TABLES,
  rename: TABLES,
  headerRows: TABLES,
  missing: TABLES,
  sections: TABLES,
  indents: TABLES,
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
    warnOfUnused(path, name, report);
  }
}

function warnOfUnused(path: string, option: string, report: Report): void {
  const message = `${flagOf(option)} does not apply to this kind of file.`;
  report.warn('unused option', { file: basename(path) }, message);
}
