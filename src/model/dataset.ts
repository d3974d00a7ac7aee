import type { Backend } from './box.js';
import type { LiveCube } from './live.js';
import type { Restarts } from './restart.js';
import type { SlicerDescription } from './slicer.js';
import type { Period } from './time/period.js';
import type { Opened } from './tree.js';

/** The key of the dimension whose leaves are the measures. */
export const MEASURE = 'measure';

export interface Triple {
  readonly ref: string;
  readonly predicate: string;
  readonly lang: string | null;
  readonly value: string;
  /** True where `value` is an IRI or a ref, and not a text. */
  readonly isRef?: boolean;
}

/** A triple whose subject goes without saying. */
export type Property = Omit<Triple, 'ref'>;

/** Anything that has metadata. `about` never holds a password. */
export interface Described {
  readonly key: string;
  readonly about: readonly Triple[];
}

export type Level = Described;

export interface Node extends Described {
  readonly ref: string;
  readonly sid: number | null;
  readonly code: string | null;
  readonly hierarchy: Hierarchy;
  readonly level: Level;
  /** As stored. What a caller may see, and in what order, is a `Tree`'s to say. */
  readonly parent: Node | null;
  readonly children: readonly Node[];
  readonly passwords: readonly string[];
  /** If set, it is open to a caller who holds a password of each list, whatever is above it. */
  readonly locks?: readonly (readonly string[])[];
  /** Left out of listings, but readable when asked for. */
  readonly hidden: boolean;
  /** False on a root that was made up to hold the other nodes. */
  readonly holdsValues: boolean;
  /** Set in a time dimension, on the nodes that are a stretch of the calendar. */
  readonly period?: Period | null;
  readonly concept?: Concept | null;
  /** True on a node that stands for the facts that have no member. */
  readonly isUnknown?: boolean;
  /** Set on the leaves of the measure dimension. */
  readonly measure: Measure | null;
}

/** A thing that nodes of many datasets may stand for. Its key is its IRI. */
export interface Concept extends Described {
  readonly code: string | null;
  /** The IRIs of the classifications that it is in. */
  readonly schemes: readonly string[];
  readonly broader: readonly Concept[];
}

export interface Measure {
  readonly decimals: number | null;
  /** Set where its cells have only so many, unless one of their other nodes asks for more. */
  readonly fewestDecimals?: number;
  /** Set where a value is a fraction that people are to read as a percentage. */
  readonly isPercent?: boolean;
  /** Set on a measure that is worked out from others. */
  readonly formula?: string;
}

export interface Hierarchy extends Described {
  readonly dimension: Dimension;
  readonly root: Node;
  /** From the top down, without the root's. */
  readonly levels: readonly Level[];
  readonly nodes: ReadonlyMap<string, Node>;
  /** The node that stands for the whole, where that is not the root. */
  readonly total?: Node;
  /** Set where it may have members that are not in `nodes` yet. */
  readonly isLive?: boolean;
}

export interface Dimension extends Described {
  readonly role: string | null;
  /** The default one first. */
  readonly hierarchies: readonly [Hierarchy, ...Hierarchy[]];
  /** The ref of the declared default node. */
  readonly defaultRef: string | null;
}

/** A dimension, or only what is known of it before its members are read. */
export type DeclaredDimension = Dimension | Pick<Dimension, 'key' | 'about' | 'role'>;

export type Feature = 'PRECALCULATED' | 'SET_FILTERS' | 'FACTS';

/** Notes on the cells that stand at some nodes, wherever they stand on the other dimensions. */
export interface CellNote {
  /** The ref of a node, by the key of its dimension. */
  readonly at: ReadonlyMap<string, string>;
  readonly about: readonly Triple[];
}

export interface Cube extends Described {
  readonly features: readonly Feature[];
  /** In the order in which they were stored. */
  readonly passwords: readonly string[];
  /** Those of the nodes in its own dimensions. By default, all of the dataset's. */
  readonly nodePasswords?: readonly string[];
  /** Saved views, by predicate, that a password's holder gets as the default. These open nothing. */
  readonly viewPasswords?: readonly { readonly view: string; readonly password: string }[];
  /** Readable only as its summaries show it. */
  readonly denied: boolean;
  /** They name nodes that may be closed, so they are served only through the cells. */
  readonly cellNotes?: readonly CellNote[];
  /**
   * Called for each request that opens the cube, so a provider may read members on first use. Given
   * `restarts`, a live cube leaves out the members that the request has not asked for. A cube
   * that adds up facts is told what is `opened` to the caller, since a cut may reach past their nodes.
   */
  contents(restarts?: Restarts, opened?: Opened): Promise<CubeContents>;
  /** Its dimensions without the members that `contents` reads. Searches then use these instead. */
  declaredDimensions?(): Promise<readonly DeclaredDimension[]>;
}

export interface CubeContents {
  /** The measure dimension last. */
  readonly dimensions: readonly Dimension[];
  readonly backend: Backend;
  readonly live?: LiveCube;
  /** What statuses mean, as `status:<status>`, beside what the cube's own metadata says. */
  readonly legend?: readonly Triple[];
  /** The keys of those that `opened` leaves closed, for what describes a cube without its trees. */
  readonly closedMeasures?: ReadonlySet<string>;
  /** The dimensions, measures and fields that are left out, and the error for asking for each. */
  readonly broken?: readonly {
    readonly kind: string;
    readonly key: string;
    readonly error: Error;
  }[];
}

/** A file kept with a dataset: a summary's XML, or map shapes as GeoJSON or TopoJSON. */
export interface Document {
  readonly kind: 'summary' | 'shapes';
  readonly key: string;
  readonly text: string;
}

export interface Dataset {
  readonly languages: readonly string[];
  readonly cubes: readonly Cube[];
  /** The passwords of all nodes, those of dimensions that no cube uses too. Any locks every cube. */
  readonly nodePasswords: readonly string[];
  /** Set on a run that Kuutio did not write. Its publisher and its readers count on tiku's rules. */
  readonly isFromTiku?: boolean;
  /** The refs and concepts of the nodes that have a password or lie under one, in whatever cube. */
  readonly guardedRefs?: ReadonlySet<string>;
  /** Metadata about refs that are no cube, dimension, level or node, such as class bounds. */
  readonly otherRefs: ReadonlyMap<string, readonly Triple[]>;
  readonly documents: readonly Document[];
  /** Set for a star model: what Cubes' Slicer API tells of it. */
  readonly slicer?: SlicerDescription;
}
