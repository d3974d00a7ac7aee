// What Slicer tells of a model as a whole.
import { z } from 'zod';
import { cubesOf, passwordsOf } from '../../catalogue/access.js';
import { escapeMarkup } from '../../export/markup.js';
import type { ServedModel } from './cube.js';

/** Those of the Slicer that this stands in for. Its clients check them. */
export const VERSION = { version: '1.1', server_version: '1.1', api_version: 2 };

export function info({ owner, slicer }: ServedModel): object {
  return {
    ...slicer.info,
    json_record_limit: slicer.jsonRecordLimit,
    cubes_version: VERSION.version,
    timezone: slicer.timeZone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone,
    first_weekday: slicer.firstWeekday,
    api_version: VERSION.api_version,
    authentication: { type: passwordsOf(owner.dataset).length > 0 ? 'http_basic' : 'none' },
  };
}

/** A locked cube has only its names. It is listed so that choosing it asks for the password. */
export function listCubes({ owner, slicer }: ServedModel): { name: string; label: string }[] {
  return cubesOf(owner).flatMap(({ cube, locked }) => {
    const listing = slicer.cubes.get(cube.key)?.listing(owner.language);
    if (!listing || cube.denied) return [];
    return locked ? { ...listing, category: null, info: {} } : listing;
  });
}

const VISUALIZERS = z.array(z.object({ url: z.url({ protocol: /^https?$/ }) }));

export function visualizerOf({ slicer }: ServedModel): string | undefined {
  const url = VISUALIZERS.safeParse(slicer.info['visualizers']).data?.[0]?.url;
  return url && new URL(url).href;
}

/** `base` leads from the page's address to the model's, and ends in a slash. */
export function indexPage(served: ServedModel, base: string): string {
  const { label, name } = served.slicer.info;
  const title =
    [label, name].find((one) => typeof one === 'string') ?? served.owner.entry.version.key;
  const link = (path: string, text: string): string =>
    `<li><a href="${escapeMarkup(base + path)}">${escapeMarkup(text)}</a></li>`;
  const links = [
    ...['info', 'cubes', 'aggregates'].map((path) => link(path, `/${path}`)),
    ...listCubes(served).map((cube) =>
      link(`cube/${encodeURIComponent(cube.name)}/model`, cube.label),
    ),
  ];
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>${escapeMarkup(title)}</title>
<h1>${escapeMarkup(title)}</h1>
<p>This address serves the API of Cubes' Slicer. Give it to CubesViewer or cubes.js.</p>
<ul>${links.join('')}</ul></html>
`;
}
