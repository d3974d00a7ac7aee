import { fileWith } from './reading.js';

export const TOWNS = `@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix town: <https://example.org/towns/> .

town:scheme a skos:ConceptScheme ; skos:prefLabel "Towns"@en, "Kunnat"@fi .
town:N a skos:Concept ; skos:topConceptOf town:scheme ; skos:notation "N" ; skos:prefLabel "North"@en, "Pohjoinen"@fi .
town:S a skos:Concept ; skos:topConceptOf town:scheme ; skos:notation "S" ; skos:prefLabel "South"@en, "Etelä"@fi ;
  skos:narrower town:030 .
town:010 a skos:Concept ; skos:inScheme town:scheme ; skos:notation "010" ; skos:prefLabel "Alby"@en, "Alakylä"@fi ; skos:broader town:N .
town:020 a skos:Concept ; skos:inScheme town:scheme ; skos:notation "020" ; skos:prefLabel "Borg"@en, "Linna"@fi ; skos:broader town:N ;
  skos:altLabel "Old Borg"@en .
town:030 a skos:Concept ; skos:inScheme town:scheme ; skos:notation "030" ; skos:prefLabel "Cray"@en, "Rapula"@fi .
`;

export const VISITS = `Town,Month,Visits
030,2024M01,40
020,2024M01,20
010,2024M01,10
010,2024M02,12
020,2024M02,18
030,2024M02,50
`;

/** The option that ties `town` to a classification with this content. */
export const by = (content: any = TOWNS, name = 'towns.ttl', dimension = 'town') => ({
  classify: [`${dimension}=${fileWith(content, name)}`],
});

/** A dimension's nodes but the root, in order, with `concept` as an IRI and `parent` as a key. */
export async function nodesOf({ cube }, key = 'town', lang = 'en') {
  const fields = `dimension(key: "${key}") { nodes { key ref sid code name level { key } parent { key }
    concept: property(predicate: "skos:exactMatch") } }`;
  const [, ...nodes] = (await cube(fields, undefined, lang)).dimension.nodes;
  return nodes.map((node) => ({ ...node, level: node.level.key, parent: node.parent.key }));
}

/** The last part of each leaf's concept, by the leaf's code. */
export async function conceptsOf(dataset, key = 'town') {
  const nodes = await nodesOf(dataset, key);
  const leaves = nodes.filter((node) => !nodes.some(({ parent }) => parent === node.key));
  return Object.fromEntries(
    leaves.map(({ code, concept }) => [code, concept?.split(/[/#]/).at(-1) ?? null]),
  );
}
