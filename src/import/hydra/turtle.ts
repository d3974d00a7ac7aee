// A folder's Turtle files, as the rows that meta.csv would have.
import path from 'node:path';
import { unescape } from 'node:querystring';
import type { Triple } from '../../model/dataset.js';
import { quote } from '../../model/suggest.js';
import { PREFIXES, shortPredicate } from '../../rdf/terms.js';
import { AS_IRI, AS_TEXT, isReference, isSecret, normalize } from '../../rdf/vocabulary.js';
import type { Draft, ReadOptions } from '../draft.js';
import { refOf } from '../parsed/keys.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { readTurtle } from '../turtle.js';

/** The shortest spelling of a predicate: `name`, `skos:broader`, or else the IRI. */
function spellingOf(iri: string): string {
  const short = shortPredicate(iri);
  // A restriction must hold even where its author got the namespace wrong.
  const restriction = /(?:^|[/#:])(password|deny)$/i.exec(unescape(iri))?.[1];
  if (restriction !== undefined || short !== iri) return restriction ?? short;
  const [prefix, namespace] = Object.entries(PREFIXES).find(([, one]) => iri.startsWith(one)) ?? [];
  return namespace ? `${prefix}:${iri.slice(namespace.length)}` : iri;
}

/** `others` are the folder's tree and meta.csv, whose refs a relative IRI may name. */
export async function readTurtleFiles(
  files: readonly string[],
  others: readonly { readonly ref: string }[],
  options: ReadOptions,
  report: Report,
): Promise<Draft['triples']> {
  if (files.length === 0) return [];
  const known = new Set(others.map(({ ref }) => ref));
  const stated: (Triple & Spot)[] = [];
  for (const source of files) {
    const file = path.basename(source);
    function refFor(iri: string): string {
      if (iri.startsWith('_:'))
        return refOf(options.subject, options.key, 'blank', file, iri.slice(2));
      if (iri === '') return refOf(options.subject, options.key, 'file', file);
      // An IRI cannot have a space, which a ref may.
      return !known.has(iri) && known.has(unescape(iri)) ? unescape(iri) : iri;
    }
    for (const { ref, predicate: iri, lang, value, isRef } of await readTurtle(
      source,
      options,
      report,
    )) {
      const predicate = spellingOf(iri);
      if (isSecret(predicate) && isRef)
        throw unreadable({ file }, `the ${predicate} of ${quote(ref)} must be a text in quotes.`);
      stated.push({
        file,
        ref: refFor(ref),
        predicate,
        lang,
        value: isRef ? refFor(value) : value,
        isRef,
      });
    }
  }

  for (const { ref } of stated) known.add(ref);
  const isKnown = (ref: string): boolean => known.has(ref);
  // Only where a reader would take an IRI for a text, or the other way round, is the kind stored.
  return stated.map(({ isRef, ...row }) => {
    const [meant, read] = [{ ...row, isRef }, row].map((one) =>
      isReference(normalize(one), isKnown),
    );
    return meant === read ? row : { ...row, lang: meant ? AS_IRI : AS_TEXT };
  });
}
