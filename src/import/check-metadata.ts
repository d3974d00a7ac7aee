import type { Triple } from '../model/dataset.js';
import { groupBy } from '../model/maps.js';
import { isHashed, isValidHash } from '../model/password.js';
import { didYouMean, quote } from '../model/suggest.js';
import { expand, predicateIri } from '../rdf/terms.js';
import { CELLS, faultOf, isSecret, NAME_IRIS, NODE_LINKS, normalize } from '../rdf/vocabulary.js';
import type { Draft } from './draft.js';
import { describeSpot, type Report, type Spot } from './report.js';

type Stated = Triple & Spot;

const EXACT_MATCH = expand('skos:exactMatch');

/** Predicates that take one value for each language. */
const SINGLE = new Set([
  'name',
  'code',
  'sort',
  'decimals',
  'decimal',
  'unit',
  'default',
  'formula',
]);

/** Warns of metadata that will not do what its author meant. */
export function checkMetadata(draft: Draft, report: Report): void {
  const nodeRefs = new Set(draft.tree.map((row) => row.ref));
  const triples = draft.triples.map((written): Stated => {
    const triple = { file: written.file, line: written.line, ...normalize(written) };
    checkValue(triple, written, nodeRefs, report);
    return triple;
  });
  const byRef = groupBy(triples, (triple) => triple.ref);
  const used = usedRefs(draft, triples, nodeRefs);
  for (const [ref, about] of byRef) {
    if (used.has(ref)) checkRepeats(about, report);
    else reportUnused(draft, about, triples, used, report);
  }
  checkNames(draft, byRef, used, report);
}

export function checkValue(
  triple: Stated,
  written: Triple,
  nodeRefs: ReadonlySet<string>,
  report: Report,
): void {
  const { predicate, value } = triple;
  const fault = faultOf(triple);
  if (fault) report.warn('bad value', triple, `${fault}. It is ignored.`);
  else if (NODE_LINKS.includes(predicate) && !nodeRefs.has(value)) {
    report.warn(
      'bad value',
      triple,
      () => `${predicate} ${quote(value)} is no node's ref.${didYouMean(value, nodeRefs)}`,
    );
  } else if (predicate === 'deny' && !/^(0|1|true|false|yes|no)$/i.test(written.value.trim())) {
    report.warn(
      'bad value',
      triple,
      `deny should be 0 or 1, not ${quote(written.value)}. It is taken as 1.`,
    );
  } else if (
    predicate === 'password' &&
    (value === '' || (isHashed(value) && !isValidHash(value)))
  ) {
    report.warn(
      'bad value',
      triple,
      'this password is empty or a malformed hash. It locks, and nothing opens it.',
    );
  }
  if (triple.lang === 'und' && written.lang !== 'und') {
    report.warn(
      'bad language',
      triple,
      `${quote(written.lang ?? '')} is not a language code such as fi, sv or en.`,
    );
  }
}

function usedRefs(
  draft: Draft,
  triples: readonly Stated[],
  nodeRefs: ReadonlySet<string>,
): Set<string> {
  const things = new Set([
    ...draft.cubes.flatMap(({ key }) => [key, key + CELLS]),
    ...draft.tree.flatMap(({ dimension, level }) => [dimension, `${dimension}/${level}`]),
  ]);
  const used = new Set(nodeRefs);
  for (const { ref, predicate, value } of triples) {
    // A classification is kept whole, though no node may stand for some of its concepts.
    if (/^skos:(inScheme|topConceptOf|broader)$/.test(predicate)) used.add(ref);
    if (predicate === 'is' && things.has(value)) used.add(ref);
    else if (predicate !== 'is' && !isSecret(predicate) && value !== ref) used.add(value);
  }
  return used;
}

