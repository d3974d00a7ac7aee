// A site's three colours, and the pages' CSS variables that follow from them.
import { z } from 'zod';
import { quote } from '../model/suggest.js';

type Rgb = readonly number[];

const WHITE: Rgb = [255, 255, 255];
const BLACK: Rgb = [0, 0, 0];
/** The darkest background that links and headings stand on, under the pointer. */
const TINT: Rgb = [232, 238, 244];
/** What WCAG 2 asks of ordinary text at level AA. */
const LEAST_CONTRAST = 4.5;

function luminanceOf(colour: Rgb): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrastOf(one: Rgb, other: Rgb): number {
  const [a, b] = [luminanceOf(one) + 0.05, luminanceOf(other) + 0.05];
  return Math.max(a, b) / Math.min(a, b);
}

function mixed(from: Rgb, to: Rgb, share: number): Rgb {
  return from.map((channel, at) => Math.round(channel + ((to[at] ?? 0) - channel) * share));
}

function hexOf(colour: Rgb): string {
  return `#${colour.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

const colour = z.string().transform((text, context): Rgb => {
  const digits = /^#([\da-f]{3}|[\da-f]{6})$/i.exec(text.trim())?.[1];
  if (digits)
    return [...Buffer.from(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 'hex')];
  context.addIssue(`${quote(text)} is not a colour in hex digits, such as "#0f5499".`);
  return z.NEVER;
});

const textColour = colour.superRefine((given, context) => {
  const contrast = contrastOf(given, TINT);
  if (contrast >= LEAST_CONTRAST) return;
  let darker = given;
  for (let share = 0.01; contrastOf(darker, TINT) < LEAST_CONTRAST; share += 0.01)
    darker = mixed(given, BLACK, share);
  context.addIssue(
    `text in ${hexOf(given)} would be hard to read. Its contrast with the pages' light backgrounds is ${Math.floor(contrast * 10) / 10}:1, and must be ${LEAST_CONTRAST}:1. "${hexOf(darker)}" would do.`,
  );
});

export const COLOURS = {
  header: colour.optional(),
  headings: textColour.optional(),
  links: textColour.optional(),
};

export function variablesOf({
  header,
  headings,
  links,
}: Partial<Record<keyof typeof COLOURS, Rgb>>): Record<string, string> {
  const variables = {
    '--header': header,
    // One of the two is readable on any colour.
    '--header-ink': header && (contrastOf(header, WHITE) >= LEAST_CONTRAST ? WHITE : BLACK),
    '--navy': headings,
    '--blue': links,
    // So little of it that the tint is never darker than `TINT`.
    '--blue-wash': links && mixed(WHITE, links, 0.07),
  };
  return Object.fromEntries(
    Object.entries(variables).flatMap(([name, value]) => (value ? [[name, hexOf(value)]] : [])),
  );
}
