/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { TypedDocumentNode as DocumentNode } from '@graphql-typed-document-node/core';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  /** A date string, such as 2007-12-03, compliant with the `full-date` format outlined in section 5.6 of the RFC 3339 profile of the ISO 8601 standard for representation of dates and times using the Gregorian calendar. */
  Date: { input: string; output: string; }
  /** A date-time string at UTC, such as 2007-12-03T10:15:30Z, compliant with the `date-time` format outlined in section 5.6 of the RFC 3339 profile of the ISO 8601 standard for representation of dates and times using the Gregorian calendar. */
  DateTime: { input: string; output: string; }
  /** The `JSON` scalar type represents JSON values as specified by [ECMA-404](http://www.ecma-international.org/publications/files/ECMA-ST/ECMA-404.pdf). */
  JSON: { input: unknown; output: unknown; }
  /** The locale in the format of a BCP 47 (RFC 5646) standard string */
  Locale: { input: string; output: string; }
};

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

/** A filter's key and the keys of the nodes chosen in it. */
export type Choice = {
  /** The filter's key. */
  filter: Scalars['String']['input'];
  /** Options of any of its steps. One in a later step implies those above it. */
  keys: Array<Scalars['String']['input']>;
};

/** A measure worked out from others, cell by cell. */
export type Computed = {
  /** What `text` and `formatted` round to. */
  decimals?: InputMaybe<Scalars['Int']['input']>;
  /** Measures, numbers, `+ - * /`, comparisons and brackets, with functions such as `previous`, `change`, `growth`, `cumulative`, `moving_sum`, `moving_mean`, `share`, `at`, `if`, `coalesce`, `round` and `abs`. For example `100 * growth(visits, 1, "year")`. `measure("…")` names any measure. */
  formula: Scalars['String']['input'];
  /** What selections and other formulas call it. */
  key: Scalars['String']['input'];
  /** Its label, if not the key. */
  name?: InputMaybe<Scalars['String']['input']>;
  /** Its unit, such as per cent. */
  unit?: InputMaybe<Scalars['String']['input']>;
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

/** A measure of a cube. */
export type MeasureRef = {
  /** What formulas call it. */
  as?: InputMaybe<Scalars['String']['input']>;
  /** The cube's path. */
  cube: Scalars['String']['input'];
  /** The measure's key, code or name. */
  measure: Scalars['String']['input'];
};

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
  predicate: Scalars['String']['input'];
  /** It must be exactly one of these, in any language. */
  values: Array<Scalars['String']['input']>;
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
  children?: InputMaybe<Scalars['Boolean']['input']>;
  /** Pick nodes by `code`. A period may be spelt in any way. */
  codes?: InputMaybe<Array<Scalars['String']['input']>>;
  /** The dimension's key or label, or `time` for the one of time. */
  dimension: Scalars['String']['input'];
  /** Nodes to drop. A node higher up drops all that is under it. */
  except?: InputMaybe<Array<Scalars['String']['input']>>;
  /** Keep this many from the start. */
  first?: InputMaybe<Scalars['Int']['input']>;
  /** The first node to keep. Like `to` and `except`, it takes a code, or a key where no code matches. On periods it goes by the calendar, and may be any period or day. */
  from?: InputMaybe<Scalars['String']['input']>;
  /** Keeps the nodes with all such properties, or such attributes in a star schema. */
  having?: InputMaybe<Array<PropertyIs>>;
  /** The hierarchy's key, if not the default one. */
  hierarchy?: InputMaybe<Scalars['String']['input']>;
  /** Pick nodes by `key`. */
  keys?: InputMaybe<Array<Scalars['String']['input']>>;
  /** Keep this many from the end; of periods, the latest. */
  last?: InputMaybe<Scalars['Int']['input']>;
  /** Moves to the nodes that have no children, on whatever level. */
  leaves?: InputMaybe<Scalars['Boolean']['input']>;
  /** The nodes on this level below, or the one above, each starting node. */
  level?: InputMaybe<Scalars['String']['input']>;
  /** Pick nodes by name: in the request's language, else in any; letter case is ignored. */
  names?: InputMaybe<Array<Scalars['String']['input']>>;
  /** Pick nodes by `ref`, or by their concept's. */
  refs?: InputMaybe<Array<Scalars['String']['input']>>;
  /** Keeps the nodes whose name holds these words, ignoring case and accents. */
  search?: InputMaybe<Scalars['String']['input']>;
  /** Pick nodes by surrogate id. */
  sids?: InputMaybe<Array<Scalars['Int']['input']>>;
  /** The last node to keep. A node higher up keeps all that is under it, and a period is kept if it lies wholly inside the bounds. */
  to?: InputMaybe<Scalars['String']['input']>;
  /** Append the starting nodes, as totals. For the root, its `totalNode`. */
  total?: InputMaybe<Scalars['Boolean']['input']>;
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

/** A property that a node must have. */
export type PropertyIs = {
  /** Such as `unit` or `skos:exactMatch`. */
  predicate: string;
  /** It must be exactly one of these, in any language. */
  values: Array<string>;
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
  children?: boolean | null | undefined;
  /** Pick nodes by `code`. A period may be spelt in any way. */
  codes?: Array<string> | null | undefined;
  /** The dimension's key or label, or `time` for the one of time. */
  dimension: string;
  /** Nodes to drop. A node higher up drops all that is under it. */
  except?: Array<string> | null | undefined;
  /** Keep this many from the start. */
  first?: number | null | undefined;
  /** The first node to keep. Like `to` and `except`, it takes a code, or a key where no code matches. On periods it goes by the calendar, and may be any period or day. */
  from?: string | null | undefined;
  /** Keeps the nodes with all such properties, or such attributes in a star schema. */
  having?: Array<PropertyIs> | null | undefined;
  /** The hierarchy's key, if not the default one. */
  hierarchy?: string | null | undefined;
  /** Pick nodes by `key`. */
  keys?: Array<string> | null | undefined;
  /** Keep this many from the end; of periods, the latest. */
  last?: number | null | undefined;
  /** Moves to the nodes that have no children, on whatever level. */
  leaves?: boolean | null | undefined;
  /** The nodes on this level below, or the one above, each starting node. */
  level?: string | null | undefined;
  /** Pick nodes by name: in the request's language, else in any; letter case is ignored. */
  names?: Array<string> | null | undefined;
  /** Pick nodes by `ref`, or by their concept's. */
  refs?: Array<string> | null | undefined;
  /** Keeps the nodes whose name holds these words, ignoring case and accents. */
  search?: string | null | undefined;
  /** Pick nodes by surrogate id. */
  sids?: Array<number> | null | undefined;
  /** The last node to keep. A node higher up keeps all that is under it, and a period is kept if it lies wholly inside the bounds. */
  to?: string | null | undefined;
  /** Append the starting nodes, as totals. For the root, its `totalNode`. */
  total?: boolean | null | undefined;
};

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

export type SliceTextsQueryVariables = Exact<{
  path: string;
  by: Array<Selection> | Selection;
  where?: Array<Selection> | Selection | null | undefined;
}>;


export type SliceTextsQuery = { cube: { slice: { texts: Array<string | null>, axes: Array<{ nodes: Array<{ key: string }> }> } | null } | null };

export type NodesQueryVariables = Exact<{
  path: string;
  select: Selection;
}>;


export type NodesQuery = { cube: { nodes: Array<{ key: string }> | null } | null };

export type UnlockMutationVariables = Exact<{
  path: string;
  password: string;
  state?: State | null | undefined;
}>;


export type UnlockMutation = { unlock: { token: string, expiresAt: string } | null };


export const SliceTextsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"SliceTexts"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"path"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"by"}},"type":{"kind":"NonNullType","type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Selection"}}}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"where"}},"type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Selection"}}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cube"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"path"},"value":{"kind":"Variable","name":{"kind":"Name","value":"path"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"slice"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"by"},"value":{"kind":"Variable","name":{"kind":"Name","value":"by"}}},{"kind":"Argument","name":{"kind":"Name","value":"where"},"value":{"kind":"Variable","name":{"kind":"Name","value":"where"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"axes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"texts"}}]}}]}}]}}]} as unknown as DocumentNode<SliceTextsQuery, SliceTextsQueryVariables>;
export const NodesDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Nodes"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"path"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"select"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Selection"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cube"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"path"},"value":{"kind":"Variable","name":{"kind":"Name","value":"path"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"nodes"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"select"},"value":{"kind":"Variable","name":{"kind":"Name","value":"select"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"key"}}]}}]}}]}}]} as unknown as DocumentNode<NodesQuery, NodesQueryVariables>;
export const UnlockDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"Unlock"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"path"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"password"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"state"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"State"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"unlock"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"path"},"value":{"kind":"Variable","name":{"kind":"Name","value":"path"}}},{"kind":"Argument","name":{"kind":"Name","value":"password"},"value":{"kind":"Variable","name":{"kind":"Name","value":"password"}}},{"kind":"Argument","name":{"kind":"Name","value":"state"},"value":{"kind":"Variable","name":{"kind":"Name","value":"state"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"token"}},{"kind":"Field","name":{"kind":"Name","value":"expiresAt"}}]}}]}}]} as unknown as DocumentNode<UnlockMutation, UnlockMutationVariables>;