const valueSet = (domain, file) =>
  `[Descr]\nName=Lakes\n[Aggreg]\n1=${file}\n[Domain]\n1=${domain}\n[Valuecode]\n1=A\n2=B\n3=C\n4=D\n`;
const aggregation = (name, north, east) =>
  `[Aggreg]\nName=${name}\n1=N\n2=E\n3=W\n[Aggtext]\n1=${north}\n2=${east}\n3=None\n[N]\n1=A\n2=B\n[E]\n1=B\n2=C\n[W]\n1=Z\n`;

/** A PxWeb database. Birch is on two shores, and Dale on none. */
export const GROUPED = {
  'db/birds/nests.px': `CHARSET="ANSI"; LANGUAGE="en"; CONTENTS="Nests"; CONTENTS[fi]="Pesät";
STUB="lake"; STUB[fi]="järvi";
VALUES("lake")="All lakes","Alder","Birch","Cedar","Dale";
VALUES[fi]("järvi")="Kaikki","Leppä","Koivu","Setri","Laakso";
CODES("lake")="T","A","B","C","D";
DOMAIN("lake")="Lakes"; DOMAIN[fi]("järvi")="Järvet";
ELIMINATION("lake")="All lakes";
DATA=15 1 2 4 8;`,
  'Aggregations/en/lakes.vs': valueSet('lakes', 'shores.agg'),
  'Aggregations/en/shores.agg': aggregation('Shores', 'North', 'East'),
  'Aggregations/fi/järvet.vs': valueSet('Järvet', 'rannat.agg'),
  'Aggregations/fi/rannat.agg': aggregation('Rannat', 'Pohjoinen', 'Itä'),
};

export const PREFIXES = `@prefix kuutio: <urn:kuutio-predicate:> . @prefix dct: <http://purl.org/dc/terms/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .`;

/** A hydra folder that has no meta.csv. */
export const IN_TURTLE = {
  'tree.csv': `key;parent_key;dim;stage;ref
all;;lake;root;lakes
a;all;lake;lake;https://example.org/lakes/a
b;all;lake;lake;big birch
m;;measure;root;measures
n;m;measure;measure;nests
`,
  'fact_nests.csv': 'lake_key;measure_key;val\na;n;1.25\nb;n;2\n',
  'about.ttl': `${PREFIXES}
<cube> kuutio:is "fact_nests" ; rdfs:label "Nests"@en, "Pesät"@fi ;
  dct:publisher [ rdfs:label "Bird office" ] ;
  dct:source "https://example.org/a-text" ; dct:relation <mailto:birds@example.org> .
<lakes> kuutio:name "Lakes" ; kuutio:total false .
<https://example.org/lakes/a> skos:prefLabel "Alder" ; skos:notation "A" ; kuutio:sort 2 .
<big%20birch> kuutio:name "Big Birch" ; kuutio:code "B" ; kuutio:sort 1 .
<measures> kuutio:name "Measures" .
<nests> kuutio:name "Nests" ; kuutio:decimals 1 .
`,
};
