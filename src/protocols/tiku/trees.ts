import { aboutFor } from '../../catalogue/properties.js';
import { mainTree, readAllMembers, type CubeView, type NodeView } from '../../catalogue/view.js';
import type { Node } from '../../model/dataset.js';
import { nameOf, propertyOf } from '../../model/language.js';
import { entryOf, type Tree } from '../../model/tree.js';
import { decimalsOf } from './conventions.js';

const OWN_KEYS = new Set(['name', 'code', 'sort', 'decimals', 'decimal']);

const json = JSON.stringify;

/** What tiku says of a node, in its order. What is undefined is left out. */
export function describeNode({ view, node }: NodeView): {
  fields: Record<string, string | number | null | undefined>;
  properties: [string, string | null][];
} {
  const about = aboutFor(view, node);
  const property = (predicate: string): string | null =>
    propertyOf(about, predicate, view.language);
  const others = new Set(about.map(({ predicate }) => predicate).filter((p) => !OWN_KEYS.has(p)));
  return {
    fields: {
      id: node.key,
      sid: node.sid,
      label: nameOf(node, view.language),
      stage: node.level.key,
      code: node.code ?? undefined,
      sort: Number(property('sort')),
      decimals: decimalsOf({ view, node }) ?? undefined,
      uri: node.ref,
    },
    properties: [...others].map((predicate) => [predicate, property(predicate)]),
  };
}

/** Clients search this text line by line, so it has tiku's line breaks and tabs. */
export function treesScript(view: CubeView): Generator<string> {
  readAllMembers(view);
  return scriptOf(view);
}

function* scriptOf(view: CubeView): Generator<string> {
  yield 'thl.pivot.loadDimensions(\n[\n';
  for (const [at, dimension] of view.dimensions.entries()) {
    const heading = Object.entries({ id: dimension.key, label: nameOf(dimension, view.language) });
    yield `${at > 0 ? ',\n' : ''}{\n${linesOf(heading)},\n\t"children": [\n`;
    yield* treeJson(view, mainTree(view, dimension));
    yield ']}';
  }
  yield ']\n);\n';
}

function linesOf(entries: readonly (readonly [string, unknown])[]): string {
  return entries
    .flatMap(([key, value]) => (value === undefined ? [] : `\t${json(key)}:${json(value)}`))
    .join(',\n');
}

function* treeJson(view: CubeView, tree: Tree): Generator<string> {
  const ahead: (Node | string)[] = [tree.root];
  for (let next = ahead.pop(); next !== undefined; next = ahead.pop()) {
    if (typeof next === 'string') {
      yield next;
      continue;
    }
    const { fields, properties } = describeNode({ view, node: next });
    yield `{\n${linesOf(Object.entries(fields))},\n`;
    if (properties.length > 0) yield `\t"properties": {\n${linesOf(properties)}\n\t},\n`;
    const { children } = entryOf(tree, next);
    yield children.length > 0 ? '\t"children": [\n' : '\t"children": []\n';
    ahead.push(children.length > 0 ? ']\n}' : '\n}');
    children.toReversed().forEach((child, at) => ahead.push(...(at > 0 ? [',\n'] : []), child));
  }
}
