import type { Property } from '../../../model/dataset.js';
import { property } from '../../../model/star.js';
import { passwordsInInfo } from '../info-passwords.js';
import { isRecord } from '../json.js';
import { publicInfo } from '../slicer/public-info.js';

/** The steps from the top of a translation to a thing, such as `dimensions`, `date`. */
export type Trail = readonly string[];

export interface Labelled {
  readonly label?: string | undefined;
  readonly description?: string | undefined;
  readonly info?: Readonly<Record<string, unknown>> | undefined;
}

/**
 * Predicates that Kuutio acts on. `info` is free-form, so keys with these names are not taken from
 * it.
 */
const RESERVED = /^(name|code|sort|role|default|total|cardinality|deny|is|measure)$/i;

/** A model's labels, in its own language and in those of its translations. */
export class Labels {
  constructor(
    readonly lang: string | null,
    readonly translations: ReadonlyMap<string, unknown>,
  ) {}

  /** A translation is looked for along each trail in turn. */
  notes(thing: Labelled, ...trails: Trail[]): Property[] {
    const info = Object.entries(publicInfo(thing.info))
      .filter(([key, value]) => !RESERVED.test(key) && value !== null)
      .map(([key, value]) =>
        property(key, typeof value === 'string' ? value : JSON.stringify(value)),
      );
    return [
      ...this.#texts('label', thing.label, trails).map(([lang, text]) =>
        property('name', text, lang),
      ),
      ...this.#texts('description', thing.description, trails).map(([lang, text]) =>
        property('description', text, lang),
      ),
      ...info,
      ...passwordsInInfo(thing.info).map((password) => property('password', password)),
    ];
  }

  #texts(
    field: string,
    own: string | undefined,
    trails: readonly Trail[],
  ): [string | null, string][] {
    const texts = new Map<string | null, string>(own ? [[this.lang, own]] : []);
    for (const [lang, translation] of this.translations) {
      const found = trails
        .map((trail) => trail.reduce(stepInto, translation))
        // A translation may give a label alone in place of an object.
        .map((entry) =>
          typeof entry === 'string' && field === 'label' ? entry : stepInto(entry, field),
        )
        .find((text) => typeof text === 'string');
      if (found) texts.set(lang, found);
    }
    return [...texts];
  }
}

function stepInto(value: unknown, key: string): unknown {
  if (Array.isArray(value)) return value.find((item) => stepInto(item, 'name') === key);
  return isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** `amount_sum` gives `Amount sum`. */
export function labelFrom(name: string): string {
  return name.replaceAll('_', ' ').replace(/^./u, (first) => first.toUpperCase());
}
