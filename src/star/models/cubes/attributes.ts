import { required } from '../../../model/errors.js';
import { parseLanguage } from '../../../model/language.js';
import { getOrCreate } from '../../../model/maps.js';
import { joinsOf, type Attribute, type LocalTerm, type Term } from '../../../model/star.js';
import { quote } from '../../../model/suggest.js';
import { fieldOf, jsonLocation, ModelFault, orThrow, SOURCE, unknown } from '../json.js';
import type { ModelJson } from '../json.js';
import type { AttributeSpec } from './expand-dimension.js';
import { compileExpression } from './expression.js';
import type { Tables } from './tables.js';

interface Declared {
  readonly spec: AttributeSpec & {
    readonly [key in 'formula' | 'nonadditive']?: string | undefined;
  };
  /** The dimension whose table holds it, unless a mapping says otherwise. */
  readonly dimension?: string | undefined;
  /** What else mappings and expressions may call it: `paid.paid` for the only attribute of `paid`. */
  readonly alias?: string;
}

/** A cube's measures, details and dimension attributes, by the refs that mappings and expressions use. */
export class Attributes {
  readonly #declared = new Map<string, Declared>();
  readonly #refsByAlias = new Map<string, string>();
  readonly #resolved = new Map<string, Attribute | ModelFault>();
  /** The refs that the expression of each has used. */
  readonly #inputs = new Map<string, readonly string[]>();
  readonly #columns = new Map<Term, readonly Term[]>();

  constructor(readonly tables: Tables) {}

  declare(ref: string, declared: Declared): void {
    if (this.#declared.has(ref)) return;
    this.#declared.set(ref, declared);
    if (declared.alias) this.#refsByAlias.set(declared.alias, ref);
  }

  has(ref: string): boolean {
    return this.#declared.has(ref);
  }

  get(name: string, user: ModelJson): Attribute {
    const ref = this.#declared.has(name) ? name : (this.#refsByAlias.get(name) ?? name);
    const declared = this.#declared.get(ref);
    if (!declared)
      throw unknown(user, 'the cube has no measure or attribute', ref, this.#declared.keys());
    if (!this.#resolved.has(ref)) {
      const source = declared.spec[SOURCE];
      this.#resolved.set(
        ref,
        new ModelFault(source, `the expression of ${quote(ref)} refers to itself`),
      );
      try {
        this.#resolved.set(ref, this.#resolve(ref, declared));
      } catch (error) {
        if (!(error instanceof ModelFault)) throw error;
        this.#resolved.set(ref, error);
      }
    }
    return orThrow(required(this.#resolved.get(ref)));
  }

  /** The columns that a term is made of. */
  columnsIn(term: Term): readonly Term[] {
    return getOrCreate(this.#columns, term, () => [term]);
  }

  /** The kinds of stock that a value is. What is worked out from a stock is one too, unless it says otherwise. */
  nonadditiveIn(ref: string): string[] {
    const own = this.#declared.get(ref)?.spec.nonadditive;
    if (own) return [own];
    return [...new Set((this.#inputs.get(ref) ?? []).flatMap((one) => this.nonadditiveIn(one)))];
  }

  #resolve(ref: string, { spec, dimension, alias = ref }: Declared): Attribute {
    const { name, locales = [], missing_value: missing = null } = spec;
    const written = spec.expression ?? spec.formula;
    if (written) return { key: ref, missing, terms: [this.#calculate(ref, written, spec)] };

    const inLocale = (locale?: string): LocalTerm => {
      const [suffix, column] = locale ? [`.${locale}`, `${name}_${locale}`] : ['', name];
      const key = this.tables.spellingOf(ref + suffix, alias + suffix);
      const term = this.tables.column(key, column, dimension, spec[SOURCE]);
      return { ...term, lang: (locale && parseLanguage(locale)) || null };
    };
    return { key: ref, missing, terms: [inLocale(locales[0]), ...locales.slice(1).map(inLocale)] };
  }

  #calculate(ref: string, written: string, spec: Declared['spec']): LocalTerm {
    const json = fieldOf(spec, spec.expression ? 'expression' : 'formula');
    const what = `the expression of ${quote(ref)}`;
    const columns: Term[] = [];
    const inputs = new Set<string>();
    const sql = compileExpression(written, json, what, {
      resolve: (name) => {
        const [term] = this.get(name, json).terms;
        columns.push(...this.columnsIn(term));
        inputs.add(name);
        return term.sql;
      },
    });
    const term = { sql, joins: joinsOf(columns), what, at: jsonLocation(json), lang: null };
    this.#columns.set(term, columns);
    this.#inputs.set(ref, [...inputs]);
    return term;
  }
}
