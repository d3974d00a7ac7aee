import type { Property } from './dataset.js';
import { property } from './star.js';

const WORDS = {
  Total: { fi: 'Yhteensä', sv: 'Totalt', fr: 'Total', de: 'Insgesamt', es: 'Total' },
  Unknown: { fi: 'Tuntematon', sv: 'Okänd', fr: 'Inconnu', de: 'Unbekannt', es: 'Desconocido' },
};

/** The names of a node that no table holds, in those of a model's languages that Kuutio knows. */
export function namesFor(word: keyof typeof WORDS, languages: readonly string[]): Property[] {
  const known = Object.entries(WORDS[word]).filter(([lang]) => languages.includes(lang));
  return [property('name', word), ...known.map(([lang, value]) => property('name', value, lang))];
}
