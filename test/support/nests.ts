/** A PX table of nests by lake and year, from the keywords that differ between tests. */
export const nests = (keywords, data) => ({
  'nests.px': `CODEPAGE="utf-8";LANGUAGE="en";DECIMALS=0;TITLE="Nests";CONTENTS="Nests";
STUB="lake";HEADING="year";
${keywords}
DATA=
${data};`,
});
