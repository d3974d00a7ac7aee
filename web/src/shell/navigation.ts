import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

/** Goes to another address of the app without loading the page again. */
export function navigate(href: string, { replace = false } = {}): void {
  const url = new URL(href, location.href);
  if (url.href === location.href) return;
  const isOtherPage = url.pathname !== location.pathname;
  if (replace) history.replaceState(null, '', url);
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
