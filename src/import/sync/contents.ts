// The names and order of a tree's subjects, topics and datasets.
import path from 'node:path';
import type { Heading, Names, Placement } from '../../model/headings.js';
import { comparable } from '../../model/language.js';
import { getOrCreate, groupBy } from '../../model/maps.js';
import { keyForName } from '../dataset-key.js';
import type { KeyedTable } from './keys.js';
import type { Folder } from './walk.js';

/** `names` is empty where the tree gives none, and undefined where they could not be read. */
type Named<Row> = Omit<Row, 'names'> & { readonly names: Names | undefined };

export interface TreeContents {
  /** `isAliased` tells that the names are from aliases, and not just the folder's own. */
  readonly headings: readonly (Named<Heading> & { readonly isAliased: boolean })[];
  readonly placements: readonly Named<Placement>[];
}

const collator = new Intl.Collator('en', { numeric: true });

export function headingId({ subject, topic }: Pick<Heading, 'subject' | 'topic'>): string {
  return [subject, ...topic].join('/');
}

export function contentsOf(tables: readonly KeyedTable[]): TreeContents {
  const places = new Map<string, { subject: string; topic: string[]; folder: Folder }>();
  const placed = tables.map((table) => {
    const { subject } = table;
    let topic: string[] = [];
    for (const [depth, folder] of table.folders.entries()) {
      const own = {
        subject,
        topic: depth === 0 ? [] : [...topic, keyForName(folder.name)],
        folder,
      };
      const place = getOrCreate(places, comparable(headingId(own)), () => own);
      // Two folders may be one heading, as when two databases have the same subject.
      if (place.folder.aliases?.length === 0 && folder.aliases?.length) place.folder = folder;
      ({ topic } = place);
    }
    return { subject, topic, table };
  });

  const parentOf = ({ subject, topic }: Pick<Heading, 'subject' | 'topic'>): string =>
    topic.length === 0 ? '' : headingId({ subject, topic: topic.slice(0, -1) });
  const headings = ranked([...places.values()], parentOf, ({ folder }) => folder.sortKey).map(
    ([{ subject, topic, folder }, order]) => ({
      subject,
      topic,
      order,
      names: namesOf(folder),
      isAliased: folder.aliases?.length !== 0,
    }),
  );
  const placements = ranked(placed, headingId, ({ table }) => sortKeyOf(table)).map(
    ([{ subject, topic, table }, order]) => ({
      subject,
      key: table.key,
      topic,
      order,
      names: table.options.name ?? (table.labels ? table.labels.aliases : []),
    }),
  );
  return { headings, placements };
}

function sortKeyOf({ labels, path: at }: KeyedTable): string {
  return labels?.sortKey ?? path.posix.parse(at).name;
}

/** As in PxWeb, a language that has no alias shows the folder's name, not another language's alias. */
function namesOf({ aliases, name }: Folder): Names | undefined {
  if (!aliases || aliases.some(({ lang }) => lang === null)) return aliases;
  if (aliases.length === 0 && keyForName(name) === name) return [];
  return [{ lang: null, value: name.normalize() }, ...aliases];
}

/** Each item with its place among its siblings. */
function ranked<T>(
  items: readonly T[],
  parentOf: (item: T) => string,
  keyOf: (item: T) => string,
): [T, number][] {
  return [...groupBy(items, parentOf).values()].flatMap((siblings) =>
    siblings
      .toSorted((a, b) => collator.compare(keyOf(a), keyOf(b)))
      .map((item, at): [T, number] => [item, at + 1]),
  );
}
