import SchemaBuilder from '@pothos/core';
import { DateResolver, DateTimeResolver, JSONResolver, LocaleResolver } from 'graphql-scalars';
import type { ListedCube, ListedMeasure } from '../catalogue/listed.js';
import type { DatasetEntry, SubjectEntry } from '../catalogue/listing.js';
import type { CubeView, DimensionView, NodeView } from '../catalogue/view.js';
import type { Hierarchy, Level, Triple } from '../model/dataset.js';
import { parseLanguage, type Language } from '../model/language.js';
import type { Axis } from '../query/axis.js';
import type { Cell } from '../query/cell.js';
import type { Slice } from '../query/slice.js';
import type { Table, TableRow } from '../query/table.js';
import type { RequestContext } from '../request/context.js';

export interface GraphQLContext {
  readonly requestContext: RequestContext;
  /** Set while a download link is followed. Gets what `download` is asked of, and its list indexes. */
  readonly onDownload?: (source: Slice | Table, items: readonly number[]) => void;
}

export interface HierarchyView {
  readonly view: CubeView;
  readonly hierarchy: Hierarchy;
}

export interface LevelView extends HierarchyView {
  readonly level: Level;
}

/** Types are declared here and named by string, so that their files need not import each other. */
export const builder = new SchemaBuilder<{
  Context: GraphQLContext;
  DefaultFieldNullability: false;
  Scalars: {
    Date: { Input: Date; Output: string };
    DateTime: { Input: Date; Output: Date };
    JSON: { Input: unknown; Output: unknown };
    Locale: { Input: string; Output: string };
  };
  Interfaces: { Node: object };
  Objects: {
    Subject: SubjectEntry;
    Dataset: DatasetEntry;
    Triple: Triple;
    Cube: ListedCube;
    Dimension: DimensionView;
    Hierarchy: HierarchyView;
    Level: LevelView;
    HierarchyNode: NodeView;
    Measure: NodeView | ListedMeasure;
    Cell: Cell;
    Slice: Slice;
    Axis: Axis;
    Table: Table;
    TableRow: TableRow;
  };
}>({ defaultFieldNullability: false });

builder.addScalarType('Date', DateResolver);
builder.addScalarType('DateTime', DateTimeResolver);
builder.addScalarType('JSON', JSONResolver);
builder.addScalarType('Locale', LocaleResolver);
builder.queryType({ description: 'The ways into the published statistics.' });
builder.mutationType({ description: 'Logging in. Nothing here changes any data.' });

/**
 * Marks a type whose fields of object types give the same when asked again, so they can be tried
 * ahead, and none of whose fields looks at its path in the answer, so lists of it can be written in one go.
 */
export const IN_MEMORY = { inMemory: true };

/** Marks such a type whose fields never wait, and go by a `NodeView`'s view and node alone, or by a period. */
export const OF_NODE = { ...IN_MEMORY, ofNode: true };

declare module 'graphql' {
  interface GraphQLFieldExtensions<_TSource, _TContext, _TArgs> {
    /** What to wait for so that the resolver need not: one promise can then serve many items. */
    waitsFor?(source: _TSource, args: _TArgs): readonly Promise<unknown>[] | undefined;
    /** Set where no argument can make the resolver slower than timing it would be. */
    readonly isInstant?: boolean;
  }
}

export const langArg = builder.args((t) => ({
  lang: t.field({ type: 'Locale', description: "A language to use in place of the request's." }),
}));

export const propertyArgs = builder.args((t) => ({
  predicate: t.string({ required: true, description: 'Such as `description` or `source`.' }),
  ...langArg,
}));

/** The language of a field that takes `lang`. */
export function languageOf({ language }: { language: Language }, lang?: string | null): Language {
  return lang == null ? language : { ...language, asked: parseLanguage(lang) ?? language.asked };
}
