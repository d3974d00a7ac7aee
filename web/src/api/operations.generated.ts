/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** Along which dimensions a measure's figures can be added up. */
export type Additivity =
  /** All, as for a flow such as births. */
  | 'ADDITIVE'
  /** None, as for a mean, a rate or an index. */
  | 'NON_ADDITIVE'
  /** All but time, as for a stock such as a population. */
  | 'SEMI_ADDITIVE';

/** Where text stands in a cell of a table. */
export type Alignment =
  /** In the middle. */
  | 'CENTER'
  /** At the left edge. */
  | 'LEFT'
  /** At the right edge. */
  | 'RIGHT';

/** How a chart is drawn. */
export type ChartKind =
  /** A bar for each figure. */
  | 'BAR'
  /** A needle for each category. */
  | 'GAUGE'
  /** A line for each series. */
  | 'LINE'
  /** The categories' names and figures as text. */
  | 'LIST'
  /** The categories' shapes, coloured by value. */
  | 'MAP'
  /** A sector for each category. */
  | 'PIE'
  /** A spoke for each category. */
  | 'RADAR';

/** A measure worked out from others, cell by cell. */
export type Computed = {
  /** What `text` and `formatted` round to. */
  readonly decimals?: number | null | undefined;
  /** Measures, numbers, `+ - * /`, comparisons and brackets, with functions such as `previous`, `change`, `growth`, `cumulative`, `moving_sum`, `moving_mean`, `share`, `at`, `if`, `coalesce`, `round` and `abs`. For example `100 * growth(visits, 1, "year")`. `measure("…")` names any measure. */
  readonly formula: string;
  /** What selections and other formulas call it. */
  readonly key: string;
  /** Its label, if not the key. */
  readonly name?: string | null | undefined;
  /** Its unit, such as per cent. */
  readonly unit?: string | null | undefined;
};

/** Which way to sort. */
export type Direction =
  /** Smallest first. */
  | 'ASC'
  /** Largest first. */
  | 'DESC';

/** A kind of file to download. */
export type ExportFormat =
  /** The title, source and notes, an empty line, and then a line for each cell with its unit, its status's meaning, its confidence limits and its notes. */
  | 'ANNOTATED_CSV'
  /** A line for each cell of a slice, or each row of a table. */
  | 'CSV'
  /** A JSON-stat 2.0 dataset. */
  | 'JSON_STAT'
  /** A row for each cell, with typed columns and periods as dates. */
  | 'PARQUET'
  /** Observations of the W3C Data Cube vocabulary. */
  | 'TURTLE'
  /** The same as a workbook, with units, notes and confidence limits. */
  | 'XLSX';

/** Something that only some cubes do. */
export type Feature =
  /** The underlying rows can be read. */
  | 'FACTS'
  /** Totals are stored, never computed. */
  | 'PRECALCULATED'
  /** `where` may hold several nodes of one dimension, which are aggregated together. */
  | 'SET_FILTERS';

/** What a chart's legend lists. */
export type Legend =
  /** Everything. */
  | 'ALL'
  /** Only what is emphasized. */
  | 'EMPHASIZED'
  /** There is no legend. */
  | 'NONE';

/** The parts of a cube that a search looks in, the weightiest first. */
export type MatchKind =
  /** Its description. */
  | 'DESCRIPTION'
  /** A dimension's name. */
  | 'DIMENSION'
  /** Its key, its dataset's key, or the publisher's number for the table. */
  | 'ID'
  /** A measure's name or code. */
  | 'MEASURE'
  /** Another node's name or code. */
  | 'NODE'
  /** Its name, or its dataset's. */
  | 'TITLE'
  /** A subject or topic that it stands under. */
  | 'TOPIC';

/** Which cells to leave out. One with a marker such as `..` is neither empty nor zero. */
export type Omit =
  /** Leave out cells that hold nothing. */
  | 'EMPTY'
  /** Leave out both. */
  | 'EMPTY_AND_ZERO'
  /** Keep every cell. */
  | 'NONE'
  /** Leave out cells whose value is 0. */
  | 'ZERO';

/** How long a period is. */
export type PeriodUnit =
  /** One day. */
  | 'DAY'
  /** January to June, or July to December. */
  | 'HALF'
  /** A calendar month. */
  | 'MONTH'
  /** Any other stretch, such as a school year. */
  | 'OTHER'
  /** Three months from January, April, July or October. */
  | 'QUARTER'
  /** Monday to Sunday, numbered as in ISO 8601. */
  | 'WEEK'
  /** A calendar year. */
  | 'YEAR';

/** What the nodes that an address names stand for. */
export type PivotPick =
  /** All the nodes of its level. */
  | 'LEVEL'
  /** Just these, in this order. */
  | 'LIST'
  /** Its children and itself. In a filter, itself alone. */
  | 'NODE';

/** A property that a node must have. */
export type PropertyIs = {
  /** Such as `unit` or `skos:exactMatch`. */
  readonly predicate: string;
  /** It must be exactly one of these, in any language. */
  readonly values: ReadonlyArray<string>;
};

/**
 * Nodes of one dimension, found in four steps.
 * 1. Start from the nodes picked by one of `keys`, `codes`, `names`, `refs` or `sids`, in the order given; with none picked, from the node that an enclosing selection gave this dimension, else from the root.
 * 2. Move to `level`, `children` or `leaves`. A selection that neither picks nor moves means `children`.
 * 3. Narrow by `having` and `search`, then `from` and `to`, then `except`, then `first` or `last`.
 * 4. With `total`, append the nodes of step 1.
 *
 * A value that matches no node is an error. So is one that matches several, unless exactly one is on `level`. Each node is listed once.
 */
export type Selection = {
  /** The children of each starting node. `false` stays on the starting nodes. */
  readonly children?: boolean | null | undefined;
  /** Pick nodes by `code`. A period may be spelt in any way. */
  readonly codes?: ReadonlyArray<string> | null | undefined;
  /** The dimension's key or label, or `time` for the one of time. */
  readonly dimension: string;
  /** Nodes to drop. A node higher up drops all that is under it. */
  readonly except?: ReadonlyArray<string> | null | undefined;
  /** Keep this many from the start. */
  readonly first?: number | null | undefined;
  /** The first node to keep. Like `to` and `except`, it takes a code, or a key where no code matches. On periods it goes by the calendar, and may be any period or day. */
  readonly from?: string | null | undefined;
  /** Keeps the nodes with all such properties, or such attributes in a star schema. */
  readonly having?: ReadonlyArray<PropertyIs> | null | undefined;
  /** The hierarchy's key, if not the default one. */
  readonly hierarchy?: string | null | undefined;
  /** Pick nodes by `key`. */
  readonly keys?: ReadonlyArray<string> | null | undefined;
  /** Keep this many from the end; of periods, the latest. */
  readonly last?: number | null | undefined;
  /** Moves to the nodes that have no children, on whatever level. */
  readonly leaves?: boolean | null | undefined;
  /** The nodes on this level below, or the one above, each starting node. */
  readonly level?: string | null | undefined;
  /** Pick nodes by name: in the request's language, else in any; letter case is ignored. */
  readonly names?: ReadonlyArray<string> | null | undefined;
  /** Pick nodes by `ref`, or by their concept's. */
  readonly refs?: ReadonlyArray<string> | null | undefined;
  /** Keeps the nodes whose name holds these words, ignoring case and accents. */
  readonly search?: string | null | undefined;
  /** Pick nodes by surrogate id. */
  readonly sids?: ReadonlyArray<number> | null | undefined;
  /** The last node to keep. A node higher up keeps all that is under it, and a period is kept if it lies wholly inside the bounds. */
  readonly to?: string | null | undefined;
  /** Append the starting nodes, as totals. For the root, its `totalNode`. */
  readonly total?: boolean | null | undefined;
};

/** How the bars of one category's series stand. */
export type Stacking =
  /** Side by side. */
  | 'GROUP'
  /** On top of each other. */
  | 'STACK'
  /** On top of each other, as shares of their sum. */
  | 'STACK100';

/** Where a run stands on its way to publication. An omitted `state` is the endpoint's, by default PROD. */
export type State =
  /** Ready for a trial audience. */
  | 'BETA'
  /** Imported, and being worked on. */
  | 'DEVE'
  /** Published. */
  | 'PROD'
  /** Being checked. */
  | 'TEST';

/** What a text is for. */
export type TextKind =
  /** Body text. */
  | 'INFO'
  /** A heading. */
  | 'SUBTITLE'
  /** A heading of the first rank. */
  | 'SUBTITLE1'
  /** A heading of the second rank. */
  | 'SUBTITLE2'
  /** A heading of the third rank. */
  | 'SUBTITLE3';

