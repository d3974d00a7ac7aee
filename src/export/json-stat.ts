import type { NodeView } from '../catalogue/view.js';
import { MEASURE, type Node } from '../model/dataset.js';
import { groupBy } from '../model/maps.js';
import { digitsOf, statusOf, textOf, valueOf, type Stored } from '../model/number.js';
import { ancestorsOf } from '../model/tree.js';
import { storedIn } from '../query/cell.js';
import type { Extract, ExtractAxis, ExtractCategory } from './extract.js';
import { cubeNotesOf, legendOf, notesOf, propertyFor, sourceOf, updatedAt } from './notes.js';

type Json = Record<string, unknown>;

/** A JSON-stat 2.0 dataset as text, where a number keeps all its digits. The cells must have been read. */
export function* jsonStatText(extract: Extract): Generator<string> {
  yield `${JSON.stringify(headOf(extract)).slice(0, -1)},"value":[`;
  let values = 0;
  for (const stored of storedOf(extract)) {
    yield (values++ > 0 ? ',' : '') + (digitsOf(stored.raw) === null ? null : textOf(stored, null));
  }
  let statuses = 0;
  for (const [index, status] of statusesOf(extract)) {
    yield `${statuses++ > 0 ? ',' : '],"status":{'}"${index}":${JSON.stringify(status)}`;
  }
  yield statuses > 0 ? '}}\n' : ']}\n';
}

function* statusesOf(extract: Extract): Generator<[index: number, status: string]> {
  let index = 0;
  for (const stored of storedOf(extract)) {
    const status = statusOf(stored);
    if (status !== null) yield [index, status];
    index++;
  }
}

function* storedOf(extract: Extract): Generator<Stored> {
  for (let index = 0; index < extract.size; index++) {
    const cell = extract.cell(index);
    yield cell ? storedIn(cell) : { raw: null, status: null };
  }
}

/** Leaves out the entries that hold nothing. */
function filled(entries: Json): Json {
  const holds = (value: unknown): boolean =>
    value != null && (typeof value !== 'object' || Object.keys(value).length > 0);
  return Object.fromEntries(Object.entries(entries).filter(([, value]) => holds(value)));
}

function headOf(extract: Extract): Json {
  const { axes } = extract;
  const inRole = (role: string): string[] =>
    axes
      .filter(({ dimension }) => (dimension.key === MEASURE ? MEASURE : dimension.role) === role)
      .map(({ id }) => id);
  return {
    version: '2.0',
    class: 'dataset',
    ...filled({
      label: extract.title,
      source: sourceOf(extract),
      updated: updatedAt(extract),
      note: cubeNotesOf(extract),
      // Where Eurostat puts it, as the standard has no place for it.
      extension: filled({ status: filled({ label: Object.fromEntries(legendOf(extract)) }) }),
      role: filled({ time: inRole('time'), geo: inRole('geo'), metric: inRole(MEASURE) }),
    }),
    id: axes.map(({ id }) => id),
    size: axes.map(({ categories }) => categories.length),
    dimension: Object.fromEntries(axes.map((axis) => [axis.id, dimensionOf(axis)])),
  };
}

function dimensionOf({ view, dimension, label, categories }: ExtractAxis): Json {
  const each = (read: (category: ExtractCategory) => unknown): Json =>
    filled(Object.fromEntries(categories.map((category) => [category.id, read(category)])));
  const notes = ({ members }: ExtractCategory): string[] => [
    ...new Set(members.flatMap((member) => notesOf(member.view, member.node))),
  ];
  return {
    ...filled({ label, note: notesOf(view, dimension) }),
    category: {
      // An array, because JavaScript puts an object's integer keys in an order of its own.
      index: categories.map(({ id }) => id),
      ...filled({
        label: each((category) => category.label),
        child: childrenOf(categories),
        unit: each(({ members: [member] }) => member && unitOf(member)),
        note: each(notes),
      }),
    },
  };
}

function unitOf({ view, node }: NodeView): Json | undefined {
  if (!node.measure) return undefined;
  return filled({
    label: propertyFor(view, node, 'unit'),
    decimals: node.measure.decimals,
    multiplier: valueOf(propertyFor(view, node, 'multiplier')),
  });
}

/** Hangs each category from the nearest one above it. */
function childrenOf(categories: readonly ExtractCategory[]): Json {
  const members = categories.flatMap(({ id, members: [one] }) => (one ? [{ id, ...one }] : []));
  const ids = new Map<Node | undefined, string>(members.map(({ node, id }) => [node, id]));
  const families = groupBy(members, ({ view, node }) =>
    ids.get(ancestorsOf(view.tree(node.hierarchy), node).findLast((above) => ids.has(above))),
  );
  return Object.fromEntries(
    [...families].flatMap(([parent, children]) =>
      parent === undefined ? [] : [[parent, children.map(({ id }) => id)] as const],
    ),
  );
}
