export const table = {
  about: { en: 'About {name}', fi: 'Lisätietoja: {name}', sv: 'Om {name}' },
  code: { en: 'Code', fi: 'Koodi', sv: 'Kod' },
  level: { en: 'Level', fi: 'Taso', sv: 'Nivå' },
  unit: { en: 'Unit', fi: 'Yksikkö', sv: 'Enhet' },
  value: { en: 'Value', fi: 'Arvo', sv: 'Värde' },
  sortBy: { en: 'Sort by {name}', fi: 'Järjestä: {name}', sv: 'Sortera efter {name}' },
  empty: { en: 'No data', fi: 'Ei tietoa', sv: 'Uppgift saknas' },
  withheld: {
    en: 'Not available, or withheld',
    fi: 'Tietoa ei ole saatu tai se on salattu',
    sv: 'Uppgiften är inte tillgänglig eller är sekretessbelagd',
  },
  flagged: {
    en: 'A flag that the source does not explain',
    fi: 'Merkintä, jota lähde ei selitä',
    sv: 'En markering som källan inte förklarar',
  },
  symbols: { en: 'Symbols', fi: 'Symbolit', sv: 'Teckenförklaring' },
  sampleSize: { en: 'Sample size', fi: 'Otoskoko', sv: 'Urvalsstorlek' },
  limits: { en: 'Confidence limits', fi: 'Luottamusväli', sv: 'Konfidensintervall' },
  noFigures: {
    en: 'There are no figures for this selection',
    fi: 'Tällä valinnalla ei ole lukuja',
    sv: 'Det finns inga uppgifter för det här urvalet',
  },
  tooLarge: {
    en: 'A table of {count} cells is too large to show',
    fi: 'Taulukko on liian suuri näytettäväksi: {count} solua',
    sv: 'En tabell med {count} celler är för stor för att visas',
  },
  narrowDown: {
    en: 'Select less, or download it as a file.',
    fi: 'Rajaa valintaa tai lataa taulukko tiedostona.',
    sv: 'Välj mindre eller ladda ner tabellen som en fil.',
  },
  signs: {
    en: 'A sign that the source has in place of a figure',
    fi: 'Merkki, joka on lähdeaineistossa luvun paikalla',
    sv: 'Ett tecken som källan har i stället för ett tal',
  },
  partPrinted: {
    en: 'This table is too large to print whole. Download it as a file.',
    fi: 'Taulukko on liian suuri tulostettavaksi kokonaan. Lataa se tiedostona.',
    sv: 'Tabellen är för stor för att skrivas ut i sin helhet. Ladda ner den som en fil.',
  },
  clipped: {
    en: '{name}: only the first {shown} of {all} are shown. Find the others by name.',
    fi: '{name}: näkyvissä on vain {shown} ensimmäistä, kaikkiaan {all}. Hae muita nimellä.',
    sv: '{name}: bara de första {shown} av {all} visas. Sök de övriga på namn.',
  },
};
