import { admitRead } from '../catalogue/access.js';
import type { CubeView } from '../catalogue/view.js';
import { page, type Direction, type Paging } from '../model/arrange.js';
import type { Position } from '../model/box.js';
import { MEASURE } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import type { Fact, FactOrder, FactReader } from '../model/facts.js';
import type { Selection } from '../model/selection.js';
import { notFound, quote } from '../model/suggest.js';
import { emptyCoordinate, moveTo } from './coordinate.js';

export const DEFAULT_FACTS = 100;

export interface FactOptions extends Paging {
  readonly where?: readonly Selection[] | null;
  readonly fields?: readonly string[] | null;
  readonly orderBy?: string | null;
  readonly order?: Direction | null;
  readonly thenBy?: readonly FactOrder[];
  /** More cuts beside `where`, any number on one dimension. */
  readonly within?: readonly Position[];
}

/** Each part takes a statement, so neither is read until it is asked for. */
export interface FactPage {
  total(): Promise<number>;
  rows(): Promise<readonly Fact[]>;
}

function readerOf(view: CubeView): FactReader {
  const { backend, owner, path } = view;
  if (!backend.facts) {
    const message = `Cube ${quote(path)} has no underlying rows: it lacks the feature FACTS.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  admitRead(view);
  // A row may name any node, so the reader must know which of them are closed to this caller.
  const mayShowClosed = owner.dataset.nodePasswords.length > 0 || !view.opensAll;
  if (mayShowClosed && (!backend.facts.isConfined || owner.restrictions)) {
    throw new KuutioError('FORBIDDEN', `The rows of cube ${quote(path)} are not open.`);
  }
  return backend.facts;
}

export function factsOf(view: CubeView, options: FactOptions): FactPage {
  const reader = readerOf(view);
  const known = (key: string): string => {
    if (reader.fields.includes(key)) return key;
    const broken = view.broken?.find((part) => part.kind === 'field' && part.key === key);
    throw broken?.error ?? notFound(`Cube ${quote(view.path)} has no field`, key, reader.fields);
  };
  const selections = (options.where ?? []).filter(({ dimension }) => dimension !== MEASURE);
  const first = options.first ?? DEFAULT_FACTS;
  const query = {
    where: [...moveTo(view, emptyCoordinate(view), selections), ...(options.within ?? [])].filter(
      (position) => position !== null,
    ),
    fields: [...new Set(options.fields?.map(known) ?? reader.fields)],
    orderBy: options.orderBy == null ? null : known(options.orderBy),
    descending: options.order === 'DESC',
    thenBy: options.thenBy?.map((one) => ({ ...one, field: known(one.field) })),
    language: view.language,
    first,
    offset: options.offset,
  };
  // Refuses negative paging as every other list does.
  page([], query);
  const { requestContext } = view;
  requestContext.spend(first);
  let total: Promise<number> | undefined;
  let rows: Promise<readonly Fact[]> | undefined;
  return {
    total: () =>
      (total ??= requestContext.statement((signal) => reader.count(query.where, signal))),
    rows: () => (rows ??= requestContext.statement((signal) => reader.list(query, signal))),
  };
}

export async function factOf(view: CubeView, key: string): Promise<Fact> {
  const reader = readerOf(view);
  view.requestContext.spend(1);
  const fact = await view.requestContext.statement((signal) =>
    reader.find(key, view.language, signal),
  );
  if (fact) return fact;
  throw notFound(`Cube ${quote(view.path)} has no fact with the key`, key, []);
}
