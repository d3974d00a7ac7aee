import pg from 'pg';
import { present } from '../../model/errors.js';
import { joinsOf, type Join, type Term } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import type { Report } from '../report.js';
import { attempt, child, Fault, fieldOf, itemsOf, name, nameIn, oneOf } from './json.js';
import { orThrow, parse, placeOf, unknown, type Json } from './json.js';

const JOIN = {
  name,
  table: name,
  master: name,
  detail: name,
  kind: oneOf(['inner', 'left', 'right', 'full']).default('right'),
};

/** The parts of a dotted name as PostgreSQL would store them: in lower case, unless quoted. */
function partsOf(dotted: string): string[] {
  return [...dotted.matchAll(/"((?:[^"]|"")+)"|[^."]+/g)].map(([bare, quoted]) => {
    if (quoted !== undefined) return quoted.replaceAll('""', '"');
    return /^\w+$/.test(bare.trim()) ? bare.trim().toLowerCase() : bare;
  });
}

const quoted = (parts: readonly string[]): string => parts.map(pg.escapeIdentifier).join('.');

/** A Bi-Joe cube's fact table and joins, and the SQL that is written over them. */
export class BijoeTables {
  readonly fact: { readonly sql: string; readonly alias: string };
  readonly #declared: ReadonlyMap<string, Json>;
  readonly #joins = new Map<string, Join | Fault>();
  readonly #written: string;

  constructor(
    cube: Json,
    factTable: string,
    readonly report: Report,
  ) {
    const isQuery = factTable.trim().startsWith('(');
    const alias = quoted(isQuery ? ['facts'] : partsOf(factTable).slice(-1));
    this.fact = { alias, sql: isQuery ? `${factTable} AS ${alias}` : quoted(partsOf(factTable)) };
    this.#written = JSON.stringify(cube.value);
    const joins = itemsOf(cube, 'joins');
    this.#declared = new Map(joins.map((json) => [nameIn(json) ?? '', json]));
    for (const json of joins) {
      const key = nameIn(json) ?? '';
      attempt(report, () => {
        if (this.#declared.get(key) === json) return this.join(key, json);
        throw new Fault(json, `a later join is named ${quote(key)} too`);
      });
    }
  }

  /** A join by its name, with those that it hangs from before it. */
  join(key: string, user: Json): Join[] {
    const json = this.#declared.get(key);
    if (!json) throw unknown(user, 'the cube declares no join', key, this.#declared.keys());
    if (!this.#joins.has(key)) {
      this.#joins.set(key, new Fault(json, `the join ${quote(key)} hangs from itself`));
      this.#joins.set(
        key,
        attempt(this.report, () => this.#read(json)),
      );
    }
    const join = orThrow(present(this.#joins.get(key)));
    return [...join.after, join];
  }

  /** Some of the model's SQL. It gets the joins that it names, besides those that are listed for it. */
  term(json: Json, written: string, what: string, listed: readonly Join[] = []): Term {
    const sql = this.fill(json, written, what);
    const outsideStrings = sql.replace(/'(?:[^']|'')*'/g, "''");
    const qualifiers = [
      ...outsideStrings.matchAll(/(?<![\w."])("(?:[^"]|"")+"|[\p{L}_][\p{L}\w]*)\s*\./gu),
    ];
    const aliases = new Set(qualifiers.map(([, word = '']) => quoted(partsOf(word))));
    // In a subquery, a join's name is more likely that of the table itself.
    const named = /\bselect\b/i.test(outsideStrings)
      ? []
      : [...this.#declared.keys()].filter((key) => aliases.has(this.#aliasOf(key)));
    const joins = joinsOf(
      [listed, ...named.map((key) => this.join(key, json))].map((joins) => ({ joins })),
    );
    return { sql, joins, what, at: placeOf(json) };
  }

  fill(json: Json, written: string, what: string): string {
    if (/\{(table_expression|where_conditions)\}/.test(written)) {
      const why =
        'depends on the rest of the query, which no cell may. For a percentage, use Cell.share';
      throw new Fault(json, `${what} ${why}`);
    }
    return written.replace(/"\{fact_table\}"|\{fact_table\}/g, () => this.fact.alias);
  }

  column(written: string): string {
    return `${this.fact.alias}.${quoted(partsOf(written).slice(-1))}`;
  }

  /** A name with capitals keeps them only if the model's SQL quotes it. */
  #aliasOf(key: string): string {
    const exact = pg.escapeIdentifier(key);
    return this.#written.includes(JSON.stringify(`${exact}.`).slice(1, -1))
      ? exact
      : quoted([partsOf(key).join('.')]);
  }

  #read(json: Json): Join {
    const spec = parse(json, JOIN, this.report);
    const alias = this.#aliasOf(spec.name);
    const [column = '', owner] = partsOf(this.fill(json, spec.master, 'the join')).reverse();
    const other = [...this.#declared.keys()].find(
      (key) => key.toLowerCase() === owner?.toLowerCase(),
    );
    const isOfFact =
      owner === undefined || (other === undefined && quoted([owner]) === this.fact.alias);
    if (!isOfFact && other === undefined) {
      const lead = `the join ${quote(spec.name)} hangs from a join that is not declared:`;
      throw unknown(fieldOf(spec, 'master'), lead, owner, this.#declared.keys());
    }
    const detail = `${alias}.${quoted(partsOf(spec.detail).slice(-1))}`;
    const table = spec.table.trim().startsWith('(') ? spec.table : quoted(partsOf(spec.table));
    return {
      at: placeOf(json),
      what: `the join ${quote(spec.name)}`,
      table: `${table} AS ${alias}`,
      on: `${other === undefined ? this.fact.alias : this.#aliasOf(other)}.${quoted([column])} = ${detail}`,
      columns: [detail],
      after: other === undefined ? [] : this.join(other, child(json, 'master')),
      keepsFacts: spec.kind === 'left' || spec.kind === 'full',
      keepsMembers: spec.kind === 'right' || spec.kind === 'full',
    };
  }
}
