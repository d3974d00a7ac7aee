import iconv from 'iconv-lite';
import { OMITS_ZEROS } from '../../rdf/vocabulary.js';
import type { Draft, ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import { properties, refuseTooMany, type ParsedCube } from '../parsed/cube.js';
import { toDraft } from '../parsed/to-draft.js';
import { unreadable, type Report } from '../report.js';
import { FALLBACK_ENCODING, openText, readHead } from '../text/encoding.js';
import { annotatedCells } from './annotated-cells.js';
import { readCells } from './cells.js';
import { describeCube } from './describe.js';
import { editionsOf, type Edition } from './edition.js';
import { allowsSums, withSums } from './elimination.js';
import { readAnnotations } from './flags.js';
import { withGroupings } from './groupings.js';
import { isComplete, keyOrder } from './keys.js';
import { describeLegend, SUM_MARKER } from './legend.js';
import { readCellNotes } from './notes.js';
import { readStatements } from './statements.js';
import { readListing } from './values.js';
import { readPxVariables } from './variables.js';

const HEAD_BYTES = 65_536;

/** Reads a PX (PC-Axis) file. */
export async function readPx(source: string, options: ReadOptions, report: Report): Promise<Draft> {
  const text = await openText(source, report, options.encoding, await codePageOf(source));
  const file = text.name;
  const head = await readStatements(text, options, report);
  const editions = editionsOf(head.statements, options.language, file);
  const [main] = editions;
  if (main.variables.length === 0)
    throw unreadable({ file }, 'there is no STUB or HEADING to name the variables.');
  refuseTooMany(main.variables.length, { file });

  const listings = main.variables.map((_, at) => readListing(editions, at, file, report));
  const nodes = listings.reduce((sum, { values }) => sum + values.length, 0);
  enforce(options, 'maxNodes', nodes, { file }, 'the dataset');
  const keyed = await keyOrder({ file: text, head, listings }, main);
  const data = { file: text, head, listings, keyed };
  const omitsZeros = keyed.length > 0 && (await isComplete(text));
  const annotations = readAnnotations(main, listings, report);
  const said = [{ flag: annotations.defaultFlag }, ...annotations.entries.map(([, one]) => one)];
  const flags = new Set(said.flatMap(({ flag }) => flag || []));
  const hasNotes = said.some((one) => 'note' in one && one.note);
  const cellNotes = readCellNotes(editions, listings, report);
  warnIfConfidential(main, file, report);
  const variables = withSums(
    readPxVariables(listings, editions, file, report),
    listings,
    options,
    report,
  );
  const parsed: ParsedCube = {
    file,
    id: '',
    about: [
      ...editions.flatMap((edition) => [
        ...describeCube(edition, main, cellNotes.unplaced.get(edition) ?? []),
        ...describeLegend(edition, flags),
      ]),
      ...annotations.about,
      ...properties(null, { [OMITS_ZEROS]: omitsZeros ? '1' : null }),
    ],
    cellNotes: cellNotes.placed,
    variables: await withGroupings(variables, listings, source, options, report),
    hasStatus: flags.size > 0,
    hasNotes,
    forbidsSums: !allowsSums(main),
    // KEYS is there to leave out the rows that hold only zeros.
    isSparse: keyed.length > 0,
    nil: '-',
    mixedMarker: main.find('DATASYMBOLSUM') && SUM_MARKER,
    mixedStatus: main.text('DATANOTESUM'),
    facts: (keys, found) =>
      flags.size > 0 || hasNotes
        ? annotatedCells(data, keys, annotations, { ...options, omitsZeros }, found)
        : readCells(data, keys, found),
  };
  return toDraft([parsed], options);
}

function warnIfConfidential(main: Edition, file: string, report: Report): void {
  if (!Number(main.text('CONFIDENTIAL'))) return;
  report.warn(
    'confidential',
    { file, line: main.find('CONFIDENTIAL')?.line },
    'CONFIDENTIAL asks that 1 be shown as 0, and 2 as 3. The figures are served as they are in the file, so check that they may be published.',
  );
}

/** The encoding to use if the file is not UTF-8, or undefined if what it declares is of no use. */
async function codePageOf(source: string): Promise<string | undefined> {
  const head = (await readHead(source, HEAD_BYTES)).toString('latin1');
  // Without this statement the file may be in a DOS code page, so the guess gets its warning.
  const implied = /\bCHARSET\s*=\s*"ANSI"/i.test(head) ? FALLBACK_ENCODING : '';
  const declared = /\bCODEPAGE\s*=\s*"\s*([^"\s]+)/i.exec(head)?.[1] ?? implied;
  return iconv.encodingExists(declared) && !/^(utf|ucs|unicode|(us-)?ascii)/i.test(declared)
    ? declared
    : undefined;
}
