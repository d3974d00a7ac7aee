export const picker = {
  search: {
    en: 'Search by name or code',
    fi: 'Hae nimellä tai koodilla',
    sv: 'Sök med namn eller kod',
  },
  hierarchy: { en: 'Classification', fi: 'Luokitus', sv: 'Indelning' },
  selectAll: { en: 'Select all', fi: 'Valitse kaikki', sv: 'Välj alla' },
  selectFound: { en: 'Select those found', fi: 'Valitse löytyneet', sv: 'Välj träffarna' },
  clear: { en: 'Clear', fi: 'Tyhjennä', sv: 'Rensa' },
  apply: { en: 'Show', fi: 'Näytä', sv: 'Visa' },
  cancel: { en: 'Cancel', fi: 'Peruuta', sv: 'Avbryt' },
  selected: { en: '{count} selected', fi: '{count} valittu', sv: '{count} valda' },
  tooManyPicked: {
    en: 'Too many to list one by one. Select fewer, or a whole level.',
    fi: 'Yksittäisiä valintoja on liikaa. Valitse vähemmän tai kokonainen taso.',
    sv: 'För många enskilda val. Välj färre eller en hel nivå.',
  },
  partListed: {
    en: 'This classification is too large to list whole. Search for the rest.',
    fi: 'Luokitus on liian suuri lueteltavaksi kokonaan. Muut löydät hakemalla.',
    sv: 'Klassificeringen är för stor för att listas i sin helhet. Sök efter resten.',
  },
};
