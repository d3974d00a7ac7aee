import type { Property, Triple } from '../model/dataset.js';

/** A ref within a model. A member's does not name its cube, so cubes share their members. */
export function modelRef(...parts: string[]): string {
  return `urn:kuutio:model:${parts.map(encodeURIComponent).join(':')}`;
}

export function triplesAbout(ref: string, properties: readonly Property[]): Triple[] {
  return properties.map((one) => ({ ref, ...one }));
}