export type SubjectsQueryVariables = Exact<{ [key: string]: never; }>;


export type SubjectsQuery = { readonly subjects: ReadonlyArray<{ readonly key: string, readonly name: string, readonly datasetCount: number, readonly topics: ReadonlyArray<{ readonly key: string, readonly name: string }> }> };

export type EverythingQueryVariables = Exact<{ [key: string]: never; }>;


export type EverythingQuery = { readonly subjects: ReadonlyArray<{ readonly key: string, readonly name: string, readonly datasets: ReadonlyArray<{ readonly key: string, readonly path: string, readonly name: string, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }>, readonly cubes: ReadonlyArray<{ readonly key: string, readonly path: string, readonly name: string, readonly locked: boolean, readonly description: string | null, readonly tableId: string | null, readonly sourceUpdated: string | null, readonly dimensionNames: ReadonlyArray<string>, readonly periodRange: { readonly first: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string }, readonly last: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string } } | null }> | null, readonly summaries: ReadonlyArray<{ readonly path: string, readonly name: string, readonly shown: { readonly locked: boolean } | null }> | null }> }> };

export type LatestQueryVariables = Exact<{
  first: number;
  offset: number;
}>;


export type LatestQuery = { readonly cubes: { readonly total: number, readonly cubes: ReadonlyArray<{ readonly updatedAt: string | null, readonly key: string, readonly path: string, readonly name: string, readonly locked: boolean, readonly description: string | null, readonly tableId: string | null, readonly sourceUpdated: string | null, readonly dimensionNames: ReadonlyArray<string>, readonly dataset: { readonly key: string, readonly name: string, readonly subject: { readonly key: string, readonly name: string }, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }> }, readonly periodRange: { readonly first: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string }, readonly last: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string } } | null }> } };

export type SubjectContentsQueryVariables = Exact<{
  key: string;
  topic: ReadonlyArray<string> | string;
  isWhole: boolean;
  first: number;
  offset: number;
}>;


export type SubjectContentsQuery = { readonly subject: { readonly allTopics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string, readonly datasetCount: number }>, readonly datasets?: ReadonlyArray<{ readonly key: string, readonly path: string, readonly name: string, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }>, readonly cubes: ReadonlyArray<{ readonly key: string, readonly path: string, readonly name: string, readonly locked: boolean, readonly description: string | null, readonly tableId: string | null, readonly sourceUpdated: string | null, readonly dimensionNames: ReadonlyArray<string>, readonly periodRange: { readonly first: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string }, readonly last: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string } } | null }> | null, readonly summaries: ReadonlyArray<{ readonly path: string, readonly name: string, readonly shown: { readonly locked: boolean } | null }> | null }>, readonly found: { readonly datasetCount: number, readonly datasets: ReadonlyArray<{ readonly key: string, readonly path: string, readonly name: string, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }>, readonly cubes: ReadonlyArray<{ readonly key: string, readonly path: string, readonly name: string, readonly locked: boolean, readonly description: string | null, readonly tableId: string | null, readonly sourceUpdated: string | null, readonly dimensionNames: ReadonlyArray<string>, readonly periodRange: { readonly first: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string }, readonly last: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string } } | null }> | null, readonly summaries: ReadonlyArray<{ readonly path: string, readonly name: string, readonly shown: { readonly locked: boolean } | null }> | null }> } | null } | null };

export type DatasetContentsQueryVariables = Exact<{
  path: string;
}>;


export type DatasetContentsQuery = { readonly dataset: { readonly languages: ReadonlyArray<string> | null, readonly key: string, readonly path: string, readonly name: string, readonly cubes: ReadonlyArray<{ readonly path: string, readonly readable: boolean, readonly features: ReadonlyArray<Feature>, readonly key: string, readonly name: string, readonly locked: boolean, readonly description: string | null, readonly tableId: string | null, readonly sourceUpdated: string | null, readonly dimensionNames: ReadonlyArray<string>, readonly periodRange: { readonly first: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string }, readonly last: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string } } | null }> | null, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }>, readonly summaries: ReadonlyArray<{ readonly path: string, readonly name: string, readonly shown: { readonly locked: boolean } | null }> | null, readonly subject: { readonly key: string, readonly name: string } } | null };

export type SearchQueryVariables = Exact<{
  text: string;
  subject?: string | null | undefined;
  from?: string | null | undefined;
  to?: string | null | undefined;
  first: number;
  offset: number;
}>;


export type SearchQuery = { readonly searchPage: { readonly total: number, readonly correctedText: string | null, readonly subjects: ReadonlyArray<{ readonly count: number, readonly subject: { readonly key: string, readonly name: string } }>, readonly results: ReadonlyArray<{ readonly cube: { readonly key: string, readonly path: string, readonly name: string, readonly locked: boolean, readonly description: string | null, readonly tableId: string | null, readonly sourceUpdated: string | null, readonly dimensionNames: ReadonlyArray<string>, readonly dataset: { readonly key: string, readonly name: string, readonly subject: { readonly key: string, readonly name: string }, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }> }, readonly periodRange: { readonly first: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string }, readonly last: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string } } | null } | null, readonly summary: { readonly path: string, readonly name: string, readonly dataset: { readonly key: string, readonly name: string, readonly subject: { readonly key: string, readonly name: string }, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }> }, readonly shown: { readonly locked: boolean } | null } | null, readonly matches: ReadonlyArray<{ readonly kind: MatchKind, readonly text: string, readonly name: string, readonly dimension: string | null, readonly dimensionName: string | null, readonly hierarchy: string | null, readonly key: string | null }> }> } };

export type MatchFragment = { readonly kind: MatchKind, readonly text: string, readonly name: string, readonly dimension: string | null, readonly dimensionName: string | null, readonly hierarchy: string | null, readonly key: string | null };

export type ListedDatasetFragment = { readonly key: string, readonly path: string, readonly name: string, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }>, readonly cubes: ReadonlyArray<{ readonly key: string, readonly path: string, readonly name: string, readonly locked: boolean, readonly description: string | null, readonly tableId: string | null, readonly sourceUpdated: string | null, readonly dimensionNames: ReadonlyArray<string>, readonly periodRange: { readonly first: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string }, readonly last: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string } } | null }> | null, readonly summaries: ReadonlyArray<{ readonly path: string, readonly name: string, readonly shown: { readonly locked: boolean } | null }> | null };

export type ListedCubeFragment = { readonly key: string, readonly path: string, readonly name: string, readonly locked: boolean, readonly description: string | null, readonly tableId: string | null, readonly sourceUpdated: string | null, readonly dimensionNames: ReadonlyArray<string>, readonly periodRange: { readonly first: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string }, readonly last: { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string } } | null };

export type ListedPeriodFragment = { readonly iso: string, readonly unit: PeriodUnit, readonly start: string, readonly end: string };

export type ListedSummaryFragment = { readonly path: string, readonly name: string, readonly shown: { readonly locked: boolean } | null };

export type WholeCubeFragment = { readonly path: string, readonly readable: boolean, readonly features: ReadonlyArray<Feature> };

export type RelatedFragment = { readonly related: ReadonlyArray<{ readonly cube: { readonly path: string, readonly name: string }, readonly shared: ReadonlyArray<{ readonly name: string, readonly count: number, readonly total: number }> }> | null };

export type ChartOptionsFragment = { readonly kind: ChartKind, readonly horizontal: boolean, readonly stacking: Stacking, readonly min: number | null, readonly max: number | null, readonly palette: string | null, readonly legend: Legend, readonly map: { readonly shapes: unknown, readonly classes: ReadonlyArray<{ readonly from: number | null, readonly to: number | null, readonly label: string | null, readonly keys: ReadonlyArray<string> }> } | null };

export type PlacesQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  select: Selection;
  isUnder: boolean;
}>;


export type PlacesQuery = { readonly cube: { readonly nodes: ReadonlyArray<{ readonly shape: unknown, readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly code: string | null, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly places?: ReadonlyArray<{ readonly shape: unknown, readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }>, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> | null } | null };

export type CreditsFragment = { readonly source: string | null, readonly license: string | null, readonly contact: string | null, readonly updateFrequency: string | null, readonly firstPublished: string | null, readonly survey: string | null, readonly tableId: string | null, readonly matrix: string | null, readonly info: string | null, readonly link: string | null, readonly href: string | null, readonly measures: ReadonlyArray<{ readonly node: { readonly name: string, readonly referencePeriod: string | null, readonly basePeriod: string | null, readonly contact: string | null } }> | null };

export type PlaceFragment = { readonly key: string, readonly name: string, readonly subject: { readonly key: string, readonly name: string }, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }> };

