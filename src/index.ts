export { createGateway, type Gateway, type GatewayOptions } from './gateway.js';
export type { Site } from './protocols/pages/site.js';
export { defineSite, type Localized, type SiteSettings } from './site/define.js';
export { readSite } from './site/read.js';
export { parseModel, readModels, type Model } from './star/models/read.js';
export { writeBundle, writeModel, type BundleOptions } from './star/models/write.js';
export { membersOf } from './model/box.js';
export type {
  Backend,
  Block,
  Box,
  NodeSet,
  Position,
  ScannedCell,
  SplitSide,
} from './model/box.js';
export type { Cube, CubeContents, Dataset, Dimension, Document, Feature } from './model/dataset.js';
export type { Hierarchy, Level, Node, Triple } from './model/dataset.js';
export { KuutioError, type ErrorCode } from './model/errors.js';
export type { Fact, FactQuery, FactReader } from './model/facts.js';
export type { Log } from './model/log.js';
export type { State } from './model/state.js';
export type { Use } from './model/usage.js';
export { buildDataset, cellsOf } from './providers/build-dataset.js';
export type { CubeSpec, DimensionSpec, NodeSpec } from './providers/build-dataset.js';
export { hydraProvider, type HydraOptions } from './providers/hydra/provider.js';
export type { Provider, DatasetVersion } from './providers/provider.js';
export { starProvider, type StarOptions } from './star/provider.js';
export { Database } from './sql/database.js';

// Other names that programs know these types by.
export type { SplitSide as Side } from './model/box.js';
export type {
  CubeSpec as CubeOutline,
  DimensionSpec as DimensionOutline,
  NodeSpec as NodeOutline,
} from './providers/build-dataset.js';
export type { DatasetVersion as Source } from './providers/provider.js';
