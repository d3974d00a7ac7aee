import { MEASURE } from '../../model/dataset.js';
import { noteProperties } from '../../model/notes.js';
import { properties, type Category, type Variable } from '../parsed/cube.js';
import { notesOf } from './describe.js';
import { CATEGORY_FIELDS, UNIT_FIELDS } from '../../model/json-stat-extensions.js';
import { objectAt, textAt, type JsonObject } from './json.js';

/** What a dimension says of one category. A malformed field is passed over, as figures do not need it. */
export function readCategory(id: string, dimension: JsonObject, lang: string | null): Category {
  const [category, extension] = [objectAt(dimension, 'category'), objectAt(dimension, 'extension')];
  const unit = objectAt(objectAt(category, 'unit'), id);
  const [label, symbol] = [textAt(unit, 'label'), textAt(unit, 'symbol')];
  const place = objectAt(category, 'coordinates')?.get(id);
  const [longitude, latitude] = Array.isArray(place) ? place.map((one) => textAt(one)) : [];
  const notes = notesOf(
    objectAt(category, 'note')?.get(id),
    objectAt(extension, 'categoryNoteMandatory')?.get(id),
  );
  return {
    id,
    about: [
      ...properties(lang, {
        name: textAt(category, 'label', id)?.trim() || id.trim() || '(blank)',
        // With a symbol, the label is what follows the number: "$" and "million".
        unit: [...new Set([symbol, label])].filter(Boolean).join(' ') || textAt(unit, 'base'),
        unit_label: symbol && label,
      }),
      ...Object.entries(UNIT_FIELDS).flatMap(([field, predicate]) =>
        properties(lang, { [predicate]: textAt(unit, field) }),
      ),
      ...Object.entries(CATEGORY_FIELDS).flatMap(([field, predicate]) =>
        properties(null, { [predicate]: textAt(extension, field, id) }),
      ),
      ...noteProperties(lang, notes),
      ...properties(null, {
        code: id,
        decimals: textAt(unit, 'decimals'),
        multiplier: textAt(unit, 'multiplier'),
        longitude,
        latitude,
      }),
    ],
  };
}

/** Eurostat gives the units as the categories of a dimension called `unit`. */
export function withOwnUnits(variable: Variable): Variable {
  if (variable.id.toLowerCase() !== 'unit' || variable.role === MEASURE) return variable;
  const categories = variable.categories.map((category) => {
    const { about } = category;
    const names = about.filter(({ predicate }) => predicate === 'name');
    if (about.some(({ predicate }) => predicate === 'unit')) return category;
    return {
      ...category,
      about: [...about, ...names.map((name) => ({ ...name, predicate: 'unit' }))],
    };
  });
  return { ...variable, categories };
}
