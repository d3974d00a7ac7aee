import type { Document, Property, Triple } from './dataset.js';
import type { LogicalCube, SlicerSettings } from './slicer.js';

/** Where a part of a model was written, and what to call it without showing its SQL. */
export interface Origin {
  /** The file and the JSON path, for the operator alone. */
  readonly at: string;
  /** Such as `the join "dates"`. */
  readonly what: string;
}

/** An SQL expression, and the joins that it needs, each after the one that it hangs from. */
export interface Term extends Origin {
  readonly sql: string;
  readonly joins: readonly Join[];
}

export interface Join extends Origin {
  /** SQL: the table with its alias, the alias alone, the condition, and the table's own columns in that. */
  readonly table: string;
  readonly alias: string;
  readonly on: string;
  readonly columns: readonly string[];
  /** The joins on the way to it from the fact table. */
  readonly after: readonly Join[];
  readonly keepsFacts: boolean;
  readonly keepsMembers: boolean;
}

export interface WithProperties {
  readonly key: string;
  readonly notes: readonly Property[];
}

/** A value of a fact or a member. A localized one has a term for each language, the default first. */
export interface Attribute {
  readonly key: string;
  readonly terms: readonly [LocalTerm, ...LocalTerm[]];
  /** Stands in for a null. */
  readonly missing: string | number | boolean | null;
}

export interface LocalTerm extends Term {
  readonly lang: string | null;
}

export interface StarLevel extends WithProperties {
  /** What tells its members apart under one parent. */
  readonly term: Term;
  readonly label: Attribute;
  readonly properties: readonly Attribute[];
  /** Without any, members are in the order of their names in the caller's language. */
  readonly order: readonly { readonly term: Term; readonly descending: boolean }[];
}

export interface StarHierarchy extends WithProperties {
  readonly levels: readonly StarLevel[];
  /** Made for every cell below the root, so that a parent holds just the facts of its children. */
  readonly joins: readonly Join[];
  /** A statement that lists the value and the label of each member of the only level. */
  readonly membersQuery?: Term;
}

export interface StarDimension extends WithProperties, Origin {
  readonly role: string | null;
  readonly hierarchies: readonly [StarHierarchy, ...StarHierarchy[]];
  /** What a row of `facts` shows of it. */
  readonly fields: readonly Attribute[];
}

/** One call of an aggregate function, such as `sum(amount)`. */
export interface AggregateCall {
  readonly sql: string;
  /** The keys of the dimensions whose members it cannot add together. */
  readonly nonadditive: readonly string[];
  /** Of the members of one of those dimensions, it takes the earliest or the latest in a cell. */
  readonly takes?: { readonly end: 'first' | 'last'; readonly dimension: string };
}

export interface StarMeasure extends WithProperties {
  /** An SQL expression over aggregates. It is null for a measure whose notes have a `formula`. */
  readonly term: Term;
  /** The columns in it, where they are known. */
  readonly columns: readonly Term[];
  /** The same SQL as its aggregates and the text between them. Left out, they are found in it. */
  readonly pieces?: readonly (string | AggregateCall)[];
  /** The keys of the measures that its `formula` reads. */
  readonly uses?: readonly string[];
}

/** Stands in place of a figure that would add up a stock, as a sum of daily balances would. */
export const NOT_ADDITIVE = 'nonadditive';

/** A part of a cube that cannot be served. Any caller may see the reason. */
export interface Breakage {
  readonly kind: 'cube' | 'dimension' | 'measure' | 'field';
  readonly key: string;
  readonly reason: string;
}

export interface Store {
  /** Null for Kuutio's own database. */
  readonly url: string | null;
  readonly searchPath: readonly string[];
  /** That of the model, or else of its slicer.ini. */
  readonly timeZone?: string;
}

export interface StarCube extends WithProperties {
  readonly store: Store;
  /** The fact table as it stands after FROM, and as it stands before a column. */
  readonly table: Term & { readonly alias: string };
  /** Null where the model says that the facts have no key. */
  readonly factKey: Attribute | null;
  readonly dimensions: readonly StarDimension[];
  readonly measures: readonly StarMeasure[];
  /** What a row of `facts` shows besides its key and its dimensions. */
  readonly fields: readonly Attribute[];
  readonly broken: readonly Breakage[];
  /** Set for a Cubes model, whose clients ask for more of it than is needed to aggregate. */
  readonly logical?: LogicalCube;
}

/** A Bi-Joe or Cubes model, with its names resolved to SQL. */
export interface StarModel {
  readonly key: string;
  /** Null where the model cannot be read at all. */
  readonly cubes: readonly (StarCube | Breakage)[] | null;
  readonly documents: readonly Document[];
  /** What the files beside it say of its parts, and the passwords that are in no part's notes. */
  readonly triples?: readonly Triple[];
  readonly slicer?: SlicerSettings;
}

export function isBreakage(part: object): part is Breakage {
  return 'reason' in part;
}

/** The joins of several terms, each once and still after the one that it hangs from. */
export function joinsOf(terms: readonly { readonly joins: readonly Join[] }[]): Join[] {
  return [...new Set(terms.flatMap((term) => term.joins))];
}

export function termsOf({ term, label, properties, order }: StarLevel): Term[] {
  const attributes = [label, ...properties].flatMap((attribute) => attribute.terms);
  return [...new Set([term, ...attributes, ...order.map((by) => by.term)])];
}

/** The codes on the way from a root down to a member. An unknown member's is null. */
export type Path = readonly (string | null)[];

export const ROOT_KEY = '*';

/** A member's key: its codes with commas between, escaped so that no two paths give the same. */
export function keyOfPath(path: Path): string {
  return path.map((code) => code?.replace(/[\\,]|^\*$/g, '\\$&') ?? '\\N').join();
}

export function pathOfKey(key: string): Path {
  if (key === ROOT_KEY) return [];
  return [...`${key},`.matchAll(/((?:\\.|[^\\,])*),/gs)].map(([, code = '']) =>
    code === '\\N' ? null : code.replace(/\\(.)/gs, '$1'),
  );
}

export function property(predicate: string, value: string, lang: string | null = null): Property {
  return { predicate, lang, value };
}

export function labelled(key: string, label: string | undefined): WithProperties {
  return { key, notes: label ? [property('name', label)] : [] };
}

/** The property of a node that has an attribute's value. Three names mean something else there. */
export function attributePredicate(dimension: string, attribute: string): string {
  return ['name', 'code', 'sort'].includes(attribute) ? `${dimension}.${attribute}` : attribute;
}

export function attributeOf(key: string, term: Term): Attribute {
  return { key, terms: [{ ...term, lang: null }], missing: null };
}
