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
};
