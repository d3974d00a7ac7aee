import path from 'node:path';
import { getOrCreate } from '../../model/maps.js';
import { unreadable } from '../report.js';
import type { Archive } from './archive.js';
import { builtInFormat, numberStyle, type NumberStyle } from './numbers.js';

/** The most number formats to read from a workbook. Excel itself keeps about 250. */
const MAX_FORMATS = 1000;

export interface SheetEntry {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

/** What the worksheets of a file have in common. */
export interface Workbook {
  readonly archive: Archive;
  readonly sheets: readonly SheetEntry[];
  readonly strings: readonly string[];
  /** By the number that a cell's `s` gives. */
  readonly styleAt: (at: number) => NumberStyle;
  /** By the same number, how many steps the cell is indented. */
  readonly indents: readonly (number | undefined)[];
  /** Whether its writer left the formulas for a spreadsheet to calculate. */
  readonly isUncalculated: boolean;
}

interface Relation {
  readonly id: string;
  readonly type: string;
  readonly part: string;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument');
  if (!main?.part.match(/workbook[^/]*\.xml$/i))
    throw unreadable({ file: archive.file }, whatElse(archive));
  const relations = await relationsOf(archive, main.part);
  const partOf = (wanted: string): string | undefined =>
    relations.find(({ type, part }) => type === wanted && archive.has(part))?.part;
  const byId = new Map(relations.map((relation) => [relation.id, relation]));

  const sheets: SheetEntry[] = [];
  let [is1904, isUncalculated] = [false, false];
  await archive.parse(main.part, {
    open(name, attributes) {
      if (name === 'workbookPr') is1904 ||= isTrue(attributes.date1904);
      if (name === 'calcPr') isUncalculated ||= isTrue(attributes.fullCalcOnLoad);
      const [, id = ''] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      const relation = byId.get(id);
      if (name !== 'sheet' || relation?.type !== 'worksheet') return;
      const isHidden = /hidden/i.test(attributes.state ?? '');
      sheets.push({ name: attributes.name ?? '', part: relation.part, isHidden });
    },
  });
  const strings = await readStrings(archive, partOf('sharedStrings'));
  const styles = await readStyles(archive, partOf('styles'), is1904);
  return { archive, sheets, strings, ...styles, isUncalculated };
}

export function isTrue(text = ''): boolean {
  return /^(1|true)$/.test(text);
}

function whatElse(archive: Archive): string {
  const saveAs = 'Save the table as XLSX or CSV, and import that.';
  if (archive.has('content.xml')) return `this is an OpenDocument file (.ods). ${saveAs}`;
  if (archive.has('xl/workbook.bin')) return `this is a binary Excel file (.xlsb). ${saveAs}`;
  if (archive.has('index/document.iwa')) return `this is a Numbers file. ${saveAs}`;
  return `this document is not a workbook. ${saveAs}`;
}

async function relationsOf(archive: Archive, owner: string): Promise<Relation[]> {
  const { dir, base } = path.posix.parse(owner);
  const list = path.posix.join(dir, '_rels', `${base}.rels`);
  const relations: Relation[] = [];
  if (!archive.has(list)) return relations;
  await archive.parse(list, {
    open(name, { Id: id = '', Type: type = '', Target: target = '' }) {
      const part = path.posix.resolve('/', dir, target).slice(1);
      if (name === 'Relationship') relations.push({ id, type: path.posix.basename(type), part });
    },
  });
  return relations;
}

/** Whether text is part of a string. `rPh` holds only the pronunciation of Japanese. */
export function isInString(within: readonly string[]): boolean {
  return within.at(-1) === 't' && within.at(-2) !== 'rPh';
}

/** A cell's text. Characters that XML cannot hold are written as `_x000D_`. */
export function unescaped(text: string): string {
  return text
    .replace(/_x([\dA-F]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/\r\n?/g, '\n')
    .replaceAll('\0', '')
    .trimEnd();
}

async function readStrings(archive: Archive, part: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  let [text, isRaised] = ['', false];
  if (part === undefined) return strings;
  await archive.parse(part, {
    open(name, { val }) {
      // As a plain digit, the number of a footnote would join the figure or year before it.
      if (name === 'vertAlign') isRaised = val === 'superscript' && /\d$/.test(text);
    },
    text(piece, within) {
      if (!isInString(within)) return;
      text += isRaised
        ? piece.replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'.charAt(Number(digit)))
        : piece;
    },
    close(name) {
      if (name === 'r') isRaised = false;
      if (name !== 'si') return;
      strings.push(unescaped(text));
      text = '';
    },
  });
  return strings;
}

async function readStyles(
  archive: Archive,
  part: string | undefined,
  is1904: boolean,
): Promise<Pick<Workbook, 'styleAt' | 'indents'>> {
  const patterns = new Map<string, string>();
  const ids: string[] = [];
  const indents: number[] = [];
  if (part !== undefined) {
    await archive.parse(part, {
      open(name, { numFmtId = '0', formatCode = '', indent }, parent) {
        if (parent === 'numFmts') patterns.set(numFmtId, formatCode);
        if (parent === 'cellXfs' && name === 'xf') ids.push(numFmtId);
        if (parent === 'xf' && indent && ids.length > 0)
          indents[ids.length - 1] = Number(indent) || 0;
      },
    });
  }
  // A pattern is slow to parse, and an old workbook may have many that no cell uses.
  const styles = new Map<string, NumberStyle>();
  const styleAt: Workbook['styleAt'] = (at) => {
    const id = ids[at] ?? '0';
    if (styles.size > MAX_FORMATS)
      throw archive.tooLarge(`more than ${MAX_FORMATS} number formats`);
    return getOrCreate(styles, id, () =>
      numberStyle(patterns.get(id) ?? builtInFormat(id), is1904),
    );
  };
  return { styleAt, indents };
}
