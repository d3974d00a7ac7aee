import { treeSoFar, type NodeView } from '../catalogue/view.js';
import { CATEGORY_FIELDS, UNIT_FIELDS } from '../model/json-stat-extensions.js';
import type { Node } from '../model/dataset.js';
import { totalNodeOf } from '../model/find-nodes.js';
import { groupBy } from '../model/maps.js';
import { distinctNotes, type Note } from '../model/notes.js';
import { valueOf } from '../model/number.js';
import { ancestorsOf } from '../model/tree.js';
import { precisionAt } from '../query/precision.js';
import type { ExtractAxis, ExtractCategory } from './extract.js';
import { notesOf, propertyFor } from './notes.js';

export type Json = Record<string, unknown>;

/** Leaves out the entries that hold nothing. */
export function filled(entries: Json): Json {
  const holds = (value: unknown): boolean =>
    value != null && (typeof value !== 'object' || Object.keys(value).length > 0);
  return Object.fromEntries(Object.entries(entries).filter(([, value]) => holds(value)));
}

export function textsOf(notes: readonly Note[]): string[] {
  return notes.map(({ text }) => text);
}

/** Which notes must be shown, as PxWeb says it: `true` by their places in the list. */
export function mandatoryOf(notes: readonly Note[]): Json {
  return Object.fromEntries(notes.flatMap(({ mandatory }, at) => (mandatory ? [[at, true]] : [])));
}

export function dimensionOf({ view, dimension, id, label, categories }: ExtractAxis): Json {
  const each = (read: (category: ExtractCategory) => unknown): Json =>
    filled(Object.fromEntries(categories.map((category) => [category.id, read(category)])));
  const ofNode = (read: (one: NodeView) => unknown): Json =>
    each(({ members: [member] }) => member && read(member));
  const notes = new Map(
    categories.map((category) => [
      category,
      distinctNotes(category.members.flatMap((member) => notesOf(member.view, member.node))),
    ]),
  );
  const own = notesOf(view, dimension);
  const sourceId = propertyFor(view, dimension, 'id');
  const total = categories.find(({ members }) => members.length === 1 && members.some(isTotal));
  // Most nodes have none of these, and an axis may have very many nodes.
  const predicates = new Set<string>();
  for (const { members } of categories)
    for (const { predicate } of members[0]?.node.about ?? []) predicates.add(predicate);
  const fields = Object.entries(CATEGORY_FIELDS).filter(([, one]) => predicates.has(one));
  const isUneven = categories.some(({ members }) =>
    members.some(({ node }) => precisionAt(node) > 0),
  );
  return {
    ...filled({ label, note: textsOf(own) }),
    category: {
      // An array, because JavaScript puts an object's integer keys in an order of its own.
      index: categories.map((category) => category.id),
      ...filled({
        label: each((category) => category.label),
        child: childrenOf(categories),
        unit: ofNode(unitOf),
        note: each((category) => textsOf(notes.get(category) ?? [])),
      }),
    },
    ...filled({
      extension: filled({
        sourceId: sourceId === id ? null : sourceId,
        ...(total && { elimination: true, eliminationValueCode: total.id }),
        noteMandatory: mandatoryOf(own),
        categoryNoteMandatory: each((category) => mandatoryOf(notes.get(category) ?? [])),
        ...Object.fromEntries(
          fields.map(([field, predicate]) => [
            field,
            ofNode((one) => propertyFor(one.view, one.node, predicate)),
          ]),
        ),
        cellDecimals: ofNode(({ node }) =>
          node.measure ? node.measure.fewestDecimals : isUneven ? precisionAt(node) : null,
        ),
      }),
    }),
  };
}

/** A total that stands among its parts. That of a root is told by `child`. */
function isTotal({ view, node }: NodeView): boolean {
  return node.parent !== null && totalNodeOf(treeSoFar(view, node.hierarchy)) === node;
}

function unitOf({ view, node }: NodeView): Json | undefined {
  const said = (predicate: string): string | null => propertyFor(view, node, predicate);
  const unit = said('unit');
  if (!node.measure && unit === null) return undefined;
  return filled({
    label: said(UNIT_FIELDS.symbol) === null ? unit : said('unit_label'),
    decimals: node.measure?.decimals,
    multiplier: valueOf(said('multiplier')),
    ...Object.fromEntries(Object.entries(UNIT_FIELDS).map(([field, one]) => [field, said(one)])),
  });
}

/** Hangs each category from the nearest one above it. */
function childrenOf(categories: readonly ExtractCategory[]): Json {
  const members = categories.flatMap(({ id, members: [one] }) => (one ? [{ id, ...one }] : []));
  const ids = new Map<Node | undefined, string>(members.map(({ node, id }) => [node, id]));
  const families = groupBy(members, ({ view, node }) =>
    ids.get(ancestorsOf(treeSoFar(view, node.hierarchy), node).findLast((above) => ids.has(above))),
  );
  return Object.fromEntries(
    [...families].flatMap(([parent, children]) =>
      parent === undefined ? [] : [[parent, children.map(({ id }) => id)] as const],
    ),
  );
}
