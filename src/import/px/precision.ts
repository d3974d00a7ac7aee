import type { Property } from '../../model/dataset.js';
import { CELL_DECIMALS } from '../../rdf/vocabulary.js';
import { properties } from '../parsed/cube.js';
import type { Edition } from './edition.js';
import { textsOf } from './statements.js';
import { saidOfValue, type Listing } from './values.js';

/** The properties that give decimals to a value, or without one to a table's only measure. */
export type Precision = (listing?: Listing, position?: number) => Property[];

function wholeNumber(text: string | undefined): number | undefined {
  return /^\d+$/.test(text ?? '') ? Number(text) : undefined;
}

/**
 * A value of any variable may have a `PRECISION`, and a cell is shown with the greatest that applies
 * to it. A measure's `decimals` is the greatest of its cells', so a client that rounds by it loses none.
 */
export function readPrecision(main: Edition, listings: readonly Listing[]): Precision {
  const contents = main.text('CONTVARIABLE');
  const usual = wholeNumber(main.text('SHOWDECIMALS')) ?? wholeNumber(main.text('DECIMALS'));
  const given = new Map(
    listings.map((listing) => [
      listing,
      listing.values.map((_, at) =>
        wholeNumber(textsOf(saidOfValue(listing, listing, at, 'PRECISION')[0])[0]),
      ),
    ]),
  );
  const varying = listings.filter(
    (one) => one.name !== contents && given.get(one)?.some((own) => own !== undefined),
  );
  const elsewhere = varying
    .flatMap((one) => given.get(one) ?? [])
    .reduce<number>((most, own) => Math.max(most, own ?? 0), 0);

  return (listing, position = 0) => {
    const own = listing && given.get(listing)?.[position];
    if (listing && listing.name !== contents)
      return properties(null, {
        [CELL_DECIMALS]: varying.includes(listing) ? `${own ?? 0}` : null,
      });
    const least = own ?? usual;
    if (least === undefined) return [];
    return properties(null, {
      decimals: String(Math.max(least, elsewhere)),
      [CELL_DECIMALS]: least < elsewhere ? String(least) : null,
    });
  };
}
