export const calculation = {
  figures: { en: 'Figures', fi: 'Luvut', sv: 'Värden' },
  showFiguresAs: { en: 'Calculation', fi: 'Laskutapa', sv: 'Beräkning' },
  asPublished: { en: 'As published', fi: 'Julkaistut luvut', sv: 'Publicerade värden' },
  decimals: { en: 'Decimals', fi: 'Desimaalit', sv: 'Decimaler' },
  usualDecimals: { en: 'Default', fi: 'Oletus', sv: 'Standard' },
  'calculate.change': {
    en: 'Change on the previous period',
    fi: 'Muutos edellisestä jaksosta',
    sv: 'Förändring från föregående period',
  },
  'calculate.growth': {
    en: 'Change on the previous period, %',
    fi: 'Muutos edellisestä jaksosta, %',
    sv: 'Förändring från föregående period, %',
  },
  'calculate.change-year': {
    en: 'Change on a year before',
    fi: 'Vuosimuutos',
    sv: 'Årsförändring',
  },
  'calculate.growth-year': {
    en: 'Change on a year before, %',
    fi: 'Vuosimuutos, %',
    sv: 'Årsförändring, %',
  },
  'calculate.change-years': {
    en: 'Change over {count} years',
    fi: 'Muutos {count} vuodessa',
    sv: 'Förändring på {count} år',
  },
  'calculate.growth-years': {
    en: 'Change over {count} years, %',
    fi: 'Muutos {count} vuodessa, %',
    sv: 'Förändring på {count} år, %',
  },
  'calculate.index': { en: 'Index, {unit}', fi: 'Indeksi, {unit}', sv: 'Index, {unit}' },
  'calculate.cumulative': {
    en: 'Running total since the series began',
    fi: 'Kertymä aikasarjan alusta',
    sv: 'Ackumulerat från tidsseriens början',
  },
  'calculate.cumulative-year': {
    en: 'Running total within the year',
    fi: 'Kertymä vuoden alusta',
    sv: 'Ackumulerat från årets början',
  },
  'calculate.share': {
    en: 'Share of the total ({name}), %',
    fi: 'Osuus kokonaismäärästä ({name}), %',
    sv: 'Andel av totalen ({name}), %',
  },
  'calculate.share-named': {
    en: 'Share of “{total}” ({name}), %',
    fi: 'Osuus luokasta ”{total}” ({name}), %',
    sv: 'Andel av ”{total}” ({name}), %',
  },
  'calculate.share-parent': {
    en: 'Share of the level above ({name}), %',
    fi: 'Osuus ylemmästä tasosta ({name}), %',
    sv: 'Andel av närmast högre nivå ({name}), %',
  },
  percentagePoints: { en: 'percentage points', fi: 'prosenttiyksikköä', sv: 'procentenheter' },
  basePeriod: { en: 'Base period', fi: 'Perusajankohta', sv: 'Basperiod' },
  changeBase: { en: 'Choose the base period', fi: 'Valitse perusajankohta', sv: 'Välj basperiod' },
  notCalculated: {
    en: 'The calculation does not suit this selection, so the figures are shown as published.',
    fi: 'Laskutapa ei sovi tähän valintaan, joten luvut näytetään sellaisina kuin ne on julkaistu.',
    sv: 'Beräkningen passar inte det här urvalet, så värdena visas som de har publicerats.',
  },
  noResult: {
    en: 'No data, or cannot be calculated',
    fi: 'Ei tietoa tai ei laskettavissa',
    sv: 'Uppgift saknas eller kan inte beräknas',
  },
  shareCaution: {
    en: 'The source does not say whether these figures add up. A share suits counts and amounts, but not averages or rates.',
    fi: 'Lähde ei kerro, voiko näitä lukuja laskea yhteen. Osuus sopii lukumäärille ja summille, mutta ei keskiarvoille eikä suhdeluvuille.',
    sv: 'Källan anger inte om värdena kan summeras. En andel passar för antal och belopp, men inte för medelvärden eller kvoter.',
  },
  sumCaution: {
    en: 'The source does not say whether these figures add up over time. A running total suits flows, such as births, but not stocks, such as a population, or rates.',
    fi: 'Lähde ei kerro, voiko eri ajankohtien lukuja laskea yhteen. Kertymä sopii virtatiedoille, kuten syntyneille, mutta ei kantatiedoille, kuten väkiluvulle, eikä suhdeluvuille.',
    sv: 'Källan anger inte om värdena kan summeras över tid. Ackumulering passar för flöden, som födda, men inte för bestånd, som folkmängd, eller för kvoter.',
  },
  notAdditive: {
    en: 'Left out, as they cannot be added up in this way: {names}.',
    fi: 'Jätetty pois, koska niitä ei voi laskea näin yhteen: {names}.',
    sv: 'Utelämnade, eftersom de inte kan summeras på det här sättet: {names}.',
  },
  firstMeasures: {
    en: 'Only the first {count} measures are calculated. Select fewer to see the others.',
    fi: 'Vain ensimmäiset {count} tietoa on laskettu. Valitse vähemmän, niin näet muut.',
    sv: 'Bara de första {count} måtten har beräknats. Välj färre för att se de övriga.',
  },
  notParts: {
    en: 'Some shares are below 0 or above 100, so these figures are not simply parts of a whole.',
    fi: 'Osa osuuksista on alle 0 tai yli 100, joten luvut eivät ole pelkästään kokonaisuuden osia.',
    sv: 'Vissa andelar är under 0 eller över 100, så värdena är inte enbart delar av en helhet.',
  },
};
