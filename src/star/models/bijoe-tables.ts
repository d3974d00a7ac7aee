import pg from 'pg';
import type { Report } from '../../import/report.js';
import { required } from '../../model/errors.js';
import { joinsOf, type Join, type Term } from '../../model/star.js';
import { quote } from '../../model/suggest.js';
import {
  child,
  declaredName,
  fieldOf,
  jsonItems,
  jsonLocation,
  ModelFault,
  oneOf,
  orReport,
  orThrow,
  parse,
  requiredName,
  unknown,
} from './json.js';
import type { ModelJson } from './json.js';

const JOIN = {
  name: requiredName,
  table: requiredName,
  master: requiredName,
  detail: requiredName,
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
  readonly #declared: ReadonlyMap<string, ModelJson>;
  readonly #joins = new Map<string, Join | ModelFault>();
  readonly #written: string;

  constructor(
    cube: ModelJson,
    factTable: string,
    readonly report: Report,
  ) {
    const isQuery = factTable.trim().startsWith('(');
    const alias = quoted(isQuery ? ['facts'] : partsOf(factTable).slice(-1));
    this.fact = { alias, sql: isQuery ? `${factTable} AS ${alias}` : quoted(partsOf(factTable)) };
    this.#written = JSON.stringify(cube.value);
    const joins = jsonItems(cube, 'joins');
    this.#declared = new Map(joins.map((json) => [declaredName(json) ?? '', json]));
    for (const json of joins) {
      const key = declaredName(json) ?? '';
      orReport(report, () => {
        if (this.#declared.get(key) === json) return this.join(key, json);
        throw new ModelFault(json, `a later join is named ${quote(key)} too`);
      });
    }
  }

  /** A join by its name, with those that it hangs from before it. */
  join(key: string, user: ModelJson): Join[] {
    const json = this.#declared.get(key);
    if (!json) throw unknown(user, 'the cube declares no join', key, this.#declared.keys());
    if (!this.#joins.has(key)) {
      this.#joins.set(key, new ModelFault(json, `the join ${quote(key)} hangs from itself`));
      this.#joins.set(
        key,
        orReport(this.report, () => this.#read(json)),
      );
    }
    const join = orThrow(required(this.#joins.get(key)));
    return [...join.after, join];
  }

  /** Some of the model's SQL. It gets the joins that it names, besides those that are listed for it. */
  term(json: ModelJson, written: string, what: string, listed: readonly Join[] = []): Term {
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
    return { sql, joins, what, at: jsonLocation(json) };
  }

  fill(json: ModelJson, written: string, what: string): string {
    if (/\{(table_expression|where_conditions)\}/.test(written)) {
      const why =
        'depends on the rest of the query, which no cell may. For a percentage, use Cell.share';
      throw new ModelFault(json, `${what} ${why}`);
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

  #read(json: ModelJson): Join {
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
      at: jsonLocation(json),
      what: `the join ${quote(spec.name)}`,
      table: `${table} AS ${alias}`,
      alias,
      on: `${other === undefined ? this.fact.alias : this.#aliasOf(other)}.${quoted([column])} = ${detail}`,
      columns: [detail],
      after: other === undefined ? [] : this.join(other, child(json, 'master')),
      keepsFacts: spec.kind === 'left' || spec.kind === 'full',
      keepsMembers: spec.kind === 'right' || spec.kind === 'full',
    };
  }
}
