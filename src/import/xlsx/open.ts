import { fold } from '../../model/language.js';
import { didYouMean, quote } from '../../model/suggest.js';
import type { ReadOptions, TableReadOptions } from '../draft.js';
import { Report, unreadable } from '../report.js';
import { isYear } from '../table/cell-text.js';
import { figureColumns, holdsFigures } from '../table/figures.js';
import { rowsAboveFigures } from '../table/header-rows.js';
import { headSize, nonEmptyTexts, type RowSource, type SourceRow } from '../table/row-source.js';
import { firstRows } from '../text/table.js';
import { Archive } from './archive.js';
import { readMerges } from './merges.js';
import { readWorkbook, type SheetEntry, type Workbook } from './workbook.js';
import { readSheetRows } from './worksheet.js';

const COVER =
  /^(cover|contents?|table of contents|index|toc|notes?|about|read ?me|info\w*|meta\w*|summary|title\w*|inhalt\w*|sommaire|indice|sisallys)\b/;
/** A workbook's other sheets are looked at only to tell the user of them. */
const MAX_PROBED = 30;

/**
 * Opens the worksheet that is asked for, else `preferred` if there is one of that name, and else the
 * first visible one that has figures under a header.
 */
export async function openWorksheet(
  source: string,
  options: ReadOptions,
  report: Report,
  preferred?: string,
): Promise<RowSource> {
  const workbook = await readWorkbook(await Archive.open(source, options));
  const spot = { file: workbook.archive.file };
  const wanted = options.sheet ?? workbook.sheets.find(({ name }) => name === preferred)?.name;
  if (wanted !== undefined) return gridOf(workbook, sheetNamed(workbook, wanted), options);

  const visible = workbook.sheets.filter(({ isHidden }) => !isHidden);
  const probed: { sheet: SheetEntry; head: readonly SourceRow[]; rank: number }[] = [];
  for (const sheet of visible) {
    if (probed.length >= MAX_PROBED && probed.some(({ rank }) => rank > 0)) break;
    const rows = readSheetRows({
      workbook,
      part: sheet.part,
      file: fileOf(workbook, sheet),
      merges: new Map(),
    });
    const isSpare = probed.some(({ rank }) => rank === 3 || (options.plain && rank > 0));
    const head = await firstRows(rows, options.headerLine, headSize(options)).catch(
      (error: unknown) => {
        if (!isSpare) throw error;
        return new Report().caught(error);
      },
    );
    probed.push({ sheet, head: head ?? [], rank: head ? rankOf(sheet, head, options.plain) : 1 });
  }
  const best = Math.max(...probed.map(({ rank }) => rank));
  const chosen = probed.find(({ rank }) => rank === best && rank > 0);
  if (!chosen)
    throw unreadable(spot, 'no visible sheet has a table, so there is nothing to import.');
  const covers = probed.filter(({ rank }) => !options.plain && rank < best && rank !== 2);
  const others = visible.filter(
    (one) => one !== chosen.sheet && !covers.some(({ sheet }) => sheet === one),
  );
  if (others.length > 0) {
    const message = `only the sheet ${quote(chosen.sheet.name)} is read. To read ${others.map(({ name }) => quote(name)).join(' or ')}, give --sheet.`;
    report.warn('other sheets', spot, message);
  }
  const cover = covers
    .filter((one) => probed.indexOf(one) < probed.indexOf(chosen))
    .flatMap(({ head }) => head);
  return { ...(await gridOf(workbook, chosen.sheet, options)), cover };
}

/** 0 for no table, 1 for a table of text, 2 for figures on a sheet that is called a cover, else 3. */
function rankOf({ name }: SheetEntry, head: readonly SourceRow[], isPlain = false): number {
  if (!head.some((row) => nonEmptyTexts(row).length > 1)) return 0;
  const figures = isPlain ? [] : figureColumns(head);
  const header = rowsAboveFigures(head, figures).at(-1);
  const rows = head.filter(
    (row) => header && row.line > header.line && nonEmptyTexts(row).length > 1,
  );
  // A list of contents has numbers too, but they count its rows.
  const isCounted =
    rows.length > 2 &&
    figures.every((at) => rows.every(({ cells }, row) => cells[at] === String(row + 1)));
  const isYears = rows.every(({ cells }) =>
    figures.every((at) => !/^\d/.test(cells[at] ?? '') || isYear(cells[at] ?? '')),
  );
  if (
    isYears ||
    rows.filter((row) => holdsFigures(row, figures)).length * 2 <= rows.length ||
    isCounted
  )
    return 1;
  return COVER.test(fold(name)) ? 2 : 3;
}

function fileOf({ archive, sheets }: Workbook, { name }: SheetEntry): string {
  return sheets.length > 1 ? `${archive.file} sheet ${quote(name)}` : archive.file;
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
  entry: SheetEntry,
  options: TableReadOptions,
): Promise<RowSource> {
  const [{ name, part }, file] = [entry, fileOf(workbook, entry)];
  const sheet = { workbook, part, file, merges: await readMerges(workbook.archive, part) };
  const head = await firstRows(readSheetRows(sheet), options.headerLine, headSize(options));
  return {
    file,
    head,
    sheet: workbook.sheets.length > 1 ? name : undefined,
    rows: () => readSheetRows(sheet),
  };
}
