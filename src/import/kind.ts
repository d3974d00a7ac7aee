import { statSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { unreadable } from './report.js';
import { FALLBACK_ENCODING, markedEncoding, readHead } from './text/encoding.js';
import { Archive } from './xlsx/archive.js';

export type Kind = 'hydra' | 'json-stat' | 'px' | 'xlsx' | 'delimited' | 'zip' | 'gzip';

const HEAD_BYTES = 16_384;
const SAVE_AS = 'Save the table as XLSX or CSV, and import that.';

/** Files that people have and Kuutio does not read, by the bytes that they start with. */
const SIGNATURES: readonly (readonly [string, string])[] = [
  ['\xD0\xCF\x11\xE0', `this is an old Excel file (.xls), or one with a password. ${SAVE_AS}`],
  ['%PDF-', 'this is a PDF. Ask its publisher for the table as CSV, XLSX, PX or JSON-stat.'],
  ['7z\xBC\xAF', 'this is a 7z archive. Unpack it, and import what it holds.'],
  ['Rar!\x1A', 'this is a RAR archive. Unpack it, and import what it holds.'],
  ['PAR1\x15', `this is a Parquet file. ${SAVE_AS}`],
  ['SQLite format 3\0', `this is an SQLite database. ${SAVE_AS}`],
  ['$FL2', `this is an SPSS file. ${SAVE_AS}`],
  ['\x89PNG', 'this is a picture, not a table.'],
  ['\xFF\xD8\xFF', 'this is a picture, not a table.'],
];

const TEXTS: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'the file is empty, so there is nothing to import.'],
  [
    /^thl\.pivot\.loadDimensions\(/,
    "this lists a tiku cube's dimensions and has no figures, so there is nothing to import. Import the cube's .json or .csv answer.",
  ],
  [
    /^(<(\?|!--)[^>]*>\s*)*<summary\b/,
    "this is a summary. Put it in its dataset's or model's folder, and give that.",
  ],
  [/^<(\?xml|!doctype|!--|html|table)/i, `this is a web page or XML. ${SAVE_AS}`],
  [
    /^version https:\/\/git-lfs/,
    'this is a Git LFS pointer. Fetch the file itself with "git lfs pull".',
  ],
];

const JSON_START = /^(\/\/.*[\r\n]\s*)*(\[\s*)*(\{\s*(["}/]|$)|\]\s*$)/;
const PX_STATEMENT =
  /(^|;)[ \t]*(CHARSET|AXIS.VERSION|CODEPAGE|LANGUAGE|MATRIX|STUB|HEADING)\s*=\s*"/im;

/** Whether a ZIP file is an office's document, of which the reader of workbooks has more to say. */
async function isDocument(source: string): Promise<boolean> {
  const archive = await Archive.open(source, {}, /\.zip$/i.test(source) ? 'archive' : 'workbook');
  const marks = ['_rels/.rels', '[Content_Types].xml', 'content.xml', 'Index/Document.iwa'];
  return marks.some((part) => archive.has(part));
}

/** Tells what a path holds from its content, or says what to do with it instead. */
export async function kindOf(source: string): Promise<Kind> {
  const spot = { file: path.basename(source) };
  const status = statSync(source);
  if (status.isDirectory()) return 'hydra';
  if (!status.isFile())
    throw unreadable(spot, 'this is a pipe or a device. Save its content in a file first.');

  const head = await readHead(source, HEAD_BYTES);
  const bytes = head.toString('latin1');
  if (/^PK[^ -~]{2}/.test(bytes)) return (await isDocument(source)) ? 'xlsx' : 'zip';
  if (bytes.startsWith('\x1F\x8B')) return 'gzip';
  const text = iconv.decode(head, markedEncoding(head) ?? FALLBACK_ENCODING).trimStart();
  const [, refusal] =
    SIGNATURES.find(([start]) => bytes.startsWith(start)) ??
    TEXTS.find(([pattern]) => pattern.test(text)) ??
    [];
  if (refusal) throw unreadable(spot, refusal);
  if (JSON_START.test(text)) return 'json-stat';
  if (PX_STATEMENT.test(text)) return 'px';
  if (!text.slice(0, 200).includes('\0')) return 'delimited';
  throw unreadable(
    spot,
    'this is not text, and not XLSX. Kuutio reads CSV, XLSX, PX and JSON-stat.',
  );
}
