// What the address of a catalogue page holds besides its path.
import { pageHref, type Address } from '../shell/address.js';

export interface Parameters {
  /** The text of a search. */
  readonly q: string;
  /** The years that a search is held to. */
  readonly from: string;
  readonly to: string;
  /** Its keys from the top down, each in a parameter of its own. */
  readonly topic: readonly string[];
  /** From 1. */
  readonly page: number;
}

export const PAGE_SIZE = 20;

export function parseParameters(query: string): Parameters {
  const params = new URLSearchParams(query);
  const [q = '', from = '', to = '', page = ''] = ['q', 'from', 'to', 'page'].map(
    (name) => params.get(name) ?? '',
  );
  return {
    q,
    from,
    to,
    topic: params.getAll('topic'),
    page: /^[1-9]\d{0,6}$/.test(page) ? Number(page) : 1,
  };
}

export function catalogueHref(
  address: Address,
  path: readonly string[],
  { q = '', from = '', to = '', topic = [], page = 1 }: Partial<Parameters>,
): string {
  const pairs = [
    ...topic.map((key) => ['topic', key]),
    ...Object.entries({ q, from, to, page: page > 1 ? String(page) : '' }).filter(
      ([, value]) => value,
    ),
  ];
  return pageHref(address, path, new URLSearchParams(pairs).toString());
}

/** The variables that ask for a page. */
export function pagingOf(page: number, first = PAGE_SIZE): { first: number; offset: number } {
  return { first, offset: (page - 1) * first };
}
