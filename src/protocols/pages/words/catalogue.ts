export const catalogue = {
  statistics: { en: 'Statistics', fi: 'Tilastot', sv: 'Statistik' },
  welcome: {
    en: 'Find the figures that you need, shape them into a table or a chart, and take them with you.',
    fi: 'Etsi tarvitsemasi luvut, muokkaa niistä taulukko tai kuvio ja ota ne mukaasi.',
    sv: 'Hitta uppgifterna du behöver, forma dem till en tabell eller ett diagram och ta dem med dig.',
  },
  searchStatistics: {
    en: 'Search tables, reports and measures',
    fi: 'Hae taulukoita, raportteja ja mittareita',
    sv: 'Sök tabeller, rapporter och mått',
  },
  results: { en: 'Results: {count}', fi: 'Hakutuloksia: {count}', sv: 'Träffar: {count}' },
  noResults: {
    en: 'Nothing matches your search',
    fi: 'Haulla ei löytynyt mitään',
    sv: 'Sökningen gav inga träffar',
  },
  nothingPublished: {
    en: 'There are no statistics here yet',
    fi: 'Täällä ei ole vielä tilastoja',
    sv: 'Här finns ännu ingen statistik',
  },
  updated: { en: 'Updated', fi: 'Päivitetty', sv: 'Uppdaterad' },
  locked: { en: 'Locked', fi: 'Lukittu', sv: 'Låst' },
  report: { en: 'Report', fi: 'Raportti', sv: 'Rapport' },
  measure: { en: 'Measure', fi: 'Mittari', sv: 'Mått' },
};
