import type { NodeView } from '../../catalogue/view.js';
import { escapeMarkup } from '../../export/markup.js';
import { notesOf } from '../../export/notes.js';
import type { Node } from '../../model/dataset.js';
import { nameOf } from '../../model/language.js';
import { ancestorsOf, entryOf } from '../../model/tree.js';
import { describeNode } from './trees.js';

/** `base` is the cube's URL. Here tiku gives the names of the dimension and the level, not their keys. */
export function nodeJson({ view, node }: NodeView, base: string): Response {
  const { fields, properties } = describeNode({ view, node });
  const { parent, children } = entryOf(view.tree(node.hierarchy), node);
  const urlOf = ({ sid }: Node): string => `${base}/${sid}`;
  return Response.json({
    ...fields,
    dimension: nameOf(node.hierarchy.dimension, view.language),
    stage: nameOf(node.level, view.language),
    ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
    ...(parent && { parent: urlOf(parent) }),
    ...(children.length > 0 && { children: children.map(urlOf) }),
  });
}

/** The same for a person who follows a link to it. */
export function nodePage({ view, node }: NodeView, url: URL): Response {
  const { language } = view;
  const tree = view.tree(node.hierarchy);
  const up = url.pathname.endsWith('/') ? '../' : '';
  const linkTo = (one: Node): string =>
    `<a href="${escapeMarkup(`${up}${one.sid}${url.search}`)}">${escapeMarkup(nameOf(one, language))}</a>`;
  const title = escapeMarkup(nameOf(node, language));
  const page = [
    `<!doctype html><html lang="${escapeMarkup(language.asked)}"><meta charset="utf-8">`,
    `<meta name="viewport" content="width=device-width"><title>${title}</title>`,
    `<nav>${[escapeMarkup(nameOf(view.cube, language)), ...ancestorsOf(tree, node).map(linkTo)].join(' › ')}</nav>`,
    `<main><h1>${title}</h1>`,
    ...notesOf(view, node).map(({ text: note }) => `<p>${escapeMarkup(note)}</p>`),
    `<ul>${entryOf(tree, node)
      .children.map((child) => `<li>${linkTo(child)}</li>`)
      .join('')}</ul>`,
    ...[node.code, node.ref].flatMap((id) => (id ? `<p><code>${escapeMarkup(id)}</code></p>` : [])),
    '</main></html>',
  ];
  return new Response(page.join('\n'), { headers: { 'content-type': 'text/html; charset=utf-8' } });
}
