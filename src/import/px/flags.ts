// What stands beside a figure: the flags of DATANOTECELL and DATANOTE, and ATTRIBUTES.
import type { Property } from '../../model/dataset.js';
import { properties } from '../parsed/cube.js';
import type { Report } from '../report.js';
import type { Edition } from './edition.js';
import { placeFinder, type Place } from './places.js';
import { textsOf } from './statements.js';
import { saidOfValue, type Listing } from './values.js';

/** What a statement puts on some cells. */
export interface Annotation {
  readonly flag?: string;
  readonly note?: string;
  /** Set on the status attribute, which the cell then no longer takes from the default. */
  readonly isAttribute?: boolean;
}

export interface Annotations {
  readonly entries: readonly (readonly [Place, Annotation])[];
  /** The status of the cells that have no ATTRIBUTES of their own. */
  readonly defaultFlag: string;
  /** The default of each attribute, as a property of the cube. */
  readonly about: readonly Property[];
}

const LEFT_OUT = 'It is left out.';

export function readAnnotations(
  main: Edition,
  listings: readonly Listing[],
  report: Report,
): Annotations {
  const placeOf = placeFinder(listings, main, 'codes', report);
  const placed = (keyword: string): [Place, string[]][] =>
    main.statements.flatMap((one): [Place, string[]][] => {
      const place = one.keyword === keyword && one.subkeys.length > 0 && placeOf(one, LEFT_OUT);
      return place ? [[place, textsOf(one)]] : [];
    });
  const ofValues = listings.flatMap((listing, variable) =>
    listing.values.flatMap((_, position): [Place, string[]][] => {
      const flags = saidOfValue(listing, listing, position, 'DATANOTE').flatMap(textsOf);
      if (flags.length === 0) return [];
      return [[listings.map((__, at) => (at === variable ? position : undefined)), flags]];
    }),
  );
  const flags = [...placed('DATANOTECELL'), ...ofValues].map(
    ([place, texts]) => [place, { flag: texts.join('') }] as const,
  );

  const [ids, names, defaults] = [
    main.list('ATTRIBUTE-ID'),
    main.list('ATTRIBUTE-TEXT'),
    main.list('ATTRIBUTES'),
  ];
  const statusAt = statusAttribute(ids, names);
  // In SDMX, whose codes these are, the status A is that of a normal figure.
  const flagIn = (values: readonly string[]): string => (values[statusAt] ?? '').replace(/^A$/, '');
  const attributes = placed('ATTRIBUTES').map(([place, values]) => {
    const lines = values.flatMap((value, at) =>
      at === statusAt || value === '' || value === defaults[at]
        ? []
        : `${names[at] ?? ids[at] ?? `Attribute ${at + 1}`}: ${value}`,
    );
    return [place, { flag: flagIn(values), note: lines.join('\n'), isAttribute: true }] as const;
  });
  return {
    entries: [...attributes, ...flags],
    defaultFlag: flagIn(defaults),
    about: ids.flatMap((id, at) => properties(null, { [`attribute:${id}`]: defaults[at] })),
  };
}

/** Which attribute is the observation's status, or -1. That of its confidentiality is another. */
function statusAttribute(ids: readonly string[], names: readonly string[]): number {
  if (ids.length === 0) return 0;
  const isStatus = (text = ''): boolean => /status|flag/i.test(text) && !/conf/i.test(text);
  return ids.findIndex((id, at) => isStatus(id) || isStatus(names[at]));
}

/** A cell's status and note, from all that is put on it. */
export function annotate(
  said: readonly Annotation[],
  defaultFlag: string,
): { status: string | null; note: string | null } {
  const flags = said.map(({ flag }) => flag);
  if (!said.some(({ isAttribute }) => isAttribute)) flags.unshift(defaultFlag);
  return {
    status: [...new Set(flags)].join('') || null,
    note: said.flatMap(({ note }) => note || []).join('\n') || null,
  };
}
