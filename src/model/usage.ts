/** On the rows, on the columns, or as a filter. */
export type NodeUsage = 'r' | 'c' | 'f';

export interface NodeUse {
  readonly dimension: string;
  /** The node's key. */
  readonly node: string;
  readonly usage: NodeUsage;
}

/** One request's access to one cube or summary. */
export interface Use {
  /** A cube's key, or `summary_` and a summary's. */
  readonly fact: string;
  readonly at: Date;
  readonly route: string;
  readonly host: string;
  readonly address: string;
  readonly requestId: string;
  readonly omitsZero: boolean;
  readonly omitsEmpty: boolean;
  readonly showsCodes: boolean;
  /** The first of the nodes that it filtered by or picked. */
  readonly nodes: readonly NodeUse[];
}
