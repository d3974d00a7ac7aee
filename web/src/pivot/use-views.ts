import { pageHref } from '../shell/address.js';
import { navigate } from '../shell/navigation.js';
import { usePage } from '../shell/page.js';
import { queryOf, type View } from './view.js';

/** A view changes only by way of its URL, so links and the back button always work. */
export function useViews(): { hrefOf: (view: View) => string; show: (view: View) => void } {
  const { address } = usePage();
  const hrefOf = (view: View): string => pageHref(address, address.path, queryOf(view));
  return { hrefOf, show: (view) => navigate(hrefOf(view)) };
}
