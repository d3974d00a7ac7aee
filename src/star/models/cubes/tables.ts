import pg from 'pg';
import { Report } from '../../../import/report.js';
import type { Join, Term } from '../../../model/star.js';
import { quote } from '../../../model/suggest.js';
import {
  child,
  ignore,
  isRecord,
  jsonLocation,
  ModelFault,
  orReport,
  parse,
  SOURCE,
} from '../json.js';
import type { ModelJson } from '../json.js';
import { denormalizedView } from './denormalized-view.js';
import type { ExpandedCube, JoinSpec } from './expand-cube.js';
import { COLUMN, type Spec } from './shapes.js';

type Column = Spec<typeof COLUMN>;

interface Declared {
  readonly spec: JoinSpec;
  readonly master: Column;
  readonly detail: Column;
  /** What mappings and other joins call the table. */
  readonly key: string;
}

function quoted(...names: (string | undefined)[]): string {
  return names.flatMap((one) => (one ? pg.escapeIdentifier(one) : [])).join('.');
}

/** Finds the columns of a Cubes cube, and the joins that lead to them. */
export class Tables {
  readonly fact: { readonly sql: string; readonly alias: string };
  readonly #factName: string;
  readonly #declared: readonly Declared[];
  readonly #joins = new Map<Declared, Join>();
  readonly #used = new Set<string>();
  /** Whether one view holds all the columns, each named by its ref. */
  readonly #isDenormalized: boolean;

