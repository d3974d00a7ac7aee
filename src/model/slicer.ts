// What Cubes' Slicer API tells of a model, under its own names. An undefined key is left out of JSON.
import type { CubeContents, Property } from './dataset.js';
import type { Language } from './language.js';

export type SlicerInfo = Readonly<Record<string, unknown>>;

/** An object's texts in one language. */
export interface Texts {
  readonly label?: string;
  readonly description?: string;
}

/** An object's texts in all languages, as the properties `name` and `description`. */
export interface Untranslated {
  readonly notes: readonly Property[];
}

export type SlicerObject<T = Texts> = T & { readonly name: string; readonly info: SlicerInfo };

export type SlicerAttribute<T = Texts> = SlicerObject<T> & {
  /** What requests and records call it, such as `date.year`. */
  readonly ref: string;
  readonly format?: string;
  readonly order?: string;
  readonly missing_value?: string | number | boolean;
  /** In Cubes' own language, over refs. Never SQL. */
  readonly expression?: string;
  readonly locales?: readonly string[];
};

export type SlicerMeasure<T = Texts> = SlicerAttribute<T> & {
  readonly formula?: string;
  readonly window_size?: number;
  readonly aggregates?: readonly string[];
};

/** Its `ref` is the code of a node of the measure dimension. */
export type SlicerAggregate<T = Texts> = SlicerMeasure<T> & {
  readonly function?: string;
  readonly measure?: string;
  readonly nonadditive?: string;
};

export type SlicerLevel<T = Texts> = SlicerObject<T> & {
  readonly role?: string;
  /** These three are names of attributes, and not refs. */
  readonly key: string;
  readonly label_attribute: string;
  readonly order_attribute: string;
  readonly order?: string;
  readonly cardinality?: string;
  readonly nonadditive?: string;
  readonly attributes: readonly SlicerAttribute<T>[];
};

export type SlicerDimension<T = Texts> = SlicerObject<T> & {
  readonly default_hierarchy_name: string;
  readonly role?: string;
  readonly cardinality?: string;
  readonly category?: string;
  readonly levels: readonly SlicerLevel<T>[];
  readonly hierarchies: readonly (SlicerObject<T> & { readonly levels: readonly string[] })[];
  readonly is_flat: boolean;
  readonly has_details: boolean;
};

export type SlicerCube<T = Texts> = SlicerObject<T> & {
  readonly locale?: string;
  readonly category?: string;
  readonly key?: string;
  readonly aggregates: readonly SlicerAggregate<T>[];
  readonly measures: readonly SlicerMeasure<T>[];
  readonly details: readonly SlicerAttribute<T>[];
  readonly dimensions: readonly SlicerDimension<T>[];
};

/** Where the value of a ref is found. An attribute that several levels have has one for each. */
export interface ValueSource {
  readonly ref: string;
  /** Null for a measure, a detail and the key, which only facts have. */
  readonly node: {
    readonly dimension: string;
    readonly level: string;
    /** The property of that level's node that has the value, or null where `Node.code` has it. */
    readonly predicate: string | null;
  } | null;
  /** The field of `FactReader` that has it, or null if none does. */
  readonly field: string | null;
}

/** A cube's logical model, before a language is chosen and the broken parts are left out. */
export interface LogicalCube {
  readonly model: SlicerCube<Untranslated>;
  readonly sources: readonly ValueSource[];
}

/** What a model and its slicer.ini say of the server as a whole. */
export interface SlicerSettings {
  /** The workspace's own keys of `/info`, such as `label` and `license`. */
  readonly info: SlicerInfo;
  readonly jsonRecordLimit: number;
  /** False where slicer.ini leaves `summary` or `total_cell_count` out of answers. */
  readonly includesSummary?: boolean;
  readonly includesCellCount?: boolean;
  /** The origin whose pages may send credentials, or `*`. */
  readonly corsOrigin?: string;
  /** From 0 for Monday. */
  readonly firstWeekday: number;
  /** The model's, else that of its slicer.ini. A description has the provider's where neither has one. */
  readonly timeZone?: string;
}

export interface SlicerCubeDescription {
  /** The cube's item in `/cubes`. It needs no database. */
  listing(language: Language): {
    readonly name: string;
    readonly label: string;
    readonly category: string | null;
    readonly info: SlicerInfo;
  };
  /** The answer of `/model`, without the parts that `contents` has as broken. */
  describe(
    contents: CubeContents,
    language: Language,
  ): {
    readonly model: SlicerCube & { readonly features: Readonly<Record<string, readonly string[]>> };
    readonly sources: readonly ValueSource[];
  };
}

export interface SlicerDescription extends SlicerSettings {
  /** By key. A cube whose model cannot be read is not here. */
  readonly cubes: ReadonlyMap<string, SlicerCubeDescription>;
}