function reportUnused(
  draft: Draft,
  about: readonly Stated[],
  triples: readonly Stated[],
  used: ReadonlySet<string>,
  report: Report,
): void {
  const guard = about.find(({ predicate }) => predicate === 'password' || predicate === 'deny');
  const meant = about.find(({ predicate }) => predicate === 'is');
  const bare =
    guard &&
    meant?.value.startsWith('fact') &&
    draft.cubes.find(({ key }) => !triples.some((t) => t.predicate === 'is' && t.value === key));
  const spot = guard ?? about[0];
  if (!spot) return;
  if (bare && meant) {
    // A renamed fact file must not be published without its password.
    report.error(
      'unguarded cube',
      spot,
      `this guards the cube ${quote(meant.value)}, which has no file, while ${bare.file} has no metadata. Rename the file, or correct the "is" row.`,
    );
    return;
  }
  const describe = (): string => {
    const refs = triples.map(({ ref }) => ref).filter((ref) => used.has(ref));
    const hint = meant
      ? ` There is no cube, dimension or level ${quote(meant.value)}.`
      : didYouMean(spot.ref, new Set([...refs, ...draft.tree.map(({ ref }) => ref)]));
    return `nothing uses the ref ${quote(spot.ref)}${guard ? `, so this ${guard.predicate} guards nothing` : ''}.${hint}`;
  };
  const locks = ({ predicate, ref }: Stated): boolean => predicate === 'password' && used.has(ref);
  if (guard?.predicate === 'password' && !meant && !triples.some(locks)) {
    // With the only password on a mistyped ref, the dataset would be open to all.
    report.error('unused password', spot, `${describe()} Correct the ref, or remove the row.`);
  } else report.warn(guard ? 'unused guard' : 'unused ref', spot, describe);
}

export function checkRepeats(about: readonly Stated[], report: Report): void {
  const single = about.filter(({ predicate }) => SINGLE.has(predicate));
  for (const [first, ...rest] of groupBy(single, (t) => `${t.predicate} ${t.lang}`).values()) {
    const other = rest.find(({ value }) => value !== first?.value);
    if (!first || !other) continue;
    report.warn(
      'two values',
      other,
      `${quote(other.ref)} has another ${other.predicate} in ${describeSpot(first)}. Only one is used.`,
    );
  }
}

function checkNames(
  draft: Draft,
  byRef: ReadonlyMap<string, readonly Stated[]>,
  used: ReadonlySet<string>,
  report: Report,
): void {
  const said = (ref: string, iris: readonly string[]): Stated[] =>
    byRef.get(ref)?.filter((t) => t.value && iris.includes(predicateIri(t.predicate))) ?? [];
  const lacking = (given: readonly Stated[]): string[] =>
    [...languages].filter((one) => !given.some(({ lang }) => lang === null || lang === one));
  const namesOf = (ref: string): Stated[] =>
    [ref, ...said(ref, [EXACT_MATCH]).map(({ value }) => value)].flatMap((one) =>
      said(one, NAME_IRIS),
    );
  // A classification may have many more languages than the dataset is meant to be translated into.
  const names = new Map(
    [...byRef].map(([ref, about]) => [ref, about.filter((t) => t.predicate === 'name' && t.value)]),
  );
  const languages = new Set(
    [...names.values()].flat().flatMap(({ lang }) => (lang && lang !== 'und' ? [lang] : [])),
  );
  for (const [ref, own] of languages.size > 1 ? names : []) {
    const [first] = own;
    if (!first || !used.has(ref) || lacking(own).length === 0) continue;
    const missing = lacking(namesOf(ref));
    if (missing.length > 0)
      report.warn(
        'missing translation',
        first,
        `${quote(first.value)} has no name in ${missing.join(', ')}.`,
      );
  }
  for (const row of draft.tree) {
    if (!names.get(row.ref)?.length && namesOf(row.ref).length === 0)
      report.warn(
        'missing name',
        row,
        `${quote(row.key)} has no name, so its code or key is shown.`,
      );
  }
}
