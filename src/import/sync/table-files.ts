// Which of a tree's files and folders are meant as tables. Their readers go by content, but nearly
// any text can be read as a table of one column, so the choice goes by name.
import path from 'node:path';
import { recognize } from '../hydra/files.js';
import { readHead } from '../text/encoding.js';
import { TURTLE_FILE } from '../turtle.js';
import { isLabelFile } from './labels.js';
import type { DiskFolder } from './listing.js';
import { OPTIONS_FILE } from './options-file.js';

const TABLE = /\.((px|csv|tsv|tab|json-?stat2?)(\.gz)?|xlsx|xlsm|zip)$|\.json\.gz$/i;
/** The files of a PxWeb database that serve its tables or its menu, and a folder's read-me. */
const COMPANION =
  /\.(vs|vsc|vsn|agg|link|md)$|^(menu\.xml|database\.config|(readme|licen[cs]e)(\.txt)?)$/i;
const HEAD_BYTES = 65_536;

async function headOf(file: string): Promise<string> {
  return (await readHead(file, HEAD_BYTES)).toString('latin1').replaceAll('\0', '');
}

/** Whether a file is known to be something else than a table, so that it needs no mention. */
export function isCompanion(name: string): boolean {
  return COMPANION.test(name) || isLabelFile(name) || OPTIONS_FILE.test(name);
}

export function hasTableName(name: string): boolean {
  return TABLE.test(name);
}

/** An earlier table still is one whatever it holds now, so that damage is not taken for removal. */
export async function isTableFile(file: string, wasTable: boolean): Promise<boolean> {
  if (!/\.json$/i.test(file)) return hasTableName(file);
  if (wasTable) return true;
  // One that cannot be read is for its reader to report.
  const head = await headOf(file).catch(() => undefined);
  return (
    head === undefined || /"dimension"\s*:\s*\{|"class"\s*:\s*"dataset"|"value"\s*:\s*\[/.test(head)
  );
}

/**
 * Any one table of a hydra folder makes it one. The facts of a folder that is half copied must not
 * be published as plain tables, without the passwords that its metadata has.
 */
export async function isHydraFolder(
  folder: DiskFolder,
  place: string,
  wasTable: boolean,
  isExcluded: (name: string) => boolean,
): Promise<boolean> {
  const names = folder.entries.flatMap(({ kind, name }) => (kind === 'folder' ? [] : [name]));
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  if (has(/^fact.*\.csv$/i) && (wasTable || has(/^(tree|meta)\.csv$/i))) return true;
  for (const { kind, name } of folder.entries) {
    const isOther = /\.(px|xlsx|json|xml|pdf|zip|gz)$/i.test(name) || TURTLE_FILE.test(name);
    if (kind !== 'file' || isOther || isCompanion(name) || isExcluded(name)) continue;
    const file = path.join(place, name);
    const mayBe = /_key|\btag\b|map_id/i.test(await headOf(file).catch(() => ''));
    const table = mayBe ? await recognize(file, {}).catch(() => undefined) : undefined;
    if (table && (table.kind !== 'fact' || /fact/i.test(name))) return true;
  }
  return false;
}
