import { required } from '../../../../src/model/errors.js';
import { compose, type Picture, type Publisher } from './compose.js';

/** The longest side and the most pixels of a canvas that every browser makes. */
const [MAX_SIDE, MAX_PIXELS] = [16_000, 16_000_000];
const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export async function saveImage(
  picture: Picture,
  publisher: Publisher,
  format: 'png' | 'svg',
): Promise<void> {
  const { image, width, height } = compose(picture, publisher);
  const text = new XMLSerializer().serializeToString(image).replace(NOT_IN_XML, '');
  const file =
    format === 'svg' ? new Blob([text], { type: 'image/svg+xml' }) : await png(text, width, height);
  const name = picture.title.match(/[\p{L}\p{N}]+/gu)?.join('-') ?? publisher.words.chart;
  const anchor = document.createElement('a');
  anchor.download = `${name.toLowerCase().slice(0, 80)}.${format}`;
  anchor.href = URL.createObjectURL(file);
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

async function png(svg: string, width: number, height: number): Promise<Blob> {
  const image = new Image();
  // The pages' Content-Security-Policy takes an image from a data: address, but not from a blob.
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(2, MAX_SIDE / height, Math.sqrt(MAX_PIXELS / (width * height)));
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [width * scale, height * scale];
  required(canvas.getContext('2d')).drawImage(image, 0, 0, canvas.width, canvas.height);
  return required(await new Promise<Blob | null>((done) => canvas.toBlob(done)));
}
