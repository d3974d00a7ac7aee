const CHUNK_LENGTH = 65_536;

/** Gathers small pieces of text into chunks of UTF-8 that are worth a write. */
export function* chunksOf(...texts: readonly Iterable<string>[]): Generator<Uint8Array> {
  let text = '';
  for (const pieces of texts) {
    for (const piece of pieces) {
      text += piece;
      if (text.length < CHUNK_LENGTH) continue;
      yield Buffer.from(text);
      text = '';
    }
  }
  if (text !== '') yield Buffer.from(text);
}
