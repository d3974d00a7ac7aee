import { InputError } from '../model/errors.js';
import { groupBy } from '../model/maps.js';
import { notFound, quote } from '../model/suggest.js';
import type { ChoiceField, Form, Submission } from '../sql/wcs-form.js';
import { FormdataPage, FormList, FormSchema, storable } from './answers.js';
import type { Formdata, FormField } from './answers.js';
import { ask, Forbidden, type Site } from './client.js';

export interface Reading {
  /** The forms to read, or none for all. */
  readonly slugs: readonly string[];
  readonly pageSize: number;
  /** Without it, forms come with no submissions. */
  readonly feed: boolean;
  warn(message: string): void;
}

/** The forms that the site lets us read. */
export async function readForms(site: Site, reading: Reading): Promise<Form[]> {
  // A form that has been closed still has its past submissions.
  const { data } = await ask(site, 'api/formdefs/', { 'include-disabled': 'on' }, FormList);
  const titles = new Map(data.map(({ slug, title }) => [slug, title]));
  const missing = reading.slugs.find((slug) => !titles.has(slug));
  if (missing !== undefined)
    throw new InputError(notFound('There is no form', missing, titles.keys()).message);

  const forms: Form[] = [];
  for (const slug of new Set(reading.slugs.length > 0 ? reading.slugs : titles.keys())) {
    try {
      forms.push(await readForm(site, slug, titles.get(slug), reading));
    } catch (error) {
      if (!(error instanceof Forbidden)) throw error;
      reading.warn(`the form ${quote(slug)} is left out: ${error.message}`);
    }
  }
  if (forms.length === 0)
    throw new InputError(`The site has no form that ${quote(site.orig)} may read.`);
  return forms;
}

async function readForm(
  site: Site,
  slug: string,
  title: string | null | undefined,
  reading: Reading,
): Promise<Form> {
  const schema = await ask(site, `api/formdefs/${encodeURIComponent(slug)}/schema`, {}, FormSchema);
  const choices = choicesIn(schema);
  const submissions: Submission[] = [];
  // Even without feeding, only asking for a submission tells whether the form is forbidden.
  for await (const formdata of listFormdata(site, slug, reading.feed ? reading.pageSize : 1)) {
    if (!reading.feed) break;
    const submission = submissionOf(formdata, schema, choices);
    if (submission) submissions.push(submission);
  }
  const statuses = (schema.workflow?.statuses ?? []).map(({ id, name }) => name || id);
  return { slug, label: schema.name || title || slug, statuses, choices, submissions };
}

async function* listFormdata(site: Site, slug: string, limit: number): AsyncGenerator<Formdata> {
  const path = `api/forms/${encodeURIComponent(slug)}/list`;
  // In order of id, a submission that arrives meanwhile does not shift the pages.
  const query = {
    full: 'on',
    filter: 'all',
    anonymise: 'on',
    order_by: 'id',
    limit: String(limit),
  };
  const seen = new Set<string>();
  let previous = '';
  // A short page is not the end, since a site may allow less than was asked for.
  for (let offset = 0; ;) {
    const page = await ask(site, path, { ...query, offset: String(offset) }, FormdataPage);
    if (page.length === 0) return;
    const ids = page.map(({ id }) => id).join();
    if (ids === previous) throw new InputError(`${path} gives the same page at every offset.`);
    for (const formdata of page) {
      if (!seen.has(formdata.id)) yield formdata;
      seen.add(formdata.id);
    }
    [previous, offset] = [ids, offset + page.length];
  }
}

/** Fields may share a varname, and then its value may be any of theirs, free text too. */
function choicesIn({ fields, workflow }: FormSchema): ChoiceField[] {
  const all = [
    ...(fields ?? []).map((field) => ({ ...field, isBackoffice: false })),
    ...(workflow?.fields ?? []).map((field) => ({ ...field, isBackoffice: true })),
  ];
  return [...groupBy(all, (field) => field.varname)].flatMap(([varname, [first, ...others]]) => {
    if (!varname || !first || (first.type !== 'item' && first.type !== 'bool')) return [];
    const { type, label, isBackoffice } = first;
    if (others.some((other) => other.type !== type) || [first, ...others].some(isPersonal))
      return [];
    return [{ varname, label: label || varname, type, isBackoffice }];
  });
}

function isPersonal({ anonymise, data_source: source }: FormField): boolean {
  const isMarked = anonymise === true || anonymise === 'final' || anonymise === 'intermediate';
  return isMarked || /^wcs:users$|_with_user_filter$/.test(source?.type ?? '');
}

/** Null for a draft, which has not been received. */
function submissionOf(
  formdata: Formdata,
  schema: FormSchema,
  choices: readonly ChoiceField[],
): Submission | null {
  const { receipt_time: receipt, workflow, submission, evolution } = formdata;
  // `status` is the last one that the sender may see.
  const status = workflow?.real_status ?? workflow?.status;
  if (!receipt || status?.id === 'draft') return null;
  const known = (
    id?: string | null,
  ): { name?: string | null; endpoint?: boolean | null } | undefined =>
    schema.workflow?.statuses?.find((one) => one.id === id || `wf-${one.id}` === id);
  const ends = (evolution ?? []).flatMap((step) =>
    step.time && known(step.status)?.endpoint ? [step.time.ms] : [],
  );
  return {
    date: receipt.date,
    channel: submission?.channel?.toLowerCase() || 'web',
    status: status ? known(status.id)?.name || status.name || status.id : null,
    delaySeconds: ends.length > 0 ? Math.max(0, Math.min(...ends) - receipt.ms) / 1000 : null,
    values: choices.map((choice) =>
      valueOf(choice, choice.isBackoffice ? workflow?.fields : formdata.fields),
    ),
  };
}

function valueOf({ varname, type }: ChoiceField, values: Formdata['fields']): string | null {
  const value = values?.[varname] ?? values?.[`${varname}_raw`];
  if (type === 'bool') return typeof value === 'boolean' ? String(value) : null;
  return typeof value === 'string' || typeof value === 'number'
    ? storable(String(value)) || null
    : null;
}
