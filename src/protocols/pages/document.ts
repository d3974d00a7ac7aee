import { readFile } from 'node:fs/promises';
import { Response } from '@whatwg-node/server';
import { escapeMarkup } from '../../export/markup.js';
import { BUILT } from './assets.js';
import { dataBlock, tag } from './head.js';
import { directionOf } from './languages.js';
import { SETTINGS_ID, type PageSettings } from './page-settings.js';
import type { SiteImage } from './site.js';
import { wordsFor } from './words/index.js';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
];

/** The parts of `web/index.html` that are filled in. */
const SLOTS =
  /<html lang="en">|<title>.*?<\/title>|<link\s+rel="icon"[^>]*>|<noscript>.*?<\/noscript>|"\.\/assets\//gs;

let template: Promise<string> | undefined;

export interface PageDocument {
  readonly status: number;
  readonly lang: string;
  /** The relative way to the gateway's root. */
  readonly root: string;
  readonly head: readonly string[];
  readonly icon: SiteImage | undefined;
  readonly settings: PageSettings;
}

export async function documentResponse(page: PageDocument): Promise<globalThis.Response> {
  const { status, lang, root, icon, settings } = page;
  const { isEmbed } = settings;
  const head = [
    ...page.head,
    // No link may take a frame to a page that asks for a password.
    ...(isEmbed ? [tag('base', { target: '_blank' })] : []),
    dataBlock({ type: 'application/json', id: SETTINGS_ID }, settings),
  ];
  function filled(slot: string): string {
    if (slot.startsWith('<html')) return tag('html', { lang, dir: directionOf(lang) });
    if (slot.startsWith('<title')) return head.join('\n    ');
    if (slot.startsWith('<link'))
      return icon ? tag('link', { rel: 'icon', href: `${root}assets/${icon.name}` }) : slot;
    if (slot.startsWith('<noscript'))
      return `<noscript>${escapeMarkup(wordsFor(lang, settings.texts).needsScript)}</noscript>`;
    return `"${escapeMarkup(root)}assets/`;
  }
  // In one pass and by a function, so that no text is searched for slots or read as `$&`.
  const body = (await (template ??= readFile(new URL('index.html', BUILT), 'utf8'))).replace(
    SLOTS,
    filled,
  );
  const policy = isEmbed ? POLICY : [...POLICY, "frame-ancestors 'self'"];
  return new Response(body, {
    status,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': policy.join('; '),
      'cache-control': 'no-cache',
    },
  });
}
