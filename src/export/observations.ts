import type { NamedNode } from 'n3';
import { required } from '../model/errors.js';
import { digitsOf, isEmpty, statusOf, textOf } from '../model/number.js';
import { notesOnCell, statusNameIn } from '../query/cell-notes.js';
import { storedIn } from '../query/cell.js';
import { mint, term, literal, typed, type RdfStatement } from '../rdf/turtle.js';
import { conceptIri, conceptStatements, cubeParts, cubeStatements } from './concepts.js';
import { dimensionStatements, mintIn, propertyIri, schemeIri } from './concepts.js';
import { MANDATORY_NOTE, NOTE, STATUS, TYPE, VALUE } from './concepts.js';
import { categoriesAt, type ExtractCategory, type Extract, type ExtractAxis } from './extract.js';
import { digitsBeside, type Limits } from './limits.js';

const OBSERVATION = term('qb', 'Observation');
const STATUS_NAME = term('kuutio', 'status_name');
const DATA_SET = term('qb', 'dataSet');

/** The cells that are not empty, with the structure and the concepts that they refer to. */
export function* extractStatements(extract: Extract, limits: Limits): Generator<RdfStatement> {
  const { views, axes } = extract;
  if (views.length === 0) return;
  yield* cubeStatements(
    views,
    axes,
    limits.kinds.map(({ key }) => key),
  );
  if (limits.leftOut) yield [mint(...cubeParts(views)), NOTE, literal(limits.leftOut)];
  for (const axis of axes) {
    yield* dimensionStatements(axis);
    for (const category of axis.categories) yield* categoryStatements(extract, axis, category);
  }
  yield* observations(extract, limits);
}

/** Beside other cubes' measures, a measure is its own cube's, whoever else has its ref. */
function categoryIri(
  { views }: Extract,
  axis: ExtractAxis,
  { members, id }: ExtractCategory,
): NamedNode {
  const first = required(members[0]);
  if (members.length > 1) return mintIn(axis.view, 'set', axis.dimension.key, id);
  return views.length > 1 && first.node.measure
    ? mint(...cubeParts([first.view]), 'node', first.node.key)
    : conceptIri(first);
}

function* categoryStatements(
  extract: Extract,
  axis: ExtractAxis,
  category: ExtractCategory,
): Generator<RdfStatement> {
  const { members, label } = category;
  const [iri, scheme] = [categoryIri(extract, axis, category), schemeIri(axis)];
  for (const member of members) yield* conceptStatements(scheme, member);
  if (members.some((member) => conceptIri(member).equals(iri))) return;
  yield [iri, TYPE, term('skos', 'Concept')];
  yield [iri, term('skos', 'inScheme'), scheme];
  yield [iri, term('skos', 'prefLabel'), literal(label)];
  const relation = term('skos', members.length > 1 ? 'narrower' : 'broader');
  for (const member of members) yield [iri, relation, conceptIri(member)];
}

function* observations(extract: Extract, { kinds }: Limits): Generator<RdfStatement> {
  const { views, axes } = extract;
  const parts = cubeParts(views);
  const cube = mint(...parts);
  const runs = views.flatMap(({ owner }) => owner.entry.version.runId ?? []);
  const properties = axes.map(propertyIri);
  const concepts = new Map(
    axes.flatMap((axis) =>
      axis.categories.map((one) => [one, categoryIri(extract, axis, one)] as const),
    ),
  );
  // A cell gets the same name from every slice, whichever dimensions are its axes.
  const order = axes.toSorted((a, b) => (a.id < b.id ? -1 : 1)).map((axis) => axes.indexOf(axis));
  for (let index = 0; index < extract.size; index++) {
    const cell = extract.cell(index);
    const stored = cell && storedIn(cell);
    if (!stored || (isEmpty(stored) && !stored.note)) continue;
    const categories = categoriesAt(extract, index);
    const ids = order.map((at) => required(categories[at]).id);
    const observation = mint(...parts, 'cell', ...runs, ...ids);
    yield [observation, TYPE, OBSERVATION];
    yield [observation, DATA_SET, cube];
    for (const [at, category] of categories.entries()) {
      yield [observation, required(properties[at]), required(concepts.get(category))];
    }
    // An observation must have a value, and SDMX writes a missing one as NaN.
    const digits = digitsOf(stored.raw) === null ? null : textOf(stored, null);
    yield [observation, VALUE, digits === null ? typed('NaN', 'double') : typed(digits, 'decimal')];
    for (const kind of kinds) {
      const limit = digitsBeside(cell, kind);
      if (limit !== null) yield [observation, term('kuutio', kind.key), typed(limit, 'decimal')];
    }
    const status = statusOf(stored);
    if (status !== null) yield [observation, STATUS, literal(status)];
    const { view } = cell.grid;
    const meaning = statusNameIn(cell, view.language);
    if (meaning) yield [observation, STATUS_NAME, literal(meaning)];
    for (const { text, mandatory } of notesOnCell(cell, view.language)) {
      yield [observation, NOTE, literal(text)];
      if (mandatory) yield [observation, MANDATORY_NOTE, literal(text)];
    }
  }
}
