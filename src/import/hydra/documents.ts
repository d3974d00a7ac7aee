import path from 'node:path';
import type { Document } from '../../model/dataset.js';
import type { Report, Spot } from '../report.js';
import { openText, readHead, readText } from '../text/encoding.js';

/** The summaries and map shapes among a folder's files. Of the rest, tables are warned about. */
export async function readDocuments(
  files: readonly string[],
  report: Report,
): Promise<(Document & Spot)[]> {
  const documents: (Document & Spot)[] = [];
  for (const file of files) {
    const { name: key, ext, base } = path.parse(file);
    try {
      if (/^\.xml$/i.test(ext)) {
        const head = (await readHead(file, 200)).toString('latin1');
        const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
        const text = await readText(await openText(file, report, undefined, declared));
        documents.push({ kind: 'summary', key, text, file: base });
      } else if (/^\.(geo|topo)?json$/i.test(ext)) {
        const text = await readText(await openText(file, report));
        if (/"type"\s*:\s*"(FeatureCollection|Topology)"/.test(text)) {
          documents.push({ kind: 'shapes', key, text, file: base });
        } else
          report.warn(
            'unknown file',
            { file: base },
            'this is neither GeoJSON nor TopoJSON, and is left out.',
          );
      } else if (/^(tree|meta|ids)$|fact/i.test(key) && !/^\.md$/i.test(ext)) {
        report.error(
          'unknown header',
          { file: base },
          'no header of a hydra table was found. The file is empty, is not text, or has lost its first line.',
        );
      } else if (/^\.(csv|tsv|xlsx?)$/i.test(ext)) {
        report.warn(
          'unknown file',
          { file: base },
          'its header is not that of a hydra table, so it is left out.',
        );
      }
    } catch (error) {
      report.caught(error);
    }
  }
  return documents;
}