export type UnlockMutationVariables = Exact<{
  path: string;
  password: string;
}>;


export type UnlockMutation = { readonly unlock: { readonly token: string, readonly expiresAt: string } | null };

export type VersionFragment = { readonly runId: string | null, readonly languages: ReadonlyArray<string> | null, readonly runs: ReadonlyArray<{ readonly runId: string, readonly states: ReadonlyArray<State> }> };

export type DatesFragment = { readonly updatedAt: string | null, readonly sourceUpdated: string | null, readonly nextUpdate: string | null };

export type CubeQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  parameters: string;
}>;


export type CubeQuery = { readonly cube: { readonly name: string, readonly path: string, readonly locked: boolean, readonly features: ReadonlyArray<Feature>, readonly updatedAt: string | null, readonly sourceUpdated: string | null, readonly readable: boolean, readonly description: string | null, readonly nextUpdate: string | null, readonly source: string | null, readonly license: string | null, readonly contact: string | null, readonly updateFrequency: string | null, readonly firstPublished: string | null, readonly survey: string | null, readonly tableId: string | null, readonly matrix: string | null, readonly info: string | null, readonly link: string | null, readonly href: string | null, readonly dataset: { readonly runId: string | null, readonly languages: ReadonlyArray<string> | null, readonly key: string, readonly name: string, readonly runs: ReadonlyArray<{ readonly runId: string, readonly states: ReadonlyArray<State> }>, readonly subject: { readonly key: string, readonly name: string }, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }> }, readonly pivot: { readonly parameters: string, readonly isAutomatic: boolean, readonly rows: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }>, readonly columns: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }>, readonly filters: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }> } | null, readonly savedViews: ReadonlyArray<{ readonly name: string, readonly query: string }> | null, readonly measures: ReadonlyArray<{ readonly node: { readonly name: string, readonly key: string, readonly sid: number | null, readonly lower: string | null, readonly upper: string | null, readonly n: string | null, readonly referencePeriod: string | null, readonly basePeriod: string | null, readonly contact: string | null } }> | null, readonly dimensions: ReadonlyArray<{ readonly key: string, readonly name: string, readonly role: string | null, readonly declaredRole: string | null, readonly totalNode: { readonly key: string } | null, readonly hierarchies: ReadonlyArray<{ readonly key: string, readonly name: string, readonly root: { readonly childCount: number, readonly key: string, readonly sid: number | null, readonly total: string | null, readonly level: { readonly key: string } }, readonly levels: ReadonlyArray<{ readonly key: string, readonly name: string, readonly size: number, readonly hasShapes: boolean }> }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }>, readonly related: ReadonlyArray<{ readonly cube: { readonly path: string, readonly name: string }, readonly shared: ReadonlyArray<{ readonly name: string, readonly count: number, readonly total: number }> }> | null } | null };

export type RefFragment = { readonly key: string, readonly sid: number | null };

export type LayoutQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  parameters: string;
}>;


export type LayoutQuery = { readonly cube: { readonly pivot: { readonly parameters: string, readonly isAutomatic: boolean, readonly rows: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }>, readonly columns: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }>, readonly filters: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }> } | null } | null };

export type LayoutFragment = { readonly parameters: string, readonly isAutomatic: boolean, readonly rows: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }>, readonly columns: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }>, readonly filters: ReadonlyArray<{ readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> }> };

export type LayerFragment = { readonly kind: PivotPick, readonly isImplied: boolean, readonly isLatest: boolean, readonly size: number, readonly selection: unknown, readonly namedTotal: { readonly key: string, readonly code: string | null, readonly name: string, readonly unit: string | null } | null, readonly picked: ReadonlyArray<{ readonly key: string, readonly sid: number | null }>, readonly anchor: { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }, readonly nodes: ReadonlyArray<{ readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> };

export type LayerNodeFragment = { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly iso: string, readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly measure: { readonly decimals: number | null, readonly isPercent: boolean, readonly additivity: Additivity | null, readonly unit: string | null } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> };

export type PeriodsQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  select: Selection;
}>;


export type PeriodsQuery = { readonly cube: { readonly nodes: ReadonlyArray<{ readonly name: string, readonly period: { readonly iso: string } | null }> | null } | null };

export type AnchorQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  select: Selection;
}>;


export type AnchorQuery = { readonly cube: { readonly nodes: ReadonlyArray<{ readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }> | null } | null };

export type AnchorFragment = { readonly name: string, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly level: { readonly key: string, readonly name: string }, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> };

export type TreeQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  dimension: string;
  hierarchy?: string | null | undefined;
  first: number;
  search?: string | null | undefined;
  isPart: boolean;
}>;


export type TreeQuery = { readonly cube: { readonly dimension: { readonly nodes: ReadonlyArray<{ readonly name: string, readonly code: string | null, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly ancestors?: ReadonlyArray<{ readonly name: string, readonly code: string | null, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly parent: { readonly key: string } | null, readonly level: { readonly key: string } }>, readonly parent: { readonly key: string } | null, readonly level: { readonly key: string } }> } | null } | null };

export type BranchQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  select: Selection;
}>;


export type BranchQuery = { readonly cube: { readonly nodes: ReadonlyArray<{ readonly name: string, readonly code: string | null, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly ancestors: ReadonlyArray<{ readonly name: string, readonly code: string | null, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly parent: { readonly key: string } | null, readonly level: { readonly key: string } }>, readonly parent: { readonly key: string } | null, readonly level: { readonly key: string } }> | null } | null };

export type EntryFragment = { readonly name: string, readonly code: string | null, readonly childCount: number, readonly key: string, readonly sid: number | null, readonly parent: { readonly key: string } | null, readonly level: { readonly key: string } };

export type FiguresQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  by: ReadonlyArray<Selection> | Selection;
  where?: ReadonlyArray<Selection> | Selection | null | undefined;
  decimals?: number | null | undefined;
  compute?: ReadonlyArray<Computed> | Computed | null | undefined;
  computedBy: ReadonlyArray<Selection> | Selection;
  computedWhere?: ReadonlyArray<Selection> | Selection | null | undefined;
  isComputed: boolean;
  limits: boolean;
  sampleSize: boolean;
}>;


export type FiguresQuery = { readonly cube: { readonly computed?: { readonly cells: ReadonlyArray<{ readonly value: number | null, readonly formatted: string | null }> } | null, readonly slice: { readonly axes: ReadonlyArray<{ readonly nodes: ReadonlyArray<{ readonly key: string }> }>, readonly cells: ReadonlyArray<{ readonly value: number | null, readonly formatted: string | null, readonly status: string | null, readonly lower?: { readonly value: number | null, readonly formatted: string | null } | null, readonly upper?: { readonly value: number | null, readonly formatted: string | null } | null, readonly sampleSize?: { readonly formatted: string | null } | null }>, readonly statuses: ReadonlyArray<{ readonly status: string, readonly name: string | null }>, readonly cellNotes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean, readonly cells: ReadonlyArray<number> }> } | null } | null };

export type DownloadQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  by: ReadonlyArray<Selection> | Selection;
  where?: ReadonlyArray<Selection> | Selection | null | undefined;
  compute?: ReadonlyArray<Computed> | Computed | null | undefined;
  decimals?: number | null | undefined;
  format: ExportFormat;
  isLaidOut: boolean;
  columns?: ReadonlyArray<string> | string | null | undefined;
  omit?: Omit | null | undefined;
  sortByColumn?: number | null | undefined;
  order?: Direction | null | undefined;
}>;


export type DownloadQuery = { readonly cube: { readonly slice: { readonly download?: string | null, readonly table?: { readonly download: string | null } } | null } | null };

export type LockedQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
}>;


export type LockedQuery = { readonly cube: { readonly locked: boolean } | null };

export type SummaryQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  parameters: string;
}>;


