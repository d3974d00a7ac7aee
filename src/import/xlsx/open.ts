import { fold } from '../../model/language.js';
import { didYouMean, quote } from '../../model/suggest.js';
import type { ReadOptions, TableReadOptions } from '../draft.js';
import { unreadable, type Report } from '../report.js';
import { nonEmptyTexts, type RowSource } from '../table/row-source.js';
import { firstRows } from '../text/table.js';
import { Archive } from './archive.js';
import { readMerges } from './merges.js';
import { readWorkbook, type SheetEntry, type Workbook } from './workbook.js';
import { readSheetRows } from './worksheet.js';

/** Opens the worksheet that is asked for, or else the first visible one that has a table. */
export async function openWorksheet(
  source: string,
  options: ReadOptions,
  report: Report,
): Promise<RowSource> {
  const workbook = await readWorkbook(await Archive.open(source, options));
  const spot = { file: workbook.archive.file };
  if (options.sheet !== undefined)
    return gridOf(workbook, sheetNamed(workbook, options.sheet), options);

  const visible = workbook.sheets.filter(({ isHidden }) => !isHidden);
  for (const sheet of visible) {
    const grid = await gridOf(workbook, sheet, options);
    if (!grid.head.some((row) => nonEmptyTexts(row).length > 1)) continue;
    const others = visible.filter((other) => other !== sheet).map(({ name }) => quote(name));
    if (others.length > 0) {
      const message = `only the sheet ${quote(sheet.name)} is read. To read ${others.join(' or ')}, give --sheet.`;
      report.warn('other sheets', spot, message);
    }
    return grid;
  }
  throw unreadable(spot, 'no visible sheet has a table, so there is nothing to import.');
}

function sheetNamed({ sheets, archive }: Workbook, wanted: string): SheetEntry {
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => fold(name).trim() === fold(wanted).trim()) ??
    sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => name);
  const problem = `there is no sheet ${quote(wanted)}.`;
  throw unreadable({ file: archive.file }, problem + didYouMean(wanted, names));
}

async function gridOf(
  workbook: Workbook,
  { name, part }: SheetEntry,
  options: TableReadOptions,
): Promise<RowSource> {
  const { archive, sheets } = workbook;
  const file = sheets.length > 1 ? `${archive.file} sheet ${quote(name)}` : archive.file;
  const sheet = { workbook, part, file, merges: await readMerges(archive, part) };
  const head = await firstRows(readSheetRows(sheet), options.headerLine);
  return { file, head, rows: () => readSheetRows(sheet) };
}
