// What a draft says of the dimension that is to be classified.
import type { Triple } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { fold, plainValue } from '../../model/language.js';
import { groupBy } from '../../model/maps.js';
import { predicateIri } from '../../rdf/terms.js';
import { normalize, SYNONYMS } from '../../rdf/vocabulary.js';
import type { Draft, DraftNode } from '../draft.js';
import { asciiKey } from '../parsed/keys.js';
import type { Labelled } from './match.js';

export interface ClassifiedDimension {
  readonly key: string;
  /** The ref that describes it, if one does. */
  readonly ref: string | undefined;
  readonly root: DraftNode;
  /** All of its rows but the root. */
  readonly rows: readonly DraftNode[];
  /** The nodes that are to get concepts: those of the level, if a level was named. */
  readonly nodes: readonly Labelled[];
  /** The languages that the dataset has names in. */
  readonly languages: readonly string[];
  readonly about: (ref: string) => readonly Triple[];
  /** A ref's values of a predicate, such as `code`, and of its synonyms. */
  readonly textsOf: (ref: string, predicate: string) => string[];
  readonly labelled: (row: DraftNode) => Labelled;
}

export function dimensionKeys({ cubes }: Draft): string[] {
  return [...new Set(cubes.flatMap((cube) => cube.dimensions))];
}

/** The dimensions that have a key or a name, or else that have a level with it. */
export function dimensionsCalled(draft: Draft, name: string): ClassifiedDimension[] {
  const triples = draft.triples.map(normalize);
  const byRef = groupBy(triples, ({ ref }) => ref);
  const about = (ref: string): readonly Triple[] => byRef.get(ref) ?? [];
  const typed = groupBy(
    triples.filter(({ predicate }) => predicate === 'is'),
    ({ value }) => value,
  );
  const textsOf = (ref: string, what: string): string[] => {
    const iris = SYNONYMS.get(what) ?? [predicateIri(what)];
    return about(ref).flatMap(({ predicate, value }) =>
      value && iris.includes(predicateIri(predicate)) ? value : [],
    );
  };
  const isCalled = (what: string, key: string): boolean =>
    [
      key,
      ...(typed.get(what) ?? []).flatMap(({ ref }) => [
        ...textsOf(ref, 'name'),
        ...textsOf(ref, 'id'),
      ]),
    ].some((text) => fold(text).trim() === fold(name).trim() || text === asciiKey(name, ''));
  function labelled({ ref, key }: DraftNode): Labelled {
    const names = textsOf(ref, 'name');
    // A key may be a code that nobody declared, but a number beside a name is more likely an id.
    const isId = names.length > 0 && /^[1-9]\d*$/.test(key);
    return { ref, names, code: textsOf(ref, 'code')[0] ?? (isId ? '' : key) };
  }

  function describe(key: string, level?: string): ClassifiedDimension {
    const own = draft.tree.filter((row) => row.dimension === key);
    const rows = own.filter((row) => row.parentKey !== null);
    const wanted = rows.filter((row) => level === undefined || row.level === level);
    return {
      key,
      ref: typed.get(key)?.[0]?.ref,
      root: required(own.find((row) => row.parentKey === null)),
      rows,
      nodes: [...new Map(wanted.map((row) => [row.ref, row])).values()].map(labelled),
      languages: [
        ...new Set(triples.flatMap(({ predicate, lang }) => (predicate === 'name' && lang) || [])),
      ],
      about,
      textsOf,
      labelled,
    };
  }

  const keys = dimensionKeys(draft);
  const found = keys.includes(name) ? [name] : keys.filter((key) => isCalled(key, key));
  if (found.length > 0) return found.map((key) => describe(key));
  return keys.flatMap((key) => {
    const levels = new Set(draft.tree.flatMap((row) => (row.dimension === key ? row.level : [])));
    return [...levels]
      .filter((level) => isCalled(`${key}/${level}`, level))
      .map((level) => describe(key, level));
  });
}

export function hasFigures({ about, root }: ClassifiedDimension): boolean {
  return plainValue(about(root.ref), 'total') !== '0';
}
