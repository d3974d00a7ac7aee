export const summary = {
  all: { en: 'All', fi: 'Kaikki', sv: 'Alla' },
  top: { en: 'Top level', fi: 'Ylin taso', sv: 'Översta nivån' },
  moreInformation: { en: 'More information', fi: 'Lisätietoja', sv: 'Mer information' },
  toCube: { en: 'Explore the data', fi: 'Tutki aineistoa', sv: 'Utforska materialet' },
  brokenPart: {
    en: 'This part of the report cannot be shown',
    fi: 'Tätä raportin osaa ei voi näyttää',
    sv: 'Den här delen av rapporten kan inte visas',
  },
};
