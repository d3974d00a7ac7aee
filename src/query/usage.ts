import type { Node } from '../model/dataset.js';
import { remember } from '../model/group.js';
import type { NodeUsage, NodeUse, Use } from '../model/use.js';
import type { Source } from '../providers/provider.js';
import type { DatasetView } from './view.js';
import { oncePerVisit, type Visit } from './visit.js';

/** A request for a hundred thousand nodes must not write as many rows. */
export const MAX_NOTED_NODES = 50;

/** What a request has done so far with one cube or summary. */
export interface Note {
  readonly source: Source;
  readonly fact: string;
  readonly nodes: NodeUse[];
  /** The dimensions that went across a table. */
  readonly columns: Set<string>;
  omitsZero: boolean;
  omitsEmpty: boolean;
  showsCodes: boolean;
}

const notesBySource = oncePerVisit<void, Map<Source, Map<string, Note>>>(() => new Map());

function notesOn(visit: Visit, source: Source): Map<string, Note> {
  return remember(notesBySource(visit), source, () => new Map<string, Note>());
}

/** Notes that a request reads a cube, or the summary `summary_<key>`. It counts once however often. */
export function noteUse({ entry }: DatasetView, fact: string): Note {
  const { source, catalogue } = entry;
  return remember(notesOn(catalogue.visit, source), fact, () => ({
    source,
    fact,
    nodes: [],
    columns: new Set<string>(),
    omitsZero: false,
    omitsEmpty: false,
    showsCodes: false,
  }));
}

export function noteNodes({ nodes: noted }: Note, nodes: readonly Node[], usage: NodeUsage): void {
  for (const { key, hierarchy } of nodes.slice(0, MAX_NOTED_NODES - noted.length)) {
    const dimension = hierarchy.dimension.key;
    const isSame = (one: NodeUse): boolean =>
      one.node === key && one.dimension === dimension && one.usage === usage;
    if (!noted.some(isSame)) noted.push({ dimension, node: key, usage });
  }
}

export function notesOf(visit: Visit): Note[] {
  const notes: Note[] = [];
  for (const ofSource of notesBySource(visit).values()) notes.push(...ofSource.values());
  return notes;
}

/** Takes for a request's own the notes of an earlier one, whose answer it is given. */
export function repeatNotes(visit: Visit, earlier: readonly Note[]): void {
  for (const note of earlier) notesOn(visit, note.source).set(note.fact, note);
}

/** Hands what an answered request has read to the providers that keep a log. */
export function recordUses(visit: Visit, request: Pick<Use, 'route' | 'host' | 'requestId'>): void {
  const { route, host, requestId } = request;
  for (const note of notesOf(visit)) {
    const { source, fact, nodes, columns, omitsZero, omitsEmpty, showsCodes } = note;
    const use: Use = {
      fact,
      route,
      host,
      requestId,
      omitsZero,
      omitsEmpty,
      showsCodes,
      at: new Date(),
      address: visit.caller.address,
      nodes: nodes.map((one) =>
        one.usage === 'r' && columns.has(one.dimension) ? { ...one, usage: 'c' } : one,
      ),
    };
    for (const provider of visit.service.providers) provider.record?.(source, use);
  }
}
