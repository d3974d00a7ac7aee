import type { Property } from '../../model/dataset.js';
import { quote } from '../../model/suggest.js';
import type { Spot } from '../report.js';

/** A classification, whatever it was read from. */
export interface Scheme extends Spot {
  readonly iri: string;
  readonly code?: string;
  readonly names: readonly Label[];
  readonly concepts: readonly SchemeConcept[];
  /** Whether the order of its concepts is meant. */
  readonly isOrdered: boolean;
  readonly role?: 'geo';
  /** Reduces a name to what its other spellings share. */
  readonly simplify?: (name: string) => string;
  /** The names of wholes that are no concept of it, such as continents. */
  readonly aggregates?: readonly string[];
  /** GeoJSON with a feature for each id whose concept has a shape. */
  readonly shapes?: (concepts: ReadonlyMap<string, SchemeConcept>) => Promise<string>;
}

export type Label = Pick<Property, 'lang' | 'value'>;

export interface SchemeConcept {
  readonly iri: string;
  /** The first is its notation. */
  readonly codes: readonly string[];
  readonly names: readonly Label[];
  /** Other names that find it, the surer lists first. They are not stored. */
  readonly aliases: readonly (readonly string[])[];
  /** The IRIs of the scheme's concepts that are right above it. */
  readonly broader: readonly string[];
}

/** What a message calls a concept. */
export function titleOf({ names, codes, iri }: SchemeConcept): string {
  const [name, code] = [names[0]?.value, codes[0]];
  return name && code && name !== code ? `${quote(name)} (${code})` : quote(name ?? code ?? iri);
}

const LISTED = 30;

/** A list for a message, cut short if it is long. */
export function listOf(items: readonly string[]): string {
  const more = items.length > LISTED ? ` and ${items.length - LISTED} more` : '';
  return items.slice(0, LISTED).join(', ') + more;
}