export type SummaryQuery = { readonly summary: { readonly name: string, readonly dataset: { readonly runId: string | null, readonly languages: ReadonlyArray<string> | null, readonly key: string, readonly name: string, readonly runs: ReadonlyArray<{ readonly runId: string, readonly states: ReadonlyArray<State> }>, readonly subject: { readonly key: string, readonly name: string }, readonly topics: ReadonlyArray<{ readonly keys: ReadonlyArray<string>, readonly name: string }> }, readonly cube: { readonly path: string, readonly locked: boolean, readonly updatedAt: string | null, readonly sourceUpdated: string | null, readonly deny: string | null, readonly nextUpdate: string | null, readonly source: string | null, readonly license: string | null, readonly contact: string | null, readonly updateFrequency: string | null, readonly firstPublished: string | null, readonly survey: string | null, readonly tableId: string | null, readonly matrix: string | null, readonly info: string | null, readonly link: string | null, readonly href: string | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }>, readonly dimensions: ReadonlyArray<{ readonly name: string, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> | null, readonly measures: ReadonlyArray<{ readonly node: { readonly name: string, readonly referencePeriod: string | null, readonly basePeriod: string | null, readonly contact: string | null } }> | null } | null, readonly view: { readonly title: string, readonly subject: string | null, readonly note: string | null, readonly link: string | null, readonly filters: ReadonlyArray<{ readonly key: string, readonly hidden: boolean, readonly multiple: boolean, readonly searchable: boolean, readonly dimension: { readonly key: string }, readonly steps: ReadonlyArray<{ readonly name: string, readonly parameter: string, readonly options: ReadonlyArray<{ readonly name: string, readonly code: string | null, readonly key: string, readonly sid: number | null, readonly parent: { readonly key: string } | null }>, readonly selected: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }> }>, readonly drills: ReadonlyArray<{ readonly parameter: string, readonly dimension: { readonly key: string, readonly name: string }, readonly nodes: ReadonlyArray<{ readonly name: string }>, readonly trail: ReadonlyArray<{ readonly name: string, readonly key: string, readonly sid: number | null }> }>, readonly layout: ReadonlyArray<ReadonlyArray<{ readonly columns: number, readonly groups: ReadonlyArray<ReadonlyArray<
          | { readonly __typename: 'BrokenPresentation', readonly message: string }
          | { readonly __typename: 'ChartPresentation', readonly kind: ChartKind, readonly horizontal: boolean, readonly stacking: Stacking, readonly min: number | null, readonly max: number | null, readonly palette: string | null, readonly legend: Legend, readonly categories: ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>, readonly series: ReadonlyArray<{ readonly headings: ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>, readonly figures: ReadonlyArray<{ readonly emphasized: boolean, readonly highlighted: boolean, readonly align: Alignment | null, readonly cell: { readonly value: number | null, readonly formatted: string | null, readonly status: string | null, readonly statusName: string | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }, readonly lower: { readonly value: number | null, readonly formatted: string | null } | null, readonly upper: { readonly value: number | null, readonly formatted: string | null } | null, readonly width: { readonly value: number | null, readonly formatted: string | null } | null, readonly sampleSize: { readonly formatted: string | null } | null }> }>, readonly slice: { readonly fixed: ReadonlyArray<{ readonly key: string, readonly name: string, readonly unit: string | null, readonly dimension: { readonly key: string }, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }>, readonly parent: { readonly key: string } | null, readonly measure: { readonly unit: string | null } | null }> }, readonly map: { readonly shapes: unknown, readonly classes: ReadonlyArray<{ readonly from: number | null, readonly to: number | null, readonly label: string | null, readonly keys: ReadonlyArray<string> }> } | null }
          | { readonly __typename: 'TablePresentation', readonly columns: ReadonlyArray<ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>>, readonly rows: ReadonlyArray<{ readonly headings: ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>, readonly figures: ReadonlyArray<{ readonly emphasized: boolean, readonly highlighted: boolean, readonly align: Alignment | null, readonly cell: { readonly value: number | null, readonly formatted: string | null, readonly status: string | null, readonly statusName: string | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }, readonly lower: { readonly value: number | null, readonly formatted: string | null } | null, readonly upper: { readonly value: number | null, readonly formatted: string | null } | null, readonly width: { readonly value: number | null, readonly formatted: string | null } | null, readonly sampleSize: { readonly formatted: string | null } | null }> }>, readonly fixed: ReadonlyArray<{ readonly key: string, readonly name: string, readonly unit: string | null, readonly dimension: { readonly key: string }, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }>, readonly parent: { readonly key: string } | null, readonly measure: { readonly unit: string | null } | null }> }
          | { readonly __typename: 'TextPresentation', readonly textKind: TextKind, readonly content: string }
        >> }>> } | null } | null };

type Presentation_BrokenPresentation_Fragment = { readonly __typename: 'BrokenPresentation', readonly message: string };

type Presentation_ChartPresentation_Fragment = { readonly __typename: 'ChartPresentation', readonly kind: ChartKind, readonly horizontal: boolean, readonly stacking: Stacking, readonly min: number | null, readonly max: number | null, readonly palette: string | null, readonly legend: Legend, readonly categories: ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>, readonly series: ReadonlyArray<{ readonly headings: ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>, readonly figures: ReadonlyArray<{ readonly emphasized: boolean, readonly highlighted: boolean, readonly align: Alignment | null, readonly cell: { readonly value: number | null, readonly formatted: string | null, readonly status: string | null, readonly statusName: string | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }, readonly lower: { readonly value: number | null, readonly formatted: string | null } | null, readonly upper: { readonly value: number | null, readonly formatted: string | null } | null, readonly width: { readonly value: number | null, readonly formatted: string | null } | null, readonly sampleSize: { readonly formatted: string | null } | null }> }>, readonly slice: { readonly fixed: ReadonlyArray<{ readonly key: string, readonly name: string, readonly unit: string | null, readonly dimension: { readonly key: string }, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }>, readonly parent: { readonly key: string } | null, readonly measure: { readonly unit: string | null } | null }> }, readonly map: { readonly shapes: unknown, readonly classes: ReadonlyArray<{ readonly from: number | null, readonly to: number | null, readonly label: string | null, readonly keys: ReadonlyArray<string> }> } | null };

type Presentation_TablePresentation_Fragment = { readonly __typename: 'TablePresentation', readonly columns: ReadonlyArray<ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>>, readonly rows: ReadonlyArray<{ readonly headings: ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>, readonly figures: ReadonlyArray<{ readonly emphasized: boolean, readonly highlighted: boolean, readonly align: Alignment | null, readonly cell: { readonly value: number | null, readonly formatted: string | null, readonly status: string | null, readonly statusName: string | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }, readonly lower: { readonly value: number | null, readonly formatted: string | null } | null, readonly upper: { readonly value: number | null, readonly formatted: string | null } | null, readonly width: { readonly value: number | null, readonly formatted: string | null } | null, readonly sampleSize: { readonly formatted: string | null } | null }> }>, readonly fixed: ReadonlyArray<{ readonly key: string, readonly name: string, readonly unit: string | null, readonly dimension: { readonly key: string }, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }>, readonly parent: { readonly key: string } | null, readonly measure: { readonly unit: string | null } | null }> };

type Presentation_TextPresentation_Fragment = { readonly __typename: 'TextPresentation', readonly textKind: TextKind, readonly content: string };

export type PresentationFragment =
  | Presentation_BrokenPresentation_Fragment
  | Presentation_ChartPresentation_Fragment
  | Presentation_TablePresentation_Fragment
  | Presentation_TextPresentation_Fragment
;

export type FixedFragment = { readonly key: string, readonly name: string, readonly unit: string | null, readonly dimension: { readonly key: string }, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }>, readonly parent: { readonly key: string } | null, readonly measure: { readonly unit: string | null } | null };

export type HeadingFragment = { readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } };

export type SeriesFragment = { readonly headings: ReadonlyArray<{ readonly total: boolean, readonly emphasized: boolean, readonly align: Alignment | null, readonly drillParameter: string | null, readonly node: { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly dimension: { readonly key: string, readonly name: string }, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> } }>, readonly figures: ReadonlyArray<{ readonly emphasized: boolean, readonly highlighted: boolean, readonly align: Alignment | null, readonly cell: { readonly value: number | null, readonly formatted: string | null, readonly status: string | null, readonly statusName: string | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }, readonly lower: { readonly value: number | null, readonly formatted: string | null } | null, readonly upper: { readonly value: number | null, readonly formatted: string | null } | null, readonly width: { readonly value: number | null, readonly formatted: string | null } | null, readonly sampleSize: { readonly formatted: string | null } | null }> };

export type SummaryDownloadsQueryVariables = Exact<{
  path: string;
  runId?: string | null | undefined;
  parameters: string;
  format: ExportFormat;
}>;


export type SummaryDownloadsQuery = { readonly summary: { readonly view: { readonly presentations: ReadonlyArray<
        | { readonly slice: { readonly download: string | null } }
        | { readonly table: { readonly download: string | null } }
        | Record<PropertyKey, never>
      > } | null } | null };

