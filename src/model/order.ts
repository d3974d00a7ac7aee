import type { Node } from './dataset.js';
import { required } from './errors.js';
import { nameOf, propertyOf, type Language } from './language.js';
import { comparePeriods } from './time/period.js';
import { atOnce, sorted, tabulate, type Work } from './work.js';

export function sortOf(node: Node, language: Language): number | null {
  const sort = propertyOf(node.about, 'sort', language);
  return sort === null ? null : Number(sort);
}

/** Orders siblings: those with a `sort` by it, then periods by the calendar, then the rest by name. */
export function siblingSorter(language: Language): (siblings: readonly Node[]) => Work<Node[]> {
  const collator = new Intl.Collator([language.asked, language.server, 'en']);
  return function* (siblings) {
    const keyed = yield* tabulate(siblings.length, (at) => {
      const node = required(siblings[at]);
      return { node, sort: sortOf(node, language) ?? Infinity, name: nameOf(node, language) };
    });
    const inOrder = yield* sorted(
      keyed,
      (a, b) =>
        (a.sort === b.sort ? 0 : a.sort - b.sort) ||
        byCalendar(a.node, b.node) ||
        collator.compare(a.name, b.name) ||
        (a.node.key < b.node.key ? -1 : 1),
    );
    return inOrder.map(({ node }) => node);
  };
}

export function siblingOrder(language: Language): (siblings: readonly Node[]) => Node[] {
  const sort = siblingSorter(language);
  return (siblings) => atOnce(sort(siblings));
}

/** Nodes without a period come last. */
export function byCalendar({ period: a }: Node, { period: b }: Node): number {
  return a && b ? comparePeriods(a, b) : Number(!a) - Number(!b);
}