  constructor(
    readonly cube: ExpandedCube,
    readonly report: Report,
  ) {
    const { fact_prefix = '', fact_suffix = '', schema } = cube.options;
    const view = denormalizedView(cube);
    this.#isDenormalized = view !== undefined;
    this.#factName = view?.name ?? (cube.head.fact || fact_prefix + cube.head.name + fact_suffix);
    const alias = quoted(this.#factName);
    this.fact = { sql: quoted(view?.schema ?? schema, this.#factName), alias };
    this.#declared = cube.joins
      .map((spec) => orReport(report, () => this.#declare(spec)))
      .flatMap((join) => (join instanceof ModelFault ? [] : [join]));
  }

  /**
   * The spelling of a ref that its mapping has. Cubes itself knows only the usual one, so real models
   * have the other mapped to tables that they never join, and there it is not used.
   */
  spellingOf(usual: string, other: string): string {
    const { mappings } = this.cube;
    const json = this.#isDenormalized || mappings.has(usual) ? undefined : mappings.get(other);
    const column = json && orReport(new Report(), () => this.#parse(json, new Report()));
    if (!column || column instanceof ModelFault) return usual;
    return this.#isFact(column) || this.#find(column) ? other : usual;
  }

  /** The column that a ref is mapped to, else that of a dimension's or the fact table. */
  column(ref: string, column: string, dimension: string | undefined, user: ModelJson): Term {
    const mapping = this.#isDenormalized ? undefined : this.cube.mappings.get(ref);
    this.#used.add(ref);
    const { dimension_prefix = '', dimension_suffix = '' } = this.cube.options;
    const table = dimension && dimension_prefix + dimension + dimension_suffix;
    const usual = this.#isDenormalized ? { column: ref } : { table, column };
    const found = mapping ? this.#parse(mapping) : { ...usual, [SOURCE]: user };
    const what = `the ${mapping ? 'mapping' : 'column'} of ${quote(ref)}`;
    const joins = this.#route(found, what, []);
    if (typeof found.column !== 'string' && ref !== (this.cube.head.key ?? 'id'))
      throw new ModelFault(found[SOURCE], `${what} lists several columns`);
    const columns = [found.column].flat().map((one) => applied(found, this.#qualify(found, one)));
    return {
      sql: columns.length > 1 ? `ROW(${columns.join(', ')})::text` : columns.join(),
      joins,
      what,
      at: jsonLocation(found[SOURCE]),
    };
  }

  /** The cube's own mappings and joins that nothing has asked for. */
  warnOfUnused(): void {
    // They tell how the view is made.
    if (this.#isDenormalized) return;
    const isOwn = ({ file, path }: ModelJson): boolean =>
      file === this.cube.head[SOURCE].file && path.startsWith(`${this.cube.head[SOURCE].path}.`);
    for (const [ref, json] of this.cube.mappings) {
      if (isOwn(json) && !this.#used.has(ref))
        ignore(json, this.report, 'nothing uses this mapping.');
    }
    for (const join of this.#declared) {
      const json = join.spec[SOURCE];
      if (isOwn(json) && !this.#joins.has(join))
        ignore(json, this.report, 'nothing uses this join.');
    }
  }

  #parse(json: ModelJson, report = this.report): Column {
    if (json.value === undefined) throw new ModelFault(json, 'a join needs a master and a detail');
    if (isRecord(json.value)) return parse(json, COLUMN, report);
    const parts: unknown = typeof json.value === 'string' ? json.value.split('.') : json.value;
    if (!Array.isArray(parts) || parts.length > 3)
      throw new ModelFault(json, 'this should be "table.column"');
    const steps: readonly unknown[] = parts;
    const [column, table, schema] = steps.toReversed();
    return parse({ ...json, value: { schema, table, column } }, COLUMN, report);
  }

  #declare(spec: JoinSpec): Declared {
    const side = (key: 'master' | 'detail'): Column =>
      this.#parse({ ...child(spec[SOURCE], key), value: spec[key] });
    const [master, detail] = [side('master'), side('detail')];
    if (!detail.table) throw new ModelFault(detail[SOURCE], "a join's detail must name its table");
    if ([master.column].flat().length !== [detail.column].flat().length) {
      throw new ModelFault(
        spec[SOURCE],
        'the master and the detail have different numbers of columns',
      );
    }
    return { spec, master, detail, key: spec.alias ?? detail.table };
  }

  #isFact({ table, schema }: Column): boolean {
    return (
      !table ||
      (table === this.#factName &&
        (schema ?? this.cube.options.schema) === (this.cube.options.schema ?? schema))
    );
  }

  /** The cube's own joins come first. Of the model's, only those that start from this cube are used. */
  #find(column: Column, passed: readonly Declared[] = []): Declared | undefined {
    const candidates = this.#declared.filter(
      (join) =>
        join.key === column.table &&
        !passed.includes(join) &&
        (column.schema ?? join.detail.schema) === (join.detail.schema ?? column.schema),
    );
    const leads = (join: Declared): boolean =>
      this.#isFact(join.master) || this.#find(join.master, [...passed, join]) !== undefined;
    return candidates.find(leads) ?? (passed.length === 0 ? candidates[0] : undefined);
  }

  #aliasOf(join: Declared): string {
    const { key, detail } = join;
    const hasNamesake = this.#declared.some(
      (one) => one.key === key && one.detail.schema !== detail.schema,
    );
    return hasNamesake && detail.schema ? `${detail.schema}.${key}` : key;
  }

  #qualify(owner: Column, column: string): string {
    const join = this.#isFact(owner) ? undefined : this.#find(owner);
    return quoted(join ? this.#aliasOf(join) : this.#factName, column);
  }

  /** The joins from the fact table to a column's. */
  #route(column: Column, what: string, passed: readonly Declared[]): Join[] {
    if (this.#isFact(column)) return [];
    const declared = this.#find(column);
    if (!declared || passed.includes(declared)) {
      const problem = `${what} needs the table ${quote(column.table ?? '')}, and no join leads to it from ${quote(this.#factName)}`;
      throw new ModelFault(column[SOURCE], problem);
    }
    const join = this.#joins.get(declared) ?? this.#build(declared, passed);
    this.#joins.set(declared, join);
    return [...join.after, join];
  }

  #build(declared: Declared, passed: readonly Declared[]): Join {
    const { spec, master, detail, key } = declared;
    const what = `the join to ${quote(key)}`;
    const after = this.#route(master, what, [...passed, declared]);
    const alias = this.#aliasOf(declared);
    const schema = detail.schema ?? this.cube.options.dimension_schema ?? this.cube.options.schema;
    const columns = [detail.column].flat().map((one) => applied(detail, quoted(alias, one)));
    const masters = [master.column]
      .flat()
      .map((one) => applied(master, this.#qualify(master, one)));
    return {
      what,
      at: jsonLocation(spec[SOURCE]),
      table: `${quoted(schema, detail.table)} AS ${quoted(alias)}`,
      alias: quoted(alias),
      on: masters.map((one, at) => `${one} = ${columns[at]}`).join(' AND '),
      columns,
      after,
      keepsFacts: spec.method === 'master',
      keepsMembers: spec.method === 'detail',
    };
  }
}

function applied({ extract, function: fn }: Column, sql: string): string {
  const part = extract ? `date_part('${extract === 'weekday' ? 'dow' : extract}', ${sql})` : sql;
  // `date(x)` and `text(x)` are casts already, but SQL's grammar has no `numeric(x)`.
  if (fn === 'numeric') return `(${part})::numeric`;
  return fn ? `${fn}(${part})` : part;
}
