import { KuutioError } from '../model/errors.js';
import { MAX_DECIMALS } from '../model/number.js';

export const DECIMALS_ARG = {
  description: "How many decimals to round to, in place of the measure's.",
};

export function checkDecimals(decimals: number | null | undefined): number | null | undefined {
  if (decimals == null || (decimals >= 0 && decimals <= MAX_DECIMALS)) return decimals;
  throw new KuutioError('BAD_SELECTION', `\`decimals\` may be 0 to ${MAX_DECIMALS}.`);
}
