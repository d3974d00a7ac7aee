import { createHash } from 'node:crypto';

/** A w.c.s. form, with no more of it than its statistics need. */
export interface Form {
  readonly slug: string;
  readonly label: string;
  /** The names of its workflow's statuses, in order. */
  readonly statuses: readonly string[];
  readonly choices: readonly ChoiceField[];
  readonly submissions: readonly Submission[];
}

/** A field whose value is picked, not typed. */
export interface ChoiceField {
  readonly varname: string;
  readonly label: string;
  readonly type: 'item' | 'bool';
  /** Set on a field that the workflow fills in, rather than the sender. */
  readonly isBackoffice: boolean;
}

export interface Submission {
  /** The day of receipt, as yyyy-mm-dd. */
  readonly date: string;
  readonly channel: string;
  readonly status: string | null;
  /** From receipt to the first final status. */
  readonly delaySeconds: number | null;
  /** One for each of the form's choices. */
  readonly values: readonly (string | null)[];
}

/** The name of a form's table, and of its cube. */
export function tableOfForm({ slug }: Form): string {
  return `formdata_${sqlName(slug, /^[a-z\d-]+$/)}`;
}

export function columnOfChoice({ varname }: ChoiceField): string {
  return `field_${sqlName(varname, /^[a-z\d_]+$/)}`;
}

const MAX_LENGTH = 40;

/** A name that needs no quotes and that PostgreSQL does not cut short, distinct for each text. */
function sqlName(text: string, plain: RegExp): string {
  const name = text.toLowerCase().replace(/[^a-z\d]/g, '_');
  if (plain.test(text) && text.length <= MAX_LENGTH + 10) return name;
  return `${name.slice(0, MAX_LENGTH)}_${createHash('sha256').update(text).digest('hex').slice(0, 8)}`;
}
