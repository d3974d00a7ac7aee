import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { EMBED } from '../../../src/protocols/pages/page-settings.js';
import { ROOT } from './address.js';
import { SITE } from './site.js';

/** Goes to another address of the app without loading the page again. An embed view stays one. */
export function navigate(href: string, { replace = false } = {}): void {
  const url = new URL(href, location.href);
  if (url.href === location.href) return;
  const isOtherPage = url.pathname !== location.pathname;
  if (SITE.isEmbed && isOtherPage && !url.pathname.startsWith(`${ROOT}${EMBED}/`)) {
    open(url, '_blank', 'noopener');
    return;
  }
  // They tell of the address that was loaded, and a phone's own Share would pass that on.
  for (const element of document.head.querySelectorAll('[data-page]')) element.remove();
  // A frame's history is that of the page around it, whose Back button is not ours to take.
  if (replace || SITE.isEmbed) history.replaceState(null, '', url);
  else history.pushState(null, '', url);
  dispatchEvent(new PopStateEvent('popstate'));
  if (isOtherPage) {
    scrollTo(0, 0);
    // A screen reader goes on from the new content, as it would after a page load.
    document.querySelector('main')?.focus({ preventScroll: true });
  }
}

/** Follows a link in place, unless the reader asks for a new tab or window. */
export function follow(event: JSX.TargetedMouseEvent<HTMLAnchorElement>): void {
  if (event.button !== 0 || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey)
    return;
  event.preventDefault();
  navigate(event.currentTarget.href);
}

export function useHref(): string {
  const [href, setHref] = useState(location.href);
  useEffect(() => {
    const update = (): void => setHref(location.href);
    addEventListener('popstate', update);
    return () => removeEventListener('popstate', update);
  }, []);
  return href;
}
