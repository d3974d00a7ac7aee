// Finds the classification that `--classify` names.
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { required } from '../../model/errors.js';
import { comparable } from '../../model/language.js';
import { quote } from '../../model/suggest.js';
import type { ReadOptions } from '../draft.js';
import { kindOf } from '../kind.js';
import { unreadable, type Report } from '../report.js';
import { readHead } from '../text/encoding.js';
import { TURTLE_FILE } from '../turtle.js';
import { readCodeTable } from './code-table.js';
import type { ClassifiedDimension } from './dimension.js';
import { matchConcepts } from './match.js';
import { listOf, type Scheme } from './scheme.js';
import { readSkos } from './skos.js';

const TURTLE_START = /^\s*(@prefix|@base|prefix\s+[\w-]*:)\s/im;

/** `source` is `countries`, a file, or `FILE#SCHEME` for one of a file's several schemes. */
export async function chooseScheme(
  source: string,
  dimension: ClassifiedDimension,
  options: ReadOptions,
  report: Report,
): Promise<Scheme> {
  if (source.toLowerCase() === 'countries') {
    // Loaded only here, since it brings the names of all countries in 80 languages.
    const { countryScheme } = await import('./countries.js');
    return countryScheme(dimension.languages);
  }
  const [, file = source, wanted] = (!existsSync(source) && /^(.+?)#(.+)$/.exec(source)) || [];
  const schemes = await readSchemes(file, options, report);
  const spot = { file: path.basename(file) };
  const choices = (some: readonly Scheme[]): string =>
    listOf(some.map((one) => quote(handleOf(one))));
  const isCalled =
    (name: string) =>
    (scheme: Scheme): boolean =>
      [scheme.iri, handleOf(scheme), scheme.code ?? ''].map(comparable).includes(comparable(name));
  if (wanted !== undefined) {
    const scheme = schemes.find(isCalled(wanted));
    if (scheme) return scheme;
    throw unreadable(
      spot,
      `it has no scheme ${quote(wanted)}. Its schemes are ${choices(schemes)}.`,
    );
  }
  if (schemes.length === 1) return required(schemes[0]);

  const counts = schemes.map((scheme) => matchConcepts(dimension.nodes, scheme).concepts.size);
  const most = Math.max(...counts);
  const best = schemes.filter((_, at) => counts[at] === most);
  const scheme = best.length === 1 ? best[0] : best.find(isCalled(dimension.key));
  const advice = `as in ${dimension.key}=${file}#${handleOf(required(scheme ?? best[0]))}`;
  if (!scheme) {
    const fit = most === 0 ? 'none of its schemes fits' : 'several of its schemes fit';
    throw unreadable(
      spot,
      `${fit} ${quote(dimension.key)}: ${choices(best)}. Name one, ${advice}.`,
    );
  }
  if (!isCalled(dimension.key)(scheme)) {
    report.warn(
      'several schemes',
      spot,
      `of its ${schemes.length} schemes, ${quote(handleOf(scheme))} fits ${quote(dimension.key)} best, and is used. To be sure of it, name it, ${advice}.`,
    );
  }
  return scheme;
}

/** The last word of a scheme's IRI. */
function handleOf({ iri }: Scheme): string {
  return /([^/#:]+)[/#]?$/.exec(iri)?.[1] ?? iri;
}

async function readSchemes(file: string, options: ReadOptions, report: Report): Promise<Scheme[]> {
  const isFile = (await stat(file)).isFile();
  const head = isFile
    ? (await readHead(file, 4096)).toString().replace(/[\0\uFEFF\uFFFD]/g, '')
    : '';
  if (
    isFile &&
    (TURTLE_FILE.test(file) || TURTLE_START.test(head) || /\.(rdf|jsonld)$/i.test(file))
  )
    return readSkos(file, options, report);
  const kind = await kindOf(file);
  if (kind === 'xlsx' || kind === 'delimited')
    return [await readCodeTable(file, kind, options, report)];
  throw unreadable(
    { file: path.basename(file) },
    'a classification is a SKOS scheme in Turtle, a CSV or XLSX table of codes, or "countries".',
  );
}
