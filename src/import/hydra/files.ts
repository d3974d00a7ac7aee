import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import type { ReadOptions } from '../draft.js';
import { enforce, enforceSize } from '../limits.js';
import { unreadable, type Report } from '../report.js';
import { SEPARATORS } from '../text/csv.js';
import { FALLBACK_ENCODING, markedEncoding, openText, readHead } from '../text/encoding.js';
import { headRows, type TextTable } from '../text/table.js';
import { TURTLE_FILE } from '../turtle.js';

export type TableKind = 'tree' | 'meta' | 'ids' | 'fact';

/** A table of a hydra folder, with its columns' names in lower case. */
export interface HydraTable extends TextTable {
  readonly kind: TableKind;
  readonly columns: readonly string[];
}

export interface HydraFiles {
  readonly tables: readonly HydraTable[];
  /** The paths of the files that are not tables. */
  readonly others: readonly string[];
}

function kindOf(columns: readonly string[]): TableKind | undefined {
  const has = (...names: string[]): boolean => names.every((name) => columns.includes(name));
  if (has('key', 'parent_key')) return 'tree';
  if (has('ref', 'tag')) return 'meta';
  if (has('map_id', 'ref')) return 'ids';
  const keys = columns.filter((name) => /^[^,;\t|]+_key$/.test(name)).length;
  return keys > 1 || (keys === 1 && has('val')) ? 'fact' : undefined;
}

/** Tells a file by its header, wherever that is and whatever separates it. */
export async function recognize(
  file: string,
  options: Pick<ReadOptions, 'separator'>,
): Promise<HydraTable | undefined> {
  // Headers are ASCII, so they can be found before the encoding has been worked out.
  const encoding = markedEncoding(await readHead(file, 4)) ?? FALLBACK_ENCODING;
  const text = { path: file, name: path.basename(file), encoding };
  for (const separator of options.separator === undefined ? SEPARATORS : [options.separator]) {
    for (const header of await headRows(text, separator)) {
      const kind = kindOf(header.cells.map((cell) => cell.trim().toLowerCase()));
      if (kind) return { kind, file: text, separator, header, columns: [] };
    }
  }
  return undefined;
}

/** Refuses a table that means nothing without the rest of its folder. */
export async function refuseLoneTable(file: string, options: ReadOptions): Promise<void> {
  const table = await recognize(file, options);
  if (!table || table.kind === 'fact') return;
  throw unreadable(
    { file: table.file.name },
    `this is the ${table.kind} table of a hydra folder. Give the folder, not one of its files.`,
  );
}

/** Names that start with a dot or a tilde are the lock files and notes of editors and systems. */
export async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((one) => !/^[.~]|~$/.test(one)).sort();
}

export async function findFiles(
  folder: string,
  options: ReadOptions,
  report: Report,
): Promise<HydraFiles> {
  const tables: HydraTable[] = [];
  const others: string[] = [];
  for (const name of await namesIn(folder)) {
    const file = path.join(folder, name);
    if (!(await stat(file)).isFile()) continue;
    const table =
      /\.(xml|(geo|topo)?json|md)$/i.test(name) || TURTLE_FILE.test(name)
        ? undefined
        : await openTable(file, options, report);
    if (table) tables.push(table);
    else others.push(file);
  }
  return { tables, others };
}

/** Undefined for a file that is none of hydra's tables. */
export async function openTable(
  file: string,
  options: Omit<ReadOptions, 'subject' | 'key'>,
  report: Report,
): Promise<HydraTable | undefined> {
  const table = await recognize(file, options);
  if (!table) return undefined;
  enforce(
    options,
    'maxColumns',
    table.header.cells.length,
    { file: table.file.name },
    'the header',
  );
  if (table.kind !== 'fact') await enforceSize(file, options);
  const text = await openText(file, report, options.encoding);
  const rows = await headRows(text, table.separator);
  const header = rows.find(({ line }) => line === table.header.line) ?? table.header;
  const columns = header.cells.map((cell) => cell.trim().toLowerCase());
  return { ...table, file: text, header, columns };
}

/** Where each of the wanted columns is. Two spellings are given as `a|b`, an optional one as `a|?`. */
export function locateColumns(
  table: HydraTable,
  wanted: readonly string[],
  report: Report,
): number[] | undefined {
  const spot = { file: table.file.name, line: table.header.line };
  const found = wanted.map((names) =>
    table.columns.findIndex((column) => names.split('|').includes(column)),
  );
  let isUsable = true;
  wanted.forEach((names, index) => {
    if (found[index] !== -1 || names.endsWith('|?')) return;
    report.error('missing column', spot, `the header has no column ${names.replace('|', ' or ')}.`);
    isUsable = false;
  });
  table.columns.forEach((column, index) => {
    if (column === '' || found.includes(index)) return;
    if (table.columns.indexOf(column) === index) {
      report.warn(
        'unknown column',
        spot,
        `the column "${column}" is not part of the format, and is left out.`,
      );
    } else {
      report.error('repeated column', spot, `the header has the column "${column}" twice.`);
      isUsable = false;
    }
  });
  return isUsable ? found : undefined;
}
