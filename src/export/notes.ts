import { z } from 'zod';
import { aboutFor } from '../catalogue/properties.js';
import type { CubeView } from '../catalogue/view.js';
import type { Described } from '../model/dataset.js';
import { propertyOf } from '../model/language.js';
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

const Time = z.union([z.iso.date(), z.iso.datetime({ offset: true })]);

/** What the publisher says, else when the run was imported. Of several cubes, the latest. */
export function updatedAt({ views }: Extract): string | undefined {
  const times = views.flatMap((view) => {
    const said = propertyFor(view, view.cube, 'updated');
    // A time without a zone is not valid in JSON-stat, but its day is.
    const valid = Time.safeParse(said).data ?? Time.safeParse(said?.slice(0, 10)).data;
    return valid ?? view.owner.entry.version.addedAt?.toISOString() ?? [];
  });
  return times.sort().at(-1);
}

/** What the cubes say that their statuses mean, by the predicates `status:<status>`. */
export function legendOf({ views }: Extract): [status: string, meaning: string | null][] {
  const entries = views.flatMap((view) =>
    aboutFor(view, view.cube).flatMap(({ predicate }) => {
      const status = /^status:(.+)/.exec(predicate)?.[1];
      return status ? [[status, propertyFor(view, view.cube, predicate)] as const] : [];
    }),
  );
  return [...new Map(entries)];
}
