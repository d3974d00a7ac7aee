/** Some JSON, as text or as UTF-8. */
export type Piece = string | Buffer;

/** V8 gives a much longer string memory of its own, which is slower to get than to fill. */
export const PIECE_LENGTH = 32_000;

/** Gives a short answer as text, and a long one as bytes, without ever making one long string. */
export function joinPieces(lists: readonly (readonly Piece[])[]): Piece {
  const bytes: Buffer[] = [];
  let text = '';
  for (const pieces of lists) {
    for (const piece of pieces) {
      const isText = typeof piece === 'string';
      if (isText && (text += piece).length < PIECE_LENGTH) continue;
      bytes.push(Buffer.from(text));
      text = '';
      if (!isText) bytes.push(piece);
    }
  }
  return bytes.length === 0 ? text : Buffer.concat([...bytes, Buffer.from(text)]);
}
