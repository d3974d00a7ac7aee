import { quote } from '../../model/suggest.js';
import { properties, type Category, type Variable } from '../parsed/cube.js';
import { depthsOf, withParents } from '../parsed/hierarchy.js';
import type { Report } from '../report.js';
import { positionsOf, type Listing } from './values.js';

/** Follows `HIERARCHIES("variable")="top","top":"child",…`. */
export function withHierarchy(flat: Category[], listing: Listing, report: Report): Category[] {
  const statement = listing.edition.find('HIERARCHIES', listing.name);
  if (!statement) return flat;
  const spot = { file: listing.file, line: statement.line };
  const positions = positionsOf(listing, 'codes');
  const idOf = (text: string): string => listing.ids[positions.get(text) ?? -1] ?? text;
  const items = statement.items.map((tokens) => {
    const texts = tokens.filter(({ isQuoted }) => isQuoted).map(({ text }) => text.trim());
    // Some writers put the colon inside the quotes.
    const isJoined = texts.length === 1 && !positions.has(texts[0]);
    return (isJoined ? texts.flatMap((text) => text.split(':')) : texts).map(idOf);
  });
  const links = items.flatMap(([parentId, id]) => (id === undefined ? [] : [{ parentId, id }]));
  const categories = withParents(flat, links, spot, report);

  const named = new Set(items.flat());
  const [top, second] = categories.filter(({ id, parentId }) => named.has(id) && !parentId);
  if (!top || second) return categories;
  return categories.map((category) => {
    if (named.has(category.id)) return category;
    const message = `the hierarchy leaves out ${quote(category.id)}. It is put right under ${quote(top.id)}.`;
    report.warn('no parent', spot, message);
    return { ...category, parentId: top.id };
  });
}

export function levelsOf(listing: Listing, categories: readonly Category[]): Variable['levels'] {
  const names = listing.edition.list('HIERARCHYNAMES', listing.name);
  if (names.length === 0) return undefined;
  // The depths include that of the place above the top.
  const unnamed = new Set(depthsOf(categories).values()).size - 1 - names.length;
  if (unnamed !== 0 && unnamed !== 1) return undefined;
  const levels = names.map((id, at) => ({
    id,
    about: listing.wordings.flatMap(({ edition, name }) =>
      properties(edition.lang, { name: edition.list('HIERARCHYNAMES', name)[at] }),
    ),
  }));
  return unnamed === 0 ? levels : [{ id: '', about: [] }, ...levels];
}
