import { quote } from '../../model/suggest.js';
import type { Queryable } from '../../sql/database.js';
import { listColumns, listForeignKeys } from '../../sql/star/catalogue.js';
import type { ForeignKey, Relation } from '../../sql/star/catalogue.js';
import { readStatistics } from '../../sql/star/statistics.js';
import { kindOf, looksSecret, type Column } from './columns.js';
import { fullName } from './find-table.js';
import { plainName, subjectOfKey, subjectOfTable } from './names.js';

/** A table with the columns that a draft may use, and its keys among those. */
export interface Table extends Omit<Relation, 'uniqueKeys'> {
  readonly columns: readonly Column[];
  readonly uniqueKeys: readonly (readonly Column[])[];
  /** Those that a draft cannot follow are here too. */
  readonly foreignKeys: readonly ForeignKey[];
  /** The columns that are left out, each with the reason. */
  readonly omitted: readonly string[];
}

export interface Reference {
  readonly columns: readonly Column[];
  readonly target: Table;
  readonly targetColumns: readonly Column[];
  /** Whether only the column's name says so. */
  readonly isGuessed: boolean;
}

/** Reads tables and their references from the catalogue, each once. */
export class Catalogue {
  readonly #tables = new Map<number, Table>();
  readonly #references = new Map<Table, Reference[]>();

  constructor(
    readonly db: Queryable,
    readonly relations: readonly Relation[],
  ) {}

  async table(relation: Relation): Promise<Table> {
    const table = this.#tables.get(relation.oid) ?? (await readTable(this.db, relation));
    this.#tables.set(relation.oid, table);
    return table;
  }

  /** Each leads to a unique key, so none finds several rows for one. */
  async references(table: Table): Promise<Reference[]> {
    const known = this.#references.get(table);
    if (known) return known;
    const declared = table.foreignKeys;
    const guessed = table.columns
      .filter(({ name }) => !declared.some(({ columns }) => columns.includes(name)))
      .flatMap((column) => guessKey(column, table, this.relations) ?? []);
    const found: Reference[] = [];
    for (const key of [...declared, ...guessed]) {
      const relation = this.relations.find(({ oid }) => oid === key.target);
      const columns = columnsNamed(key.columns, table.columns);
      const isRepeat = found.some((one) => namesOf(one.columns) === key.columns.join('\0'));
      if (!relation?.isReadable || !columns || isRepeat) continue;
      const target = await this.table(relation);
      const targetColumns = columnsNamed(key.targetColumns, target.columns);
      if (targetColumns?.every((one, at) => isComparable(one, columns[at])))
        found.push({ columns, target, targetColumns, isGuessed: guessed.includes(key) });
    }
    this.#references.set(table, found);
    return found;
  }
}

function namesOf(columns: readonly Column[]): string {
  return columns.map(({ name }) => name).join('\0');
}

function columnsNamed(names: readonly string[], among: readonly Column[]): Column[] | undefined {
  const found = names.flatMap((name) => among.find((one) => one.name === name) ?? []);
  return found.length === names.length ? found : undefined;
}

function isComparable(one: Column, other: Column | undefined): boolean {
  if (one.type === other?.type) return true;
  return one.kind === other?.kind && /^(number|text|date)$/.test(one.kind);
}

async function readTable(db: Queryable, relation: Relation): Promise<Table> {
  const omitted: string[] = [];
  const usable = (await listColumns(db, relation)).flatMap((column) => {
    const kind = kindOf(column);
    if (kind && column.isReadable && !looksSecret(column)) return { ...column, kind };
    const why = kind
      ? 'it looks like a secret'
      : `its type is ${column.type.replace(/^_(.*)/, '$1[]')}`;
    const name = quote(`${fullName(relation)}.${column.name}`);
    omitted.push(
      `${name} is left out, since ${column.isReadable ? why : 'this role may not read it'}.`,
    );
    return [];
  });
  const statistics = await readStatistics(
    db,
    relation,
    usable.map(({ name }) => name),
  );
  const columns = usable.map((one) => ({ ...one, statistics: statistics.get(one.name) }));
  const uniqueKeys = relation.uniqueKeys
    .map((names) => columnsNamed(names, columns))
    .filter((key) => key !== undefined);
  const foreignKeys = await listForeignKeys(db, relation.oid);
  return { ...relation, columns, uniqueKeys, foreignKeys, omitted };
}

/**
 * Many warehouses declare no foreign keys. `customer_id` or `billing_customer_id` is then taken to
 * mean the key of the table `customer`, `customers` or `dim_customer` in the same schema.
 */
function guessKey(column: Column, table: Table, all: readonly Relation[]): ForeignKey | undefined {
  const [name, subject] = [plainName(column.name), subjectOfKey(column.name)];
  const isOwnKey = table.uniqueKeys.some((key) => key.length === 1 && key[0] === column);
  if (subject === name || subject === '' || isOwnKey) return undefined;
  const fits = all.flatMap((other) => {
    const its = subjectOfTable(other.name);
    if (other.schema !== table.schema || other.oid === table.oid || other.isPartition) return [];
    if (subject !== its && !subject.endsWith(`_${its}`)) return [];
    // `country_code` is not the `id` of a country.
    const key = other.uniqueKeys.find(
      ([first = '', second]) => second === undefined && `_${name}`.endsWith(`_${plainName(first)}`),
    );
    return key ? { columns: [column.name], target: other.oid, targetColumns: key, its } : [];
  });
  const [best, next] = fits.sort((a, b) => b.its.length - a.its.length);
  return best?.its === next?.its ? undefined : best;
}
