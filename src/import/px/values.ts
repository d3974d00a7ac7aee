import { quote } from '../../model/suggest.js';
import { uniqueNames } from '../parsed/keys.js';
import { unreadable, type Report, type Spot } from '../report.js';
import type { Edition } from './edition.js';
import { textsOf, type PxStatement } from './statements.js';
import { withoutInnerQuotes } from './tokens.js';
import { timevalTexts } from './timeval.js';

/** A variable's name and values in one language. */
export interface Translation {
  readonly edition: Edition;
  readonly name: string;
  readonly values: readonly string[];
}

/** A variable as the file lists it, with its wording in the main language. */
export interface Listing extends Translation, Spot {
  /** Undefined for a value that is left without a code where others have one. */
  readonly codes: readonly (string | undefined)[];
  readonly ids: readonly string[];
  /** In every language, the main one first. */
  readonly wordings: readonly Translation[];
}

/** Reads the values and codes of the variable at a position. Languages go by position too. */
export function readListing(
  [main, ...others]: readonly [Edition, ...Edition[]],
  at: number,
  file: string,
  report: Report,
): Listing {
  const name = main.variables[at] ?? '';
  const statement = main.find('VALUES', name) ?? main.find('TIMEVAL', name);
  const values = statement?.keyword === 'VALUES' ? textsOf(statement) : timevalTexts(statement);
  const spot = { file, line: (statement ?? main.find('STUB') ?? main.find('HEADING'))?.line };
  if (values.length === 0) throw unreadable(spot, `the variable ${quote(name)} has no VALUES.`);
  if (main.variables.indexOf(name) !== at)
    throw unreadable(spot, `the variable ${quote(name)} is twice in STUB and HEADING.`);

  const own = { edition: main, name, values };
  const codes = readCodes(own, file, report);
  const unique = uniqueNames('~');
  const ids = values.map((value, index) => {
    const wanted = codes[index] ?? (withoutInnerQuotes(value) || '(blank)');
    const id = unique(wanted);
    if (id !== wanted) {
      const problem = `${quote(name)} has ${quote(wanted)} more than once`;
      report.warn('repeated code', spot, `${problem}. This one's key ends in ${quote(id)}.`);
    }
    return id;
  });
  const translations = others.map((edition) => translate(own, edition, at, file, report));
  return { ...spot, ...own, codes, ids, wordings: [own, ...translations] };
}

function readCodes(
  { edition, name, values }: Translation,
  file: string,
  report: Report,
): (string | undefined)[] {
  const statement = edition.find('CODES', name);
  const codes = (statement ? textsOf(statement) : values).map(withoutInnerQuotes);
  if (codes.length !== values.length) {
    report.warn(
      'codes',
      { file, line: statement?.line },
      `${quote(name)} has ${values.length} values and ${codes.length} codes. They are paired from the start: check that each value has the right code.`,
    );
  }
  return values.map((_, index) => codes[index] || undefined);
}

function translate(
  main: Translation,
  edition: Edition,
  at: number,
  file: string,
  report: Report,
): Translation {
  const fits = edition.variables.length === main.edition.variables.length;
  const name = (fits && edition.variables[at]) || main.name;
  const statement = edition.find('VALUES', name) ?? edition.find('VALUES', main.name);
  const values = textsOf(statement);
  if (values.length === main.values.length) return { edition, name, values };
  if (statement) {
    report.warn(
      'missing translation',
      { file, line: statement.line },
      `${quote(main.name)} has ${main.values.length} values, but ${values.length} in ${edition.lang}. That translation is left out.`,
    );
  }
  const isUnlisted = !main.edition.find('VALUES', main.name);
  return { edition, name, values: isUnlisted ? main.values : [] };
}

/** The statements `KEYWORD("variable","value")` of one language. Some writers give the code. */
export function saidOfValue(
  { codes, values: main }: Listing,
  { edition, name, values }: Translation,
  position: number,
  keyword: string,
): PxStatement[] {
  const byName = edition.all(keyword, name, values[position] ?? '');
  const code = codes[position];
  if (byName.length > 0 || code === undefined) return byName;
  const byCode = edition.all(keyword, name, code);
  return byCode.length > 0 && !values.includes(code) && !main.includes(code) ? byCode : [];
}

/** Finds a value's position by its code or by its name, trying one kind first. */
export function positionsOf(
  { codes, values }: Listing,
  first: 'codes' | 'values',
): Map<string | undefined, number> {
  const lists = first === 'codes' ? [codes, values] : [values, codes];
  const entries = lists.flatMap((list) => list.map((text, at) => [text, at] as const));
  return new Map(entries.filter(([text]) => text !== undefined).reverse());
}
