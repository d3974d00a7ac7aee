export const download = {
  download: { en: 'Download', fi: 'Lataa', sv: 'Ladda ner' },
  downloadFailed: {
    en: 'The file could not be downloaded.',
    fi: 'Tiedoston lataus ei onnistunut.',
    sv: 'Filen kunde inte laddas ner.',
  },
  print: { en: 'Print', fi: 'Tulosta', sv: 'Skriv ut' },
};
