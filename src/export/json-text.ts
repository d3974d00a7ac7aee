import { required } from '../model/errors.js';
import { repeat, type Work } from '../model/work.js';

/** Some JSON, as text or as UTF-8, or several such in a row. */
export type Piece = string | Uint8Array | readonly Piece[];

/** V8 gives a much longer string memory of its own, which is slower to get than to fill. */
const PIECE_LENGTH = 32_000;

/** A value of an answer that has been written as JSON already, and counted against the limits. */
export class JsonText {
  constructor(readonly piece: Piece) {}
}

/** Builds JSON from many short texts, without ever making one long string. */
export class JsonBuilder {
  pieces: Piece[] = [];
  /** What has been written after `pieces`. */
  text = '';

  /** `count` is told how many bytes have been written, a piece at a time. */
  constructor(readonly count: (bytes: number) => void) {}

  /** Turns a long text into bytes, so that the many strings that it is made of die young. */
  trim(): void {
    if (this.text.length < PIECE_LENGTH) return;
    const bytes = Buffer.from(this.text);
    this.text = '';
    this.pieces.push(bytes);
    this.count(bytes.length);
  }

  /** Adds what has been counted elsewhere, and gives its place in `pieces`. */
  insert(piece: Piece): number {
    this.count(Buffer.byteLength(this.text));
    const place = this.pieces.push(this.text, piece) - 1;
    this.text = '';
    return place;
  }

  /** Gives what has been written, and starts anew. */
  take(): Piece {
    const { text, pieces } = this;
    this.text = '';
    this.count(Buffer.byteLength(text));
    if (pieces.length === 0) return text;
    this.pieces = [];
    pieces.push(text);
    return pieces;
  }
}

/** Gives a short JSON as text, and a long one as bytes. */
export function* joinPieces(whole: Piece): Work<string | Buffer> {
  const parts: Uint8Array[] = [];
  let text = '';
  const stack: { readonly pieces: readonly Piece[]; at: number }[] = [{ pieces: [whole], at: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const piece = top.pieces[top.at++];
    if (piece === undefined) stack.pop();
    else if (typeof piece !== 'string' && !(piece instanceof Uint8Array))
      stack.push({ pieces: piece, at: 0 });
    else if (typeof piece !== 'string' || (text += piece).length >= PIECE_LENGTH) {
      parts.push(Buffer.from(text));
      text = '';
      if (typeof piece !== 'string') parts.push(piece);
      yield;
    }
  }
  if (parts.length === 0) return text;
  parts.push(Buffer.from(text));
  const bytes = Buffer.allocUnsafe(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  yield* repeat(parts.length, (at) => {
    const part = required(parts[at]);
    bytes.set(part, end);
    end += part.length;
  });
  return bytes;
}
