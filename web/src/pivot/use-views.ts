import { pageHref } from '../shell/address.ts';
import { navigate } from '../shell/navigation.ts';
import { usePage } from '../shell/page.ts';
import { queryOf, type View } from './view.ts';

/** A view changes only by way of its URL, so links and the back button always work. */
export function useViews(): { hrefOf: (view: View) => string; show: (view: View) => void } {
  const { address } = usePage();
  const hrefOf = (view: View): string => pageHref(address, address.path, queryOf(view));
  return { hrefOf, show: (view) => navigate(hrefOf(view)) };
}
