import { getOrCreate } from '../../model/maps.js';
import { isNumeral } from './row-source.js';

/** Splits a value such as `12.5%` or `-$1,200` into its number and its unit symbol. */
export function splitUnit(text: string): [number: string, unit: string] | undefined {
  const [sign] = /(?<=^[-+−]?)([A-Z]{0,2}\$|[€£¥₹±])|[%$€£¥]$/.exec(text) ?? [];
  const number =
    sign &&
    text
      .replace(sign, '')
      .trim()
      .replace(/^([-+−])\s+/, '$1');
  return sign && number && isNumeral(number) ? [number, sign] : undefined;
}

/** The units that the values of each measure are written with. */
export class Units {
  readonly #seen = new Map<number, Set<string>>();

  /** Records the unit of one of a measure's values. A number without a unit has ''. */
  add(measure: number, unit: string): void {
    getOrCreate(this.#seen, measure, () => new Set()).add(unit);
  }

  hasAny(): boolean {
    return [...this.#seen.keys()].some((measure) => this.of(measure));
  }

  /**
   * A measure's unit, if it has just one. `%` does not count where some values lack it, since those
   * may be fractions.
   */
  of(measure: number): string | undefined {
    const seen = this.#seen.get(measure) ?? new Set();
    const [unit, second] = [...seen].filter(Boolean);
    return second || (unit === '%' && seen.has('')) ? undefined : unit;
  }
}
