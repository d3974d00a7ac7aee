export const download = {
  download: { en: 'Download', fi: 'Lataa', sv: 'Ladda ner' },
  annotatedCsv: {
    en: 'CSV with source and notes',
    fi: 'CSV, jossa lähde ja alaviitteet',
    sv: 'CSV med källa och fotnoter',
  },
  downloadFailed: {
    en: 'The file could not be downloaded.',
    fi: 'Tiedoston lataus ei onnistunut.',
    sv: 'Filen kunde inte laddas ner.',
  },
  print: { en: 'Print', fi: 'Tulosta', sv: 'Skriv ut' },
};
