// SVG has no flow of text, so this sets lines and legends one under another.
import { required } from '../../../../src/model/errors.js';
import { INK } from '../colours.js';
import type { Entry } from '../legend-entries.js';

/** An image cannot fetch the pages' font, so it has one that every system has a likeness of. */
export const FONT = 'Arial, Helvetica, "Liberation Sans", sans-serif';

interface TextStyle {
  readonly size: number;
  readonly colour?: string;
  readonly isBold?: boolean;
}

/** Users' texts go in as text nodes and attribute values, so the serializer escapes them. */
export function svg(tag: string, attributes: object, ...children: (Node | string)[]): Element {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** A column of an image, which is filled from the top. */
export class Sheet {
  readonly elements: Element[] = [];
  private readonly ruler = required(document.createElement('canvas').getContext('2d'));

  constructor(
    readonly left: number,
    readonly width: number,
    public top: number,
  ) {}

  text(text: string, style: TextStyle, indent = 0): void {
    for (const line of this.wrap(text, style, this.width - indent)) {
      this.write(line, style, indent);
      this.top += style.size * 1.4;
    }
  }

  /** Entries side by side, as many to a line as fit. One that is longer than a line wraps. */
  legend(entries: readonly Entry[]): void {
    const style = { size: 14 };
    let x = 0;
    for (const { sign, width = 10, label, figure } of entries) {
      const text = figure ? `${label}: ${figure}` : label;
      const indent = width * 1.2 + 6;
      const needed = indent + this.widthOf(text, style);
      if (x > 0 && x + needed > this.width) [x, this.top] = [0, this.top + 22];
      const transform = `translate(${this.left + x} ${this.top + 3}) scale(1.2)`;
      this.elements.push(svg('path', { ...sign, transform }));
      if (needed > this.width) this.text(text, style, indent);
      else {
        this.write(text, style, x + indent);
        x += needed + 20;
      }
    }
    if (x > 0) this.top += 22;
  }

  private write(text: string, { size, colour = INK, isBold }: TextStyle, x: number): void {
    const look = { fill: colour, 'font-size': size, 'font-weight': isBold ? 'bold' : 'normal' };
    this.elements.push(svg('text', { x: this.left + x, y: this.top + size, ...look }, text));
  }

  private widthOf(text: string, { size, isBold }: TextStyle): number {
    this.ruler.font = `${isBold ? 'bold ' : ''}${size}px ${FONT}`;
    return this.ruler.measureText(text).width;
  }

  /** Breaks between words, and within one that is longer than a line, such as an address. */
  private wrap(text: string, style: TextStyle, width: number): string[] {
    const fits = (part: string): boolean => this.widthOf(part.trimEnd(), style) <= width;
    const words = text.replace(/[\n\t ]+/g, ' ').split(/(?<= )/);
    const lines = [''];
    for (const piece of words.flatMap((word) => (fits(word) ? [word] : Array.from(word)))) {
      const longer = `${lines.at(-1)}${piece}`;
      if (fits(longer)) lines[lines.length - 1] = longer;
      else lines.push(piece);
    }
    return lines.map((line) => line.trim()).filter(Boolean);
  }
}
