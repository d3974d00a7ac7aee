import type { Described } from '../model/dataset.js';
import { propertyOf } from '../model/language.js';
import { aboutFor } from '../query/properties.js';
import type { CubeView } from '../query/view.js';
import type { Extract } from './extract.js';

/** The predicates whose values explain a thing to a reader. Those with `meta:` are tiku's. */
export const NOTES = ['description', 'meta:description', 'note', 'meta:comment'];

export function propertyFor(view: CubeView, thing: Described, predicate: string): string | null {
  return propertyOf(aboutFor(view, thing), predicate, view.language);
}

/** Every note of a thing, in the best language that its predicate has. */
export function notesOf(view: CubeView, thing: Described): string[] {
  const about = aboutFor(view, thing);
  const notes = NOTES.flatMap((predicate) => {
    const triples = about.filter((triple) => triple.predicate === predicate);
    const best = propertyOf(triples, predicate, view.language);
    const lang = triples.find(({ value }) => value === best)?.lang;
    return triples.filter((triple) => triple.lang === lang).map(({ value }) => value);
  });
  return [...new Set(notes)];
}

export function cubeNotesOf({ views }: Extract): string[] {
  return [...new Set(views.flatMap((view) => notesOf(view, view.cube)))];
}

export function sourceOf({ views }: Extract): string | undefined {
  const sources = views.flatMap((view) => propertyFor(view, view.cube, 'source') ?? []);
  return [...new Set(sources)].join('; ') || undefined;
}

/** When the newest of the runs was imported. A star-schema model does not say. */
export function updatedAt({ views }: Extract): string | undefined {
  const times = views.flatMap(({ owner }) => owner.entry.source.addedAt?.toISOString() ?? []);
  return times.sort().at(-1);
}
