import { InvalidArgumentError, Option } from 'commander';
import { parseLanguage } from '../model/language.js';
import { parseState, STATES, type State } from '../model/state.js';

/** An option that `KUUTIO_<NAME>` can set too. An empty variable, or a switch's `0` or `false`, is unset. */
export function option(flags: string, description: string): Option {
  const made = new Option(flags, description);
  const variable = `KUUTIO_${made.name().replaceAll('-', '_').toUpperCase()}`;
  const isOff = made.isBoolean() || made.negate ? /^(|0|false|no|off)$/i : /^$/;
  if (isOff.test(process.env[variable] ?? '')) Reflect.deleteProperty(process.env, variable);
  return made.env(variable);
}

export function toState(text: string): State {
  const state = parseState(text);
  if (!state) throw new InvalidArgumentError(`The states are ${STATES.join(', ')}.`);
  return state;
}

export function toLanguage(text: string): string {
  const lang = parseLanguage(text);
  if (!lang) throw new InvalidArgumentError('Give a language code such as fi, sv or en.');
  return lang;
}

export function toWholeNumber(
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range =
      most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

export const toDays = toWholeNumber(0, 36_500);

const DAY_S = 86_400;

export function toSeconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0 && Number(text) <= DAY_S) return Number(text);
  throw new InvalidArgumentError(`Give seconds, such as 30 or 0.5, up to ${DAY_S}.`);
}

export interface DatasetName {
  readonly subject: string;
  readonly key: string;
}

export function toDatasetName(text: string): DatasetName {
  const [subject, key, ...rest] = text.split('/');
  if (subject && key && rest.length === 0) return { subject, key };
  throw new InvalidArgumentError('Give it as SUBJECT/DATASET, such as health/visits.');
}

const KEY = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u;

export function toKey(text: string): string {
  if (KEY.test(text)) return text;
  throw new InvalidArgumentError('Use letters, digits, "_", "-" and ".".');
}

/** A new dataset's name goes into URLs, so fewer characters are allowed than in an existing one's. */
export function toNewDatasetName(text: string): DatasetName {
  const name = toDatasetName(text);
  if (KEY.test(name.subject) && KEY.test(name.key)) return name;
  throw new InvalidArgumentError(
    'Use letters, digits, "_", "-" and "." on each side of the slash.',
  );
}
