export const chart = {
  chart: { en: 'Chart', fi: 'Kuvio', sv: 'Diagram' },
  bars: { en: 'Bars', fi: 'Pylväät', sv: 'Staplar' },
  lines: { en: 'Lines', fi: 'Viivat', sv: 'Linjer' },
  tooMuchToDraw: {
    en: 'This is too much for one chart. Select less, or see it as a table.',
    fi: 'Tietoja on liikaa yhteen kuvioon. Rajaa valintaa tai katso taulukkoa.',
    sv: 'Det här är för mycket för ett diagram. Välj mindre eller visa det som tabell.',
  },
  totalsLeftOut: {
    en: 'Totals are left out of the chart.',
    fi: 'Yhteensä-luvut eivät ole mukana kuviossa.',
    sv: 'Totalerna visas inte i diagrammet.',
  },
  sharesOfKnown: {
    en: 'Some figures are missing. Sums and shares are of the others only.',
    fi: 'Osa luvuista puuttuu. Summat ja osuudet on laskettu vain muista luvuista.',
    sv: 'Vissa tal saknas. Summor och andelar gäller bara de övriga.',
  },
  map: { en: 'Map', fi: 'Kartta', sv: 'Karta' },
  chooseSeries: {
    en: 'Choose: {name} ({shown} of {all})',
    fi: 'Valitse: {name} ({shown}/{all})',
    sv: 'Välj: {name} ({shown} av {all})',
  },
  inTheChart: { en: '{name} in the chart', fi: '{name} kuviossa', sv: '{name} i diagrammet' },
  onlySomeDrawn: {
    en: '{name}: the chart shows {shown} of {all}.',
    fi: '{name}: kuviossa näkyy {shown}, kaikkiaan {all}.',
    sv: '{name}: diagrammet visar {shown} av {all}.',
  },
  flaggedFigures: {
    en: 'Flagged in the source: {flags}',
    fi: 'Merkitty lähdeaineistossa: {flags}',
    sv: 'Markerat i källan: {flags}',
  },
  emptyOrNotShown: {
    en: 'No data, or not selected',
    fi: 'Ei tietoa tai ei valittu',
    sv: 'Uppgift saknas eller inte vald',
  },
  notOnMap: {
    en: 'Not on the map: {names}',
    fi: 'Ei kartalla: {names}',
    sv: 'Inte på kartan: {names}',
  },
  halfOfYear: { en: '{year} H{number}', fi: '{year} H{number}', sv: '{year} H{number}' },
  quarterOfYear: { en: '{year} Q{number}', fi: '{year} Q{number}', sv: '{year} K{number}' },
  weekOfYear: { en: '{year} W{number}', fi: 'vk {number}/{year}', sv: '{year} v. {number}' },
  firstAndLast: {
    en: 'from {from} to {to}',
    fi: 'alussa {from}, lopussa {to}',
    sv: 'från {from} till {to}',
  },
  lowestAndHighest: {
    en: 'lowest {from}, highest {to}',
    fi: 'pienin {from}, suurin {to}',
    sv: 'lägst {from}, högst {to}',
  },
  saveImage: { en: 'Save as image', fi: 'Tallenna kuvana', sv: 'Spara som bild' },
};