export type MemberFragment = { readonly key: string, readonly sid: number | null, readonly name: string, readonly code: string | null, readonly childCount: number, readonly unit: string | null, readonly description: string | null, readonly tikuDescription: string | null, readonly period: { readonly start: string, readonly end: string, readonly unit: PeriodUnit } | null, readonly level: { readonly key: string }, readonly ancestors: ReadonlyArray<{ readonly key: string }>, readonly measure: { readonly unit: string | null } | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> };

export type NotesFragment = { readonly description: string | null, readonly tikuDescription: string | null, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> };

export type NoteFragment = { readonly text: string, readonly mandatory: boolean };

export type CubeNotesFragment = { readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }>, readonly dimensions: ReadonlyArray<{ readonly name: string, readonly notes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean }> }> | null };

export type RemarksFragment = { readonly statuses: ReadonlyArray<{ readonly status: string, readonly name: string | null }>, readonly cellNotes: ReadonlyArray<{ readonly text: string, readonly mandatory: boolean, readonly cells: ReadonlyArray<number> }> };

export type FigureFragment = { readonly value: number | null, readonly formatted: string | null, readonly status: string | null, readonly lower?: { readonly value: number | null, readonly formatted: string | null } | null, readonly upper?: { readonly value: number | null, readonly formatted: string | null } | null, readonly sampleSize?: { readonly formatted: string | null } | null };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const MatchFragmentDoc = new TypedDocumentString(`
    fragment Match on Match {
  kind
  text
  name
  dimension
  dimensionName
  hierarchy
  key
}
    `, {"fragmentName":"Match"}) as unknown as TypedDocumentString<MatchFragment, unknown>;
export const ListedPeriodFragmentDoc = new TypedDocumentString(`
    fragment ListedPeriod on Period {
  iso
  unit
  start
  end
}
    `, {"fragmentName":"ListedPeriod"}) as unknown as TypedDocumentString<ListedPeriodFragment, unknown>;
export const ListedCubeFragmentDoc = new TypedDocumentString(`
    fragment ListedCube on Cube {
  key
  path
  name
  locked
  description
  tableId
  sourceUpdated
  dimensionNames
  periodRange {
    first {
      ...ListedPeriod
    }
    last {
      ...ListedPeriod
    }
  }
}
    fragment ListedPeriod on Period {
  iso
  unit
  start
  end
}`, {"fragmentName":"ListedCube"}) as unknown as TypedDocumentString<ListedCubeFragment, unknown>;
export const ListedSummaryFragmentDoc = new TypedDocumentString(`
    fragment ListedSummary on Summary {
  path
  name
  shown: cube {
    locked
  }
}
    `, {"fragmentName":"ListedSummary"}) as unknown as TypedDocumentString<ListedSummaryFragment, unknown>;
export const ListedDatasetFragmentDoc = new TypedDocumentString(`
    fragment ListedDataset on Dataset {
  key
  path
  name
  topics {
    keys
    name
  }
  cubes {
    ...ListedCube
  }
  summaries {
    ...ListedSummary
  }
}
    fragment ListedCube on Cube {
  key
  path
  name
  locked
  description
  tableId
  sourceUpdated
  dimensionNames
  periodRange {
    first {
      ...ListedPeriod
    }
    last {
      ...ListedPeriod
    }
  }
}
fragment ListedPeriod on Period {
  iso
  unit
  start
  end
}
fragment ListedSummary on Summary {
  path
  name
  shown: cube {
    locked
  }
}`, {"fragmentName":"ListedDataset"}) as unknown as TypedDocumentString<ListedDatasetFragment, unknown>;
export const WholeCubeFragmentDoc = new TypedDocumentString(`
    fragment WholeCube on Cube {
  path
  readable
  features
}
    `, {"fragmentName":"WholeCube"}) as unknown as TypedDocumentString<WholeCubeFragment, unknown>;
export const RelatedFragmentDoc = new TypedDocumentString(`
    fragment Related on Cube {
  related(first: 6) {
    cube {
      path
      name
    }
    shared {
      name
      count
      total
    }
  }
}
    `, {"fragmentName":"Related"}) as unknown as TypedDocumentString<RelatedFragment, unknown>;
export const CreditsFragmentDoc = new TypedDocumentString(`
    fragment Credits on Cube {
  source: property(predicate: "source")
  license: property(predicate: "license")
  contact: property(predicate: "contact")
  updateFrequency: property(predicate: "update_frequency")
  firstPublished: property(predicate: "first_published")
  survey: property(predicate: "survey")
  tableId: property(predicate: "table_id")
  matrix: property(predicate: "matrix")
  info: property(predicate: "info")
  link: property(predicate: "link")
  href: property(predicate: "href")
  measures {
    node {
      name
      referencePeriod: property(predicate: "reference_period")
      basePeriod: property(predicate: "base_period")
      contact: property(predicate: "contact")
    }
  }
}
    `, {"fragmentName":"Credits"}) as unknown as TypedDocumentString<CreditsFragment, unknown>;
export const PlaceFragmentDoc = new TypedDocumentString(`
    fragment Place on Dataset {
  key
  name
  subject {
    key
    name
  }
  topics {
    keys
    name
  }
}
    `, {"fragmentName":"Place"}) as unknown as TypedDocumentString<PlaceFragment, unknown>;
export const VersionFragmentDoc = new TypedDocumentString(`
    fragment Version on Dataset {
  runId
  languages
  runs {
    runId
    states
  }
}
    `, {"fragmentName":"Version"}) as unknown as TypedDocumentString<VersionFragment, unknown>;
export const DatesFragmentDoc = new TypedDocumentString(`
    fragment Dates on Cube {
  updatedAt
  sourceUpdated
  nextUpdate: property(predicate: "next_update")
}
    `, {"fragmentName":"Dates"}) as unknown as TypedDocumentString<DatesFragment, unknown>;
export const RefFragmentDoc = new TypedDocumentString(`
    fragment Ref on HierarchyNode {
  key
  sid
}
    `, {"fragmentName":"Ref"}) as unknown as TypedDocumentString<RefFragment, unknown>;
export const AnchorFragmentDoc = new TypedDocumentString(`
    fragment Anchor on HierarchyNode {
  ...Ref
  name
  childCount
  level {
    key
    name
  }
  ancestors {
    ...Ref
    name
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}`, {"fragmentName":"Anchor"}) as unknown as TypedDocumentString<AnchorFragment, unknown>;
export const NoteFragmentDoc = new TypedDocumentString(`
    fragment Note on Note {
  text
  mandatory
}
    `, {"fragmentName":"Note"}) as unknown as TypedDocumentString<NoteFragment, unknown>;
export const NotesFragmentDoc = new TypedDocumentString(`
    fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
    fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"Notes"}) as unknown as TypedDocumentString<NotesFragment, unknown>;
export const MemberFragmentDoc = new TypedDocumentString(`
    fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
    fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"Member"}) as unknown as TypedDocumentString<MemberFragment, unknown>;
export const LayerNodeFragmentDoc = new TypedDocumentString(`
    fragment LayerNode on HierarchyNode {
  ...Member
  period {
    iso
  }
  measure {
    decimals
    isPercent
    additivity
  }
}
    fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"LayerNode"}) as unknown as TypedDocumentString<LayerNodeFragment, unknown>;
export const LayerFragmentDoc = new TypedDocumentString(`
    fragment Layer on PivotLayer {
  kind
  isImplied
  isLatest
  size
  selection
  namedTotal {
    key
    code
    name
    unit
  }
  picked {
    ...Ref
  }
  anchor {
    ...Anchor
  }
  nodes {
    ...LayerNode
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}
fragment LayerNode on HierarchyNode {
  ...Member
  period {
    iso
  }
  measure {
    decimals
    isPercent
    additivity
  }
}
fragment Anchor on HierarchyNode {
  ...Ref
  name
  childCount
  level {
    key
    name
  }
  ancestors {
    ...Ref
    name
  }
}
fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"Layer"}) as unknown as TypedDocumentString<LayerFragment, unknown>;
export const LayoutFragmentDoc = new TypedDocumentString(`
    fragment Layout on Pivot {
  parameters
  isAutomatic
  rows {
    ...Layer
  }
  columns {
    ...Layer
  }
  filters {
    ...Layer
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}
fragment Layer on PivotLayer {
  kind
  isImplied
  isLatest
  size
  selection
  namedTotal {
    key
    code
    name
    unit
  }
  picked {
    ...Ref
  }
  anchor {
    ...Anchor
  }
  nodes {
    ...LayerNode
  }
}
fragment LayerNode on HierarchyNode {
  ...Member
  period {
    iso
  }
  measure {
    decimals
    isPercent
    additivity
  }
}
fragment Anchor on HierarchyNode {
  ...Ref
  name
  childCount
  level {
    key
    name
  }
  ancestors {
    ...Ref
    name
  }
}
fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"Layout"}) as unknown as TypedDocumentString<LayoutFragment, unknown>;
export const EntryFragmentDoc = new TypedDocumentString(`
    fragment Entry on HierarchyNode {
  ...Ref
  name
  code
  childCount
  parent {
    key
  }
  level {
    key
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}`, {"fragmentName":"Entry"}) as unknown as TypedDocumentString<EntryFragment, unknown>;
export const HeadingFragmentDoc = new TypedDocumentString(`
    fragment Heading on Heading {
  node {
    ...Member
    dimension {
      key
      name
    }
  }
  total
  emphasized
  align
  drillParameter
}
    fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"Heading"}) as unknown as TypedDocumentString<HeadingFragment, unknown>;
