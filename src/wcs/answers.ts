import { z } from 'zod';

// Only what is named here is kept of an answer.

/** PostgreSQL's text cannot hold a zero byte. */
export function storable(text: string): string {
  return text.replaceAll('\0', '').trim();
}

const Text = z.union([z.string(), z.number()]).transform((value) => storable(String(value)));

const Listed = z.array(z.object({ slug: z.string().min(1), title: Text.nullish() }));

/** Older versions answer with the bare list. */
export const FormList = z.preprocess(
  (answer) => (Array.isArray(answer) ? { data: answer } : answer),
  z.object({ data: Listed }),
);

export const FormField = z.object({
  type: z.string().nullish(),
  label: Text.nullish(),
  varname: Text.nullish(),
  anonymise: z.unknown().optional(),
  data_source: z.object({ type: z.string().nullish() }).nullish().catch(null),
});

export type FormField = z.infer<typeof FormField>;

export const FormSchema = z.object({
  name: Text.nullish(),
  fields: z.array(FormField).nullish(),
  workflow: z
    .object({
      statuses: z
        .array(z.object({ id: Text, name: Text.nullish(), endpoint: z.boolean().nullish() }))
        .nullish(),
      fields: z.array(FormField).nullish(),
    })
    .nullish(),
});

export type FormSchema = z.infer<typeof FormSchema>;

const ZONE = /(Z|[+-]\d\d:?\d\d)$/;

/** w.c.s. writes the site's local time, usually without a zone. */
const Time = z
  .string()
  .transform((text) => ({
    date: text.slice(0, 10),
    ms: Date.parse(text.replace(' ', 'T') + (ZONE.test(text) ? '' : 'Z')),
  }))
  .refine(
    ({ date, ms }) => z.iso.date().safeParse(date).success && Number.isFinite(ms),
    'Expected a time such as 2024-01-31T12:00:00',
  );

const Status = z.object({ id: Text, name: Text.nullish() }).nullish();
const Values = z.record(z.string(), z.unknown()).nullish();

const Formdata = z.object({
  id: Text,
  receipt_time: Time.nullish(),
  fields: Values,
  workflow: z.object({ status: Status, real_status: Status, fields: Values }).nullish(),
  submission: z.object({ channel: Text.nullish() }).nullish(),
  evolution: z.array(z.object({ time: Time.nullish(), status: Text.nullish() })).nullish(),
});

export type Formdata = z.infer<typeof Formdata>;

export const FormdataPage = z.array(Formdata);
