import type { Omit } from '../model/arrange.js';
import type { Node } from '../model/dataset.js';
import { getOrCreate } from '../model/maps.js';
import type { NodeUsage, NodeUse, Use } from '../model/usage.js';
import type { DatasetVersion } from '../providers/provider.js';
import { oncePerRequest, type RequestContext } from '../request/context.js';
import type { CubeEntry } from './view.js';

/** A request for a hundred thousand nodes must not write as many rows. */
export const MAX_LOGGED_NODES = 50;

/** What a request has done so far with one cube or summary. */
export interface UsageRecord {
  readonly version: DatasetVersion;
  readonly fact: string;
  readonly nodes: NodeUse[];
  /** The dimensions that went across a table. */
  readonly columns: Set<string>;
  omitsZero: boolean;
  omitsEmpty: boolean;
  showsCodes: boolean;
}

const recordsByVersion = oncePerRequest<void, Map<DatasetVersion, Map<string, UsageRecord>>>(
  () => new Map(),
);

function recordsOf(
  requestContext: RequestContext,
  version: DatasetVersion,
): Map<string, UsageRecord> {
  return getOrCreate(
    recordsByVersion(requestContext),
    version,
    () => new Map<string, UsageRecord>(),
  );
}

/** What the usage log keeps of a read, besides that it happened. */
export interface UseDetails {
  readonly filters?: readonly Node[];
  /** The nodes that were named for an axis. */
  readonly picks?: readonly Node[];
  readonly columns?: readonly string[];
  readonly omit?: Omit;
  readonly showsCodes?: boolean;
}

/** Logs that a request reads a cube, or with `fact` a summary. Each makes one row, however often. */
export function logUse(
  { owner, cube }: CubeEntry,
  details: UseDetails = {},
  fact = cube.key,
): void {
  const { version, catalogue } = owner.entry;
  const record = getOrCreate(recordsOf(catalogue.requestContext, version), fact, () => ({
    version,
    fact,
    nodes: [],
    columns: new Set<string>(),
    omitsZero: false,
    omitsEmpty: false,
    showsCodes: false,
  }));
  const { filters, picks, columns = [], omit = 'NONE', showsCodes = false } = details;
  if (filters) addNodes(record.nodes, filters, 'f');
  if (picks) addNodes(record.nodes, picks, 'r');
  for (const key of columns) record.columns.add(key);
  record.omitsZero ||= omit.includes('ZERO');
  record.omitsEmpty ||= omit.includes('EMPTY');
  record.showsCodes ||= showsCodes;
}

function addNodes(logged: NodeUse[], nodes: readonly Node[], usage: NodeUsage): void {
  for (const { key, hierarchy } of nodes.slice(0, MAX_LOGGED_NODES - logged.length)) {
    const dimension = hierarchy.dimension.key;
    const isSame = (one: NodeUse): boolean =>
      one.node === key && one.dimension === dimension && one.usage === usage;
    if (!logged.some(isSame)) logged.push({ dimension, node: key, usage });
  }
}

export function usageOf(requestContext: RequestContext): UsageRecord[] {
  const records: UsageRecord[] = [];
  for (const ofVersion of recordsByVersion(requestContext).values())
    records.push(...ofVersion.values());
  return records;
}

/** Logs for a request that is answered from the cache what the original request read. */
export function repeatUsage(requestContext: RequestContext, earlier: readonly UsageRecord[]): void {
  for (const record of earlier) recordsOf(requestContext, record.version).set(record.fact, record);
}

/** Hands what an answered request has read to the providers that keep a log. */
export function recordUses(
  requestContext: RequestContext,
  request: Pick<Use, 'route' | 'host' | 'requestId'>,
): void {
  const { route, host, requestId } = request;
  for (const record of usageOf(requestContext)) {
    const { version, fact, nodes, columns, omitsZero, omitsEmpty, showsCodes } = record;
    const use: Use = {
      fact,
      route,
      host,
      requestId,
      omitsZero,
      omitsEmpty,
      showsCodes,
      at: new Date(),
      address: requestContext.caller.address,
      nodes: nodes.map((one) =>
        one.usage === 'r' && columns.has(one.dimension) ? { ...one, usage: 'c' } : one,
      ),
    };
    for (const provider of requestContext.service.providers) provider.record?.(version, use);
  }
}
