export const share = {
  share: { en: 'Share', fi: 'Jaa', sv: 'Dela' },
  shareTitle: {
    en: 'Share, cite or embed',
    fi: 'Jaa, viittaa tai upota',
    sv: 'Dela, hänvisa eller bädda in',
  },
  shareLink: { en: 'Link to this view', fi: 'Linkki tähän näkymään', sv: 'Länk till den här vyn' },
  citation: { en: 'Citation', fi: 'Lähdeviite', sv: 'Källhänvisning' },
  citationFormat: {
    en: 'Format of the citation',
    fi: 'Viitteen muoto',
    sv: 'Hänvisningens format',
  },
  citeAsText: { en: 'Text', fi: 'Teksti', sv: 'Text' },
  citeUpdated: { en: 'Updated {date}', fi: 'Päivitetty {date}', sv: 'Uppdaterad {date}' },
  citeAccessed: { en: 'Accessed {date}', fi: 'Viitattu {date}', sv: 'Hämtad {date}' },
  embedCode: {
    en: 'Code to embed in a web page',
    fi: 'Upotuskoodi verkkosivulle',
    sv: 'Kod för inbäddning på en webbsida',
  },
  pinVersion: {
    en: 'Link to this version of the figures',
    fi: 'Linkitä lukujen tähän versioon',
    sv: 'Länka till den här versionen av uppgifterna',
  },
  followsUpdates: {
    en: 'The link shows updated figures as they are published. New periods are not added to those that you have picked.',
    fi: 'Linkki näyttää päivitetyt luvut, kun ne julkaistaan. Valitsemiisi ajankohtiin ei lisätä uusia.',
    sv: 'Länken visar uppdaterade uppgifter när de publiceras. Nya perioder läggs inte till dem som du har valt.',
  },
  keepsVersion: {
    en: 'The link shows these same figures for as long as the publisher keeps this version.',
    fi: 'Linkki näyttää nämä samat luvut niin kauan kuin julkaisija säilyttää tämän version.',
    sv: 'Länken visar samma uppgifter så länge utgivaren sparar den här versionen.',
  },
  copy: { en: 'Copy', fi: 'Kopioi', sv: 'Kopiera' },
  copied: { en: 'Copied', fi: 'Kopioitu', sv: 'Kopierat' },
  copyYourself: {
    en: 'The text is selected. Copy it yourself.',
    fi: 'Teksti on valittu. Kopioi se itse.',
    sv: 'Texten är markerad. Kopiera den själv.',
  },
  cannotEmbed: {
    en: 'These figures are not public, and cannot be embedded.',
    fi: 'Nämä luvut eivät ole julkisia, eikä niitä voi upottaa.',
    sv: 'De här uppgifterna är inte offentliga och kan inte bäddas in.',
  },
  toFullPage: { en: 'Open the full page', fi: 'Avaa koko sivu', sv: 'Öppna hela sidan' },
};
