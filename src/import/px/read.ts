import iconv from 'iconv-lite';
import { quote } from '../../model/suggest.js';
import type { Draft, ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import { refuseTooMany, type ParsedCube } from '../parsed/cube.js';
import { toDraft } from '../parsed/to-draft.js';
import { unreadable, type Report } from '../report.js';
import { FALLBACK_ENCODING, openText, readHead } from '../text/encoding.js';
import { readCells } from './cells.js';
import { describeCube } from './describe.js';
import { editionsOf, type Edition } from './edition.js';
import { allowsSums, withSums } from './elimination.js';
import { flagFinder, flagStatements } from './flags.js';
import { withGroupings } from './groupings.js';
import { readStatements } from './statements.js';
import { readListing, type Listing } from './values.js';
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
  const data = { file: text, head, listings, keyed: keyedVariables(main, listings) };
  const flags = flagStatements(main);
  const variables = withSums(
    readPxVariables(listings, editions, file, report),
    listings,
    options,
    report,
  );
  const parsed: ParsedCube = {
    file,
    id: '',
    about: editions.flatMap((edition) => describeCube(edition, main)),
    variables: await withGroupings(variables, listings, source, options, report),
    hasStatus: flags.length > 0,
    forbidsSums: !allowsSums(main),
    // KEYS is there to leave out the rows that hold only zeros.
    isSparse: data.keyed.length > 0,
    nil: '-',
    facts: (keys, found) => readCells(data, keys, flagFinder(flags, listings, keys), found),
  };
  return toDraft([parsed], options);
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

function keyedVariables(main: Edition, listings: readonly Listing[]): Listing[] {
  const keyed = listings.filter(({ name }) => main.find('KEYS', name));
  const unkeyed = listings.slice(0, keyed.length).find((listing) => !keyed.includes(listing));
  if (!unkeyed) return keyed;
  throw unreadable(unkeyed, `${quote(unkeyed.name)} has no KEYS, while a later variable has.`);
}
