import { stat } from 'node:fs/promises';
import path from 'node:path';
import type { InputError } from '../model/errors.js';
import { unreadable, type Spot } from './report.js';

/** What keeps a damaged or hostile file from taking all the memory or time. */
export const FILE_LIMITS = {
  maxFileSize: {
    initial: 100,
    // The longest string that V8 makes.
    most: 500,
    unit: 'MB',
    of: 'a file, or a part of one, that is read into memory',
  },
  maxSheetSize: {
    initial: 2000,
    unit: 'MB',
    of: 'an unpacked worksheet, or a file from an archive',
  },
  maxNesting: { initial: 64, most: 1000, unit: 'levels', of: 'JSON, XML or a hierarchy' },
  maxNodes: { initial: 250_000, unit: 'nodes', of: "a dataset's dimensions together" },
  maxColumns: { initial: 5000, unit: 'columns', of: 'a table' },
  maxCubes: { initial: 500, unit: 'cubes', of: 'a dataset' },
  maxSumCells: {
    initial: 200_000_000,
    unit: 'cells',
    of: 'a cube with the totals that are worked out for it',
  },
} as const;

export type FileLimit = keyof typeof FILE_LIMITS;
export type FileLimits = Readonly<Partial<Record<FileLimit, number>>>;

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
}

/** A limit as it is set, with sizes in bytes. */
export function limitOf(limits: FileLimits, name: FileLimit): number {
  const { initial, unit } = FILE_LIMITS[name];
  return (limits[name] ?? initial) * (unit === 'MB' ? 1e6 : 1);
}

/** Reads like `the sheet is past the limit of 5 MB. To raise it, give --max-sheet-size.` */
export function pastLimit(
  limits: FileLimits,
  name: FileLimit,
  spot: Spot,
  what: string,
  advice = '',
): InputError {
  const { initial, unit } = FILE_LIMITS[name];
  const limit = `${(limits[name] ?? initial).toLocaleString('en')} ${unit}`;
  const ways = [advice, `To raise the limit, give ${flagOf(name)}.`].filter(Boolean).join(' ');
  return unreadable(spot, `${what} is past the limit of ${limit}. ${ways}`);
}

/** Stops the reading if an amount is past its limit. */
export function enforce(
  limits: FileLimits,
  name: FileLimit,
  amount: number,
  spot: Spot,
  what: string,
  advice?: string,
): void {
  if (amount > limitOf(limits, name)) throw pastLimit(limits, name, spot, what, advice);
}

/** Stops before a file that is too large to read into memory. */
export async function enforceSize(
  file: string,
  limits: FileLimits,
  advice?: string,
): Promise<void> {
  const spot = { file: path.basename(file) };
  enforce(limits, 'maxFileSize', (await stat(file)).size, spot, 'the file', advice);
}
