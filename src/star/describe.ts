import { unescape } from 'node:querystring';
import type { Property, Triple } from '../model/dataset.js';
import { ROOT_KEY } from '../model/star.js';

export const MODEL_REF = 'urn:kuutio:model:';

/** Stands for a model's key in the refs of its own triples, since it may be served under another. */
export const THIS_MODEL = '';

/** A ref within a model. A member's does not name its cube, so cubes share their members. */
export function modelRef(...parts: string[]): string {
  return `${MODEL_REF}${parts.map(encodePart).join(':')}`;
}

/** JSON can hold half a character, which no URI can. */
function encodePart(part: string): string {
  return encodeURIComponent(part.replace(/\p{Surrogate}/gu, '\ufffd'));
}

/** What `modelRef` was given, starting with the model. Empty for any other ref. */
export function partsOfRef(ref: string): string[] {
  const parts = ref.startsWith(MODEL_REF) ? ref.slice(MODEL_REF.length).split(':') : [];
  return parts.map((part) => unescape(part));
}

/** Which node of a dimension a ref names. */
export interface NodeAddress {
  readonly dimension: string;
  readonly hierarchy: string;
  readonly key: string;
}

export function addressOf(ref: string, model: string): NodeAddress | undefined {
  const [owner, kind, dimension, hierarchy, key = ROOT_KEY] = partsOfRef(ref);
  if (owner !== model || kind !== 'node') return undefined;
  return dimension === undefined || hierarchy === undefined
    ? undefined
    : { dimension, hierarchy, key };
}

export function triplesAbout(ref: string, properties: readonly Property[]): Triple[] {
  return properties.map((one) => ({ ref, ...one }));
}
