import { legendOf, statedUpdate } from '../catalogue/notes.js';
import { aboutFor } from '../catalogue/properties.js';
import type { CubeView } from '../catalogue/view.js';
import type { Described } from '../model/dataset.js';
import { propertyOf } from '../model/language.js';
import { distinctNotes, notesIn, type Note } from '../model/notes.js';
import { latestOf } from '../model/time/parse-instant.js';
import type { ExtractFrame } from './extract.js';

/** The predicates whose values describe a thing to a reader. That with `meta:` is tiku's. */
export const DESCRIPTIONS = ['description', 'meta:description'];

export function propertyFor(view: CubeView, thing: Described, predicate: string): string | null {
  return propertyOf(aboutFor(view, thing), predicate, view.language);
}

/** A thing's descriptions and notes, each in the best language that it has. */
export function notesOf(view: CubeView, thing: Described): Note[] {
  const about = aboutFor(view, thing);
  const descriptions = DESCRIPTIONS.flatMap((predicate) => {
    const triples = about.filter((triple) => triple.predicate === predicate);
    const best = propertyOf(triples, predicate, view.language);
    const lang = triples.find(({ value }) => value === best)?.lang;
    return triples.filter((triple) => triple.lang === lang);
  }).map(({ value }) => ({ text: value, mandatory: false }));
  return distinctNotes([...descriptions, ...notesIn(about, view.language)]);
}

export function cubeNotesOf({ views }: ExtractFrame): Note[] {
  return distinctNotes(views.flatMap((view) => notesOf(view, view.cube)));
}

/** What the cubes give for a predicate, such as `source`, each text once. */
export function propertyOfCubes({ views }: ExtractFrame, predicate: string): string | undefined {
  const texts = views.flatMap((view) => propertyFor(view, view.cube, predicate) ?? []);
  return [...new Set(texts)].join('; ') || undefined;
}

/** What the publisher says, else when the run was imported. Of several cubes, the latest. */
export function updatedAt({ views }: ExtractFrame): string | undefined {
  const times = views.flatMap(
    ({ cube, owner }) => statedUpdate(cube) ?? owner.entry.version.addedAt?.toISOString() ?? [],
  );
  return latestOf(times);
}

/** Whether `updatedAt` is a publisher's own date. */
export function isUpdateStated(frame: ExtractFrame): boolean {
  const latest = updatedAt(frame);
  return frame.views.some(({ cube }) => statedUpdate(cube) === latest);
}

/** A time without a zone names no moment, and is not valid in JSON-stat. Its day is. */
export function dayIfUnzoned(iso: string | undefined): string | undefined {
  return iso?.replace(/T[\d:.]+$/, '');
}

/** What the cubes say that their statuses mean. */
export function meaningsOf({ views }: ExtractFrame): [status: string, meaning: string][] {
  return [...new Map(views.flatMap((view) => [...legendOf(view, view.language)]))];
}
