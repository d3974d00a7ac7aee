// The small dataset that serves most tests. Its totals are stored, and are not the sums.

const tree = `key;parent_key;dim;stage;ref
fi;;area;root;urn:area:fi
south;fi;area;region;urn:area:south
north;fi;area;region;urn:area:north
aland;fi;area;town;urn:area:aland
hki;south;area;town;urn:area:hki
espoo;south;area;town;urn:area:espoo
oulu;north;area;town;urn:area:oulu
years;;time;root;urn:time:all
y2022;years;time;year;urn:time:2022
y2023;years;time;year;urn:time:2023
y2024;years;time;year;urn:time:2024
measures;;measure;root;urn:measure:all
patients;measures;measure;leaf;urn:measure:patients
rates;measures;measure;folder;urn:measure:rates
rate;rates;measure;leaf;urn:measure:rate
rate_low;rates;measure;leaf;urn:measure:rate_low
rate_high;rates;measure;leaf;urn:measure:rate_high
cost;measures;measure;leaf;urn:measure:cost
`;

const meta = `ref;tag;lang;data
urn:cube:care;is;;fact_care
urn:cube:care;name;fi;Hoito
urn:cube:care;name;sv;Vård
urn:cube:care;name;en;Care
urn:cube:care;source;;Made up for tests
urn:dim:area;is;;area
urn:dim:area;name;fi;Alue
urn:dim:area;name;en;Area
urn:dim:area;role;;geo
urn:dim:time;is;;time
urn:dim:time;name;en;Year
urn:dim:time;role;;time
urn:level:town;is;;area/town
urn:level:town;name;en;Town
urn:area:fi;name;fi;Koko maa
urn:area:fi;name;en;Whole country
urn:area:south;name;fi;Etelä
urn:area:south;name;sv;Södra
urn:area:south;name;en;South
urn:area:north;name;fi;Pohjoinen
urn:area:north;name;sv;Norra
urn:area:north;name;en;North
urn:area:aland;name;fi;Ahvenanmaa
urn:area:aland;name;sv;Åland
urn:area:aland;name;en;Åland
urn:area:hki;name;fi;Helsinki
urn:area:hki;name;sv;Helsingfors
urn:area:hki;code;;091
urn:area:espoo;name;fi;Espoo
urn:area:espoo;name;sv;Esbo
urn:area:espoo;code;;049
urn:area:oulu;name;fi;Oulu
urn:area:oulu;name;sv;Uleåborg
urn:area:oulu;code;;564
urn:time:all;name;en;All years
urn:time:2022;code;;2022
urn:time:2023;code;;2023
urn:time:2024;code;;2024
urn:measure:patients;name;en;Patients
urn:measure:patients;name;fi;Potilaat
urn:measure:patients;sort;;1
urn:measure:patients;unit;en;persons
urn:measure:patients;decimals;;0
urn:measure:rates;sort;;2
urn:measure:rates;decimals;;2
urn:measure:rate;name;en;Rate
urn:measure:rate;ci_lower;;urn:measure:rate_low
urn:measure:rate;ci_upper;;urn:measure:rate_high
urn:measure:rate;n;;urn:measure:patients
urn:measure:rate_low;hidden;;1
urn:measure:rate_high;hidden;;1
urn:measure:cost;name;en;Cost
`;

const facts = `area_key;time_key;measure_key;val
fi;years;patients;1500
fi;y2023;patients;800
fi;y2024;patients;1000
south;years;patients;1100
south;y2023;patients;600
south;y2024;patients;750
north;y2023;patients;210
north;y2024;patients;260
hki;y2023;patients;400
hki;y2024;patients;500
espoo;y2023;patients;220
espoo;y2024;patients;300
oulu;y2023;patients;210
oulu;y2024;patients;..
aland;y2024;patients;0
fi;y2024;rate;1.005
fi;y2024;rate_low;0,995
fi;y2024;rate_high;1.0149
south;y2024;rate;-0.004
north;y2024;rate;-2.675
fi;y2024;cost;12345678901234567890.123
south;y2024;cost;12345678901234567890.124
north;y2024;cost;1234.50
`;

export const care = { 'tree.csv': tree, 'meta.csv': meta, 'fact_care.csv': facts };

/** The dataset with lines added to its files. */
export function careWith(lines: { tree?: string; meta?: string; facts?: string }) {
  const add = (text, more?: string) =>
    more ? `${text}${more.trim().replace(/^ +/gm, '')}\n` : text;
  return {
    'tree.csv': add(tree, lines.tree),
    'meta.csv': add(meta, lines.meta),
    'fact_care.csv': add(facts, lines.facts),
  };
}