export const SeriesFragmentDoc = new TypedDocumentString(`
    fragment Series on Series {
  headings {
    ...Heading
  }
  figures {
    cell {
      value
      formatted
      status
      statusName
      notes {
        ...Note
      }
    }
    lower {
      value
      formatted
    }
    upper {
      value
      formatted
    }
    width {
      value
      formatted
    }
    sampleSize {
      formatted
    }
    emphasized
    highlighted
    align
  }
}
    fragment Heading on Heading {
  node {
    ...Member
    dimension {
      key
      name
    }
  }
  total
  emphasized
  align
  drillParameter
}
fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"Series"}) as unknown as TypedDocumentString<SeriesFragment, unknown>;
export const FixedFragmentDoc = new TypedDocumentString(`
    fragment Fixed on HierarchyNode {
  key
  name
  dimension {
    key
  }
  unit
  notes {
    ...Note
  }
  parent {
    key
  }
  measure {
    unit
  }
}
    fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"Fixed"}) as unknown as TypedDocumentString<FixedFragment, unknown>;
export const ChartOptionsFragmentDoc = new TypedDocumentString(`
    fragment ChartOptions on ChartPresentation {
  kind
  horizontal
  stacking
  min
  max
  palette
  legend
  map {
    shapes
    classes {
      from
      to
      label
      keys
    }
  }
}
    `, {"fragmentName":"ChartOptions"}) as unknown as TypedDocumentString<ChartOptionsFragment, unknown>;
export const PresentationFragmentDoc = new TypedDocumentString(`
    fragment Presentation on Presentation {
  __typename
  ... on TextPresentation {
    textKind
    content
  }
  ... on BrokenPresentation {
    message
  }
  ... on TablePresentation {
    columns {
      ...Heading
    }
    rows {
      ...Series
    }
    fixed {
      ...Fixed
    }
  }
  ... on ChartPresentation {
    ...ChartOptions
    categories {
      ...Heading
    }
    series {
      ...Series
    }
    slice {
      fixed {
        ...Fixed
      }
    }
  }
}
    fragment ChartOptions on ChartPresentation {
  kind
  horizontal
  stacking
  min
  max
  palette
  legend
  map {
    shapes
    classes {
      from
      to
      label
      keys
    }
  }
}
fragment Fixed on HierarchyNode {
  key
  name
  dimension {
    key
  }
  unit
  notes {
    ...Note
  }
  parent {
    key
  }
  measure {
    unit
  }
}
fragment Heading on Heading {
  node {
    ...Member
    dimension {
      key
      name
    }
  }
  total
  emphasized
  align
  drillParameter
}
fragment Series on Series {
  headings {
    ...Heading
  }
  figures {
    cell {
      value
      formatted
      status
      statusName
      notes {
        ...Note
      }
    }
    lower {
      value
      formatted
    }
    upper {
      value
      formatted
    }
    width {
      value
      formatted
    }
    sampleSize {
      formatted
    }
    emphasized
    highlighted
    align
  }
}
fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"Presentation"}) as unknown as TypedDocumentString<PresentationFragment, unknown>;
export const CubeNotesFragmentDoc = new TypedDocumentString(`
    fragment CubeNotes on Cube {
  notes {
    ...Note
  }
  dimensions {
    name
    notes {
      ...Note
    }
  }
}
    fragment Note on Note {
  text
  mandatory
}`, {"fragmentName":"CubeNotes"}) as unknown as TypedDocumentString<CubeNotesFragment, unknown>;
export const RemarksFragmentDoc = new TypedDocumentString(`
    fragment Remarks on Slice {
  statuses {
    status
    name
  }
  cellNotes {
    text
    mandatory
    cells
  }
}
    `, {"fragmentName":"Remarks"}) as unknown as TypedDocumentString<RemarksFragment, unknown>;
export const FigureFragmentDoc = new TypedDocumentString(`
    fragment Figure on Cell {
  value
  formatted
  status
  lower @include(if: $limits) {
    value
    formatted
  }
  upper @include(if: $limits) {
    value
    formatted
  }
  sampleSize @include(if: $sampleSize) {
    formatted(decimals: 0)
  }
}
    `, {"fragmentName":"Figure"}) as unknown as TypedDocumentString<FigureFragment, unknown>;
export const SubjectsDocument = new TypedDocumentString(`
    query Subjects {
  subjects {
    key
    name
    datasetCount
    topics(first: 5) {
      key
      name
    }
  }
}
    `) as unknown as TypedDocumentString<SubjectsQuery, SubjectsQueryVariables>;
export const EverythingDocument = new TypedDocumentString(`
    query Everything {
  subjects {
    key
    name
    datasets {
      ...ListedDataset
    }
  }
}
    fragment ListedDataset on Dataset {
  key
  path
  name
  topics {
    keys
    name
  }
  cubes {
    ...ListedCube
  }
  summaries {
    ...ListedSummary
  }
}
fragment ListedCube on Cube {
  key
  path
  name
  locked
  description
  tableId
  sourceUpdated
  dimensionNames
  periodRange {
    first {
      ...ListedPeriod
    }
    last {
      ...ListedPeriod
    }
  }
}
fragment ListedPeriod on Period {
  iso
  unit
  start
  end
}
fragment ListedSummary on Summary {
  path
  name
  shown: cube {
    locked
  }
}`) as unknown as TypedDocumentString<EverythingQuery, EverythingQueryVariables>;
export const LatestDocument = new TypedDocumentString(`
    query Latest($first: Int!, $offset: Int!) {
  cubes(first: $first, offset: $offset) {
    total
    cubes {
      ...ListedCube
      updatedAt
      dataset {
        ...Place
      }
    }
  }
}
    fragment ListedCube on Cube {
  key
  path
  name
  locked
  description
  tableId
  sourceUpdated
  dimensionNames
  periodRange {
    first {
      ...ListedPeriod
    }
    last {
      ...ListedPeriod
    }
  }
}
fragment ListedPeriod on Period {
  iso
  unit
  start
  end
}
fragment Place on Dataset {
  key
  name
  subject {
    key
    name
  }
  topics {
    keys
    name
  }
}`) as unknown as TypedDocumentString<LatestQuery, LatestQueryVariables>;
export const SubjectContentsDocument = new TypedDocumentString(`
    query SubjectContents($key: String!, $topic: [String!]!, $isWhole: Boolean!, $first: Int!, $offset: Int!) {
  subject(key: $key) {
    allTopics {
      keys
      name
      datasetCount
    }
    datasets(first: $first, offset: $offset) @include(if: $isWhole) {
      ...ListedDataset
    }
    found: topic(keys: $topic) {
      datasetCount
      datasets(inTopics: true, first: $first, offset: $offset) {
        ...ListedDataset
      }
    }
  }
}
    fragment ListedDataset on Dataset {
  key
  path
  name
  topics {
    keys
    name
  }
  cubes {
    ...ListedCube
  }
  summaries {
    ...ListedSummary
  }
}
fragment ListedCube on Cube {
  key
  path
  name
  locked
  description
  tableId
  sourceUpdated
  dimensionNames
  periodRange {
    first {
      ...ListedPeriod
    }
    last {
      ...ListedPeriod
    }
  }
}
fragment ListedPeriod on Period {
  iso
  unit
  start
  end
}
fragment ListedSummary on Summary {
  path
  name
  shown: cube {
    locked
  }
}`) as unknown as TypedDocumentString<SubjectContentsQuery, SubjectContentsQueryVariables>;
export const DatasetContentsDocument = new TypedDocumentString(`
    query DatasetContents($path: String!) {
  dataset(path: $path) {
    ...ListedDataset
    ...Place
    languages
    cubes {
      ...WholeCube
    }
  }
}
    fragment ListedDataset on Dataset {
  key
  path
  name
  topics {
    keys
    name
  }
  cubes {
    ...ListedCube
  }
  summaries {
    ...ListedSummary
  }
}
fragment ListedCube on Cube {
  key
  path
  name
  locked
  description
  tableId
  sourceUpdated
  dimensionNames
  periodRange {
    first {
      ...ListedPeriod
    }
    last {
      ...ListedPeriod
    }
  }
}
fragment ListedPeriod on Period {
  iso
  unit
  start
  end
}
fragment ListedSummary on Summary {
  path
  name
  shown: cube {
    locked
  }
}
fragment WholeCube on Cube {
  path
  readable
  features
}
fragment Place on Dataset {
  key
  name
  subject {
    key
    name
  }
  topics {
    keys
    name
  }
}`) as unknown as TypedDocumentString<DatasetContentsQuery, DatasetContentsQueryVariables>;
export const SearchDocument = new TypedDocumentString(`
    query Search($text: String!, $subject: String, $from: String, $to: String, $first: Int!, $offset: Int!) {
  searchPage(
    text: $text
    subject: $subject
    from: $from
    to: $to
    first: $first
    offset: $offset
  ) {
    total
    correctedText
    subjects {
      subject {
        key
        name
      }
      count
    }
    results {
      cube {
        ...ListedCube
        dataset {
          ...Place
        }
      }
      summary {
        ...ListedSummary
        dataset {
          ...Place
        }
      }
      matches {
        ...Match
      }
    }
  }
}
    fragment Match on Match {
  kind
  text
  name
  dimension
  dimensionName
  hierarchy
  key
}
fragment ListedCube on Cube {
  key
  path
  name
  locked
  description
  tableId
  sourceUpdated
  dimensionNames
  periodRange {
    first {
      ...ListedPeriod
    }
    last {
      ...ListedPeriod
    }
  }
}
fragment ListedPeriod on Period {
  iso
  unit
  start
  end
}
fragment ListedSummary on Summary {
  path
  name
  shown: cube {
    locked
  }
}
fragment Place on Dataset {
  key
  name
  subject {
    key
    name
  }
  topics {
    keys
    name
  }
}`) as unknown as TypedDocumentString<SearchQuery, SearchQueryVariables>;
export const PlacesDocument = new TypedDocumentString(`
    query Places($path: String!, $runId: String, $select: Selection!, $isUnder: Boolean!) {
  cube(path: $path, runId: $runId) {
    nodes(select: $select) {
      ...LayerNode
      ...Anchor
      shape
      places @include(if: $isUnder) {
        ...LayerNode
        shape
      }
    }
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}
fragment LayerNode on HierarchyNode {
  ...Member
  period {
    iso
  }
  measure {
    decimals
    isPercent
    additivity
  }
}
fragment Anchor on HierarchyNode {
  ...Ref
  name
  childCount
  level {
    key
    name
  }
  ancestors {
    ...Ref
    name
  }
}
fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`) as unknown as TypedDocumentString<PlacesQuery, PlacesQueryVariables>;
export const UnlockDocument = new TypedDocumentString(`
    mutation Unlock($path: String!, $password: String!) {
  unlock(path: $path, password: $password) {
    token
    expiresAt
  }
}
    `) as unknown as TypedDocumentString<UnlockMutation, UnlockMutationVariables>;
export const CubeDocument = new TypedDocumentString(`
    query Cube($path: String!, $runId: String, $parameters: String!) {
  cube(path: $path, runId: $runId) {
    name
    path
    locked
    features
    description: property(predicate: "description")
    ...Dates
    ...CubeNotes
    ...Credits
    ...Related
    ...WholeCube
    dataset {
      ...Version
      ...Place
    }
    pivot(parameters: $parameters) {
      ...Layout
    }
    savedViews {
      name
      query
    }
    measures {
      node {
        ...Ref
        lower: property(predicate: "ci_lower")
        upper: property(predicate: "ci_upper")
        n: property(predicate: "n")
      }
    }
    dimensions {
      key
      name
      role
      declaredRole: property(predicate: "role")
      totalNode {
        key
      }
      hierarchies {
        key
        name
        root {
          ...Ref
          childCount
          level {
            key
          }
          total: property(predicate: "total")
        }
        levels {
          key
          name
          size
          hasShapes
        }
      }
    }
  }
}
    fragment WholeCube on Cube {
  path
  readable
  features
}
fragment Related on Cube {
  related(first: 6) {
    cube {
      path
      name
    }
    shared {
      name
      count
      total
    }
  }
}
fragment Credits on Cube {
  source: property(predicate: "source")
  license: property(predicate: "license")
  contact: property(predicate: "contact")
  updateFrequency: property(predicate: "update_frequency")
  firstPublished: property(predicate: "first_published")
  survey: property(predicate: "survey")
  tableId: property(predicate: "table_id")
  matrix: property(predicate: "matrix")
  info: property(predicate: "info")
  link: property(predicate: "link")
  href: property(predicate: "href")
  measures {
    node {
      name
      referencePeriod: property(predicate: "reference_period")
      basePeriod: property(predicate: "base_period")
      contact: property(predicate: "contact")
    }
  }
}
fragment Place on Dataset {
  key
  name
  subject {
    key
    name
  }
  topics {
    keys
    name
  }
}
fragment Version on Dataset {
  runId
  languages
  runs {
    runId
    states
  }
}
fragment Dates on Cube {
  updatedAt
  sourceUpdated
  nextUpdate: property(predicate: "next_update")
}
fragment Ref on HierarchyNode {
  key
  sid
}
fragment Layout on Pivot {
  parameters
  isAutomatic
  rows {
    ...Layer
  }
  columns {
    ...Layer
  }
  filters {
    ...Layer
  }
}
fragment Layer on PivotLayer {
  kind
  isImplied
  isLatest
  size
  selection
  namedTotal {
    key
    code
    name
    unit
  }
  picked {
    ...Ref
  }
  anchor {
    ...Anchor
  }
  nodes {
    ...LayerNode
  }
}
fragment LayerNode on HierarchyNode {
  ...Member
  period {
    iso
  }
  measure {
    decimals
    isPercent
    additivity
  }
}
fragment Anchor on HierarchyNode {
  ...Ref
  name
  childCount
  level {
    key
    name
  }
  ancestors {
    ...Ref
    name
  }
}
fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}
fragment CubeNotes on Cube {
  notes {
    ...Note
  }
  dimensions {
    name
    notes {
      ...Note
    }
  }
}`) as unknown as TypedDocumentString<CubeQuery, CubeQueryVariables>;
export const LayoutDocument = new TypedDocumentString(`
    query Layout($path: String!, $runId: String, $parameters: String!) {
  cube(path: $path, runId: $runId) {
    pivot(parameters: $parameters) {
      ...Layout
    }
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}
fragment Layout on Pivot {
  parameters
  isAutomatic
  rows {
    ...Layer
  }
  columns {
    ...Layer
  }
  filters {
    ...Layer
  }
}
fragment Layer on PivotLayer {
  kind
  isImplied
  isLatest
  size
  selection
  namedTotal {
    key
    code
    name
    unit
  }
  picked {
    ...Ref
  }
  anchor {
    ...Anchor
  }
  nodes {
    ...LayerNode
  }
}
fragment LayerNode on HierarchyNode {
  ...Member
  period {
    iso
  }
  measure {
    decimals
    isPercent
    additivity
  }
}
fragment Anchor on HierarchyNode {
  ...Ref
  name
  childCount
  level {
    key
    name
  }
  ancestors {
    ...Ref
    name
  }
}
fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}`) as unknown as TypedDocumentString<LayoutQuery, LayoutQueryVariables>;
export const PeriodsDocument = new TypedDocumentString(`
    query Periods($path: String!, $runId: String, $select: Selection!) {
  cube(path: $path, runId: $runId) {
    nodes(select: $select) {
      name
      period {
        iso
      }
    }
  }
}
    `) as unknown as TypedDocumentString<PeriodsQuery, PeriodsQueryVariables>;
export const AnchorDocument = new TypedDocumentString(`
    query Anchor($path: String!, $runId: String, $select: Selection!) {
  cube(path: $path, runId: $runId) {
    nodes(select: $select) {
      ...Anchor
    }
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}
fragment Anchor on HierarchyNode {
  ...Ref
  name
  childCount
  level {
    key
    name
  }
  ancestors {
    ...Ref
    name
  }
}`) as unknown as TypedDocumentString<AnchorQuery, AnchorQueryVariables>;
export const TreeDocument = new TypedDocumentString(`
    query Tree($path: String!, $runId: String, $dimension: String!, $hierarchy: String, $first: Int!, $search: String, $isPart: Boolean!) {
  cube(path: $path, runId: $runId) {
    dimension(key: $dimension) {
      nodes(hierarchy: $hierarchy, search: $search, first: $first) {
        ...Entry
        ancestors @include(if: $isPart) {
          ...Entry
        }
      }
    }
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}
fragment Entry on HierarchyNode {
  ...Ref
  name
  code
  childCount
  parent {
    key
  }
  level {
    key
  }
}`) as unknown as TypedDocumentString<TreeQuery, TreeQueryVariables>;
export const BranchDocument = new TypedDocumentString(`
    query Branch($path: String!, $runId: String, $select: Selection!) {
  cube(path: $path, runId: $runId) {
    nodes(select: $select) {
      ...Entry
      ancestors {
        ...Entry
      }
    }
  }
}
    fragment Ref on HierarchyNode {
  key
  sid
}
fragment Entry on HierarchyNode {
  ...Ref
  name
  code
  childCount
  parent {
    key
  }
  level {
    key
  }
}`) as unknown as TypedDocumentString<BranchQuery, BranchQueryVariables>;
export const FiguresDocument = new TypedDocumentString(`
    query Figures($path: String!, $runId: String, $by: [Selection!]!, $where: [Selection!], $decimals: Int, $compute: [Computed!], $computedBy: [Selection!]!, $computedWhere: [Selection!], $isComputed: Boolean!, $limits: Boolean!, $sampleSize: Boolean!) {
  cube(path: $path, runId: $runId) {
    computed: slice(
      by: $computedBy
      where: $computedWhere
      compute: $compute
      decimals: $decimals
    ) @include(if: $isComputed) {
      cells {
        value
        formatted
      }
    }
    slice(by: $by, where: $where, decimals: $decimals) {
      axes {
        nodes {
          key
        }
      }
      cells {
        ...Figure
      }
      ...Remarks
    }
  }
}
    fragment Remarks on Slice {
  statuses {
    status
    name
  }
  cellNotes {
    text
    mandatory
    cells
  }
}
fragment Figure on Cell {
  value
  formatted
  status
  lower @include(if: $limits) {
    value
    formatted
  }
  upper @include(if: $limits) {
    value
    formatted
  }
  sampleSize @include(if: $sampleSize) {
    formatted(decimals: 0)
  }
}`) as unknown as TypedDocumentString<FiguresQuery, FiguresQueryVariables>;
export const DownloadDocument = new TypedDocumentString(`
    query Download($path: String!, $runId: String, $by: [Selection!]!, $where: [Selection!], $compute: [Computed!], $decimals: Int, $format: ExportFormat!, $isLaidOut: Boolean!, $columns: [String!], $omit: Omit, $sortByColumn: Int, $order: Direction) {
  cube(path: $path, runId: $runId) {
    slice(by: $by, where: $where, compute: $compute, decimals: $decimals) {
      download(format: $format) @skip(if: $isLaidOut)
      table(
        columns: $columns
        omit: $omit
        sortByColumn: $sortByColumn
        order: $order
      ) @include(if: $isLaidOut) {
        download(format: $format)
      }
    }
  }
}
    `) as unknown as TypedDocumentString<DownloadQuery, DownloadQueryVariables>;
export const LockedDocument = new TypedDocumentString(`
    query Locked($path: String!, $runId: String) {
  cube(path: $path, runId: $runId) {
    locked
  }
}
    `) as unknown as TypedDocumentString<LockedQuery, LockedQueryVariables>;
export const SummaryDocument = new TypedDocumentString(`
    query Summary($path: String!, $runId: String, $parameters: String!) {
  summary(path: $path, runId: $runId) {
    name
    dataset {
      ...Version
      ...Place
    }
    cube {
      path
      locked
      deny: property(predicate: "deny")
      ...Dates
      ...CubeNotes
      ...Credits
    }
    view(parameters: $parameters) {
      title
      subject
      note
      link
      filters {
        key
        hidden
        multiple
        searchable
        dimension {
          key
        }
        steps {
          name
          parameter
          options {
            ...Ref
            name
            code
            parent {
              key
            }
          }
          selected {
            ...Ref
            name
          }
        }
      }
      drills {
        parameter
        dimension {
          key
          name
        }
        nodes {
          name
        }
        trail {
          ...Ref
          name
        }
      }
      layout {
        columns
        groups {
          ...Presentation
        }
      }
    }
  }
}
    fragment ChartOptions on ChartPresentation {
  kind
  horizontal
  stacking
  min
  max
  palette
  legend
  map {
    shapes
    classes {
      from
      to
      label
      keys
    }
  }
}
fragment Credits on Cube {
  source: property(predicate: "source")
  license: property(predicate: "license")
  contact: property(predicate: "contact")
  updateFrequency: property(predicate: "update_frequency")
  firstPublished: property(predicate: "first_published")
  survey: property(predicate: "survey")
  tableId: property(predicate: "table_id")
  matrix: property(predicate: "matrix")
  info: property(predicate: "info")
  link: property(predicate: "link")
  href: property(predicate: "href")
  measures {
    node {
      name
      referencePeriod: property(predicate: "reference_period")
      basePeriod: property(predicate: "base_period")
      contact: property(predicate: "contact")
    }
  }
}
fragment Place on Dataset {
  key
  name
  subject {
    key
    name
  }
  topics {
    keys
    name
  }
}
fragment Version on Dataset {
  runId
  languages
  runs {
    runId
    states
  }
}
fragment Dates on Cube {
  updatedAt
  sourceUpdated
  nextUpdate: property(predicate: "next_update")
}
fragment Ref on HierarchyNode {
  key
  sid
}
fragment Presentation on Presentation {
  __typename
  ... on TextPresentation {
    textKind
    content
  }
  ... on BrokenPresentation {
    message
  }
  ... on TablePresentation {
    columns {
      ...Heading
    }
    rows {
      ...Series
    }
    fixed {
      ...Fixed
    }
  }
  ... on ChartPresentation {
    ...ChartOptions
    categories {
      ...Heading
    }
    series {
      ...Series
    }
    slice {
      fixed {
        ...Fixed
      }
    }
  }
}
fragment Fixed on HierarchyNode {
  key
  name
  dimension {
    key
  }
  unit
  notes {
    ...Note
  }
  parent {
    key
  }
  measure {
    unit
  }
}
fragment Heading on Heading {
  node {
    ...Member
    dimension {
      key
      name
    }
  }
  total
  emphasized
  align
  drillParameter
}
fragment Series on Series {
  headings {
    ...Heading
  }
  figures {
    cell {
      value
      formatted
      status
      statusName
      notes {
        ...Note
      }
    }
    lower {
      value
      formatted
    }
    upper {
      value
      formatted
    }
    width {
      value
      formatted
    }
    sampleSize {
      formatted
    }
    emphasized
    highlighted
    align
  }
}
fragment Member on HierarchyNode {
  key
  sid
  name
  code
  childCount
  period {
    start
    end
    unit
  }
  level {
    key
  }
  ancestors {
    key
  }
  unit
  measure {
    unit
  }
  ...Notes
}
fragment Notes on HierarchyNode {
  description: property(predicate: "description")
  tikuDescription: property(predicate: "meta:description")
  notes {
    ...Note
  }
}
fragment Note on Note {
  text
  mandatory
}
fragment CubeNotes on Cube {
  notes {
    ...Note
  }
  dimensions {
    name
    notes {
      ...Note
    }
  }
}`) as unknown as TypedDocumentString<SummaryQuery, SummaryQueryVariables>;
export const SummaryDownloadsDocument = new TypedDocumentString(`
    query SummaryDownloads($path: String!, $runId: String, $parameters: String!, $format: ExportFormat!) {
  summary(path: $path, runId: $runId) {
    view(parameters: $parameters) {
      presentations {
        ... on TablePresentation {
          table {
            download(format: $format)
          }
        }
        ... on ChartPresentation {
          slice {
            download(format: $format)
          }
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<SummaryDownloadsQuery, SummaryDownloadsQueryVariables>;