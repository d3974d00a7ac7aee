CREATE SCHEMA amor_prod;
CREATE TABLE amor_prod.kuutio_setting (
    key text NOT NULL,
    value text NOT NULL
);
CREATE TABLE amor_prod.meta_hydra (
    run_id bigint NOT NULL,
    subject text NOT NULL,
    hydra text NOT NULL,
    added_meta_hydra timestamp without time zone DEFAULT now() NOT NULL
);
CREATE TABLE amor_prod.meta_ref_id_map (
    map_id integer NOT NULL,
    ref text NOT NULL
);
CREATE SEQUENCE amor_prod.meta_ref_id_map_map_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE amor_prod.meta_ref_id_map_map_id_seq OWNED BY amor_prod.meta_ref_id_map.map_id;
CREATE TABLE amor_prod.meta_state (
    run_id bigint NOT NULL,
    state text NOT NULL,
    added_meta_state timestamp without time zone DEFAULT now() NOT NULL
);
CREATE TABLE amor_prod.meta_table (
    run_id bigint NOT NULL,
    logical_name text NOT NULL,
    physical_name text NOT NULL,
    added_meta_table timestamp without time zone DEFAULT now() NOT NULL
);
CREATE TABLE amor_prod.user_log (
    log_id text NOT NULL,
    subject text,
    hydra text,
    run_id bigint,
    fact text,
    host text,
    ip_addr text,
    session_id text,
    view text,
    filter_zero character(1),
    filter_empty character(1),
    show_codes character(1),
    ts timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE amor_prod.user_log_selection (
    log_id text NOT NULL,
    dimension text,
    node text,
    usage character(1)
);
CREATE TABLE amor_prod.x20261224064631226_amor_summary (
    summary_id text CONSTRAINT kuutio_4dd4272ed6d937f9f44d08dc_summary_id_not_null NOT NULL,
    summary_xml text CONSTRAINT kuutio_4dd4272ed6d937f9f44d08dc_summary_xml_not_null NOT NULL
);
CREATE TABLE amor_prod.x20261224064631226_fact_visits (
    area_key text CONSTRAINT kuutio_08cce6a447c07c19d4bf2310_area_key_not_null NOT NULL COLLATE pg_catalog."C",
    time_key text CONSTRAINT kuutio_08cce6a447c07c19d4bf2310_time_key_not_null NOT NULL COLLATE pg_catalog."C",
    measure_key text CONSTRAINT kuutio_08cce6a447c07c19d4bf2310_measure_key_not_null NOT NULL COLLATE pg_catalog."C",
    val text,
    status text
);
CREATE TABLE amor_prod.x20261224064631226_meta (
    ref text CONSTRAINT kuutio_8212c89107b295c548d1ad3f_ref_not_null NOT NULL,
    tag text CONSTRAINT kuutio_8212c89107b295c548d1ad3f_tag_not_null NOT NULL,
    lang text,
    data text CONSTRAINT kuutio_8212c89107b295c548d1ad3f_data_not_null NOT NULL
);
CREATE TABLE amor_prod.x20261224064631226_tree (
    key text CONSTRAINT kuutio_4131dc1ec44a3b89db984aac_key_not_null NOT NULL,
    parent_key text,
    dim text CONSTRAINT kuutio_4131dc1ec44a3b89db984aac_dim_not_null NOT NULL,
    stage text CONSTRAINT kuutio_4131dc1ec44a3b89db984aac_stage_not_null NOT NULL,
    ref text CONSTRAINT kuutio_4131dc1ec44a3b89db984aac_ref_not_null NOT NULL
);
CREATE TABLE amor_prod.x20261224064634687_fact_harvest (
    crop_key text CONSTRAINT kuutio_8dbf29ea4657d2002a243dd0_crop_key_not_null NOT NULL COLLATE pg_catalog."C",
    year_key text CONSTRAINT kuutio_8dbf29ea4657d2002a243dd0_year_key_not_null NOT NULL COLLATE pg_catalog."C",
    measure_key text CONSTRAINT kuutio_8dbf29ea4657d2002a243dd0_measure_key_not_null NOT NULL COLLATE pg_catalog."C",
    val text
);
CREATE TABLE amor_prod.x20261224064634687_meta (
    ref text CONSTRAINT kuutio_b6dd1bf02cc6b705ad095c02_ref_not_null NOT NULL,
    tag text CONSTRAINT kuutio_b6dd1bf02cc6b705ad095c02_tag_not_null NOT NULL,
    lang text,
    data text CONSTRAINT kuutio_b6dd1bf02cc6b705ad095c02_data_not_null NOT NULL
);
CREATE TABLE amor_prod.x20261224064634687_tree (
    key text CONSTRAINT kuutio_2bf2c568a85d278eacf1c2d4_key_not_null NOT NULL,
    parent_key text,
    dim text CONSTRAINT kuutio_2bf2c568a85d278eacf1c2d4_dim_not_null NOT NULL,
    stage text CONSTRAINT kuutio_2bf2c568a85d278eacf1c2d4_stage_not_null NOT NULL,
    ref text CONSTRAINT kuutio_2bf2c568a85d278eacf1c2d4_ref_not_null NOT NULL
);
CREATE TABLE amor_prod.x20261224064638697_fact_loans (
    region_key text CONSTRAINT kuutio_932e0ca6b5b68e3066c839f3_region_key_not_null NOT NULL COLLATE pg_catalog."C",
    year_key text CONSTRAINT kuutio_932e0ca6b5b68e3066c839f3_year_key_not_null NOT NULL COLLATE pg_catalog."C",
    measure_key text CONSTRAINT kuutio_932e0ca6b5b68e3066c839f3_measure_key_not_null NOT NULL COLLATE pg_catalog."C",
    val text
);
CREATE TABLE amor_prod.x20261224064638697_meta (
    ref text CONSTRAINT kuutio_1eff359ea23bd96241f26765_ref_not_null NOT NULL,
    tag text CONSTRAINT kuutio_1eff359ea23bd96241f26765_tag_not_null NOT NULL,
    lang text,
    data text CONSTRAINT kuutio_1eff359ea23bd96241f26765_data_not_null NOT NULL
);
CREATE TABLE amor_prod.x20261224064638697_tree (
    key text CONSTRAINT kuutio_60255cd41633c1b73eef49b5_key_not_null NOT NULL,
    parent_key text,
    dim text CONSTRAINT kuutio_60255cd41633c1b73eef49b5_dim_not_null NOT NULL,
    stage text CONSTRAINT kuutio_60255cd41633c1b73eef49b5_stage_not_null NOT NULL,
    ref text CONSTRAINT kuutio_60255cd41633c1b73eef49b5_ref_not_null NOT NULL
);
CREATE TABLE amor_prod.x20261224064641492_fact_loans (
    region_key text CONSTRAINT kuutio_34bc54479b80a3bc898c91f9_region_key_not_null NOT NULL COLLATE pg_catalog."C",
    year_key text CONSTRAINT kuutio_34bc54479b80a3bc898c91f9_year_key_not_null NOT NULL COLLATE pg_catalog."C",
    measure_key text CONSTRAINT kuutio_34bc54479b80a3bc898c91f9_measure_key_not_null NOT NULL COLLATE pg_catalog."C",
    val text
);
CREATE TABLE amor_prod.x20261224064641492_meta (
    ref text CONSTRAINT kuutio_51ae465e4dc13e663f442327_ref_not_null NOT NULL,
    tag text CONSTRAINT kuutio_51ae465e4dc13e663f442327_tag_not_null NOT NULL,
    lang text,
    data text CONSTRAINT kuutio_51ae465e4dc13e663f442327_data_not_null NOT NULL
);
CREATE TABLE amor_prod.x20261224064641492_tree (
    key text CONSTRAINT kuutio_25cd4a1bb11bd340c58a98c2_key_not_null NOT NULL,
    parent_key text,
    dim text CONSTRAINT kuutio_25cd4a1bb11bd340c58a98c2_dim_not_null NOT NULL,
    stage text CONSTRAINT kuutio_25cd4a1bb11bd340c58a98c2_stage_not_null NOT NULL,
    ref text CONSTRAINT kuutio_25cd4a1bb11bd340c58a98c2_ref_not_null NOT NULL
);
ALTER TABLE ONLY amor_prod.meta_ref_id_map ALTER COLUMN map_id SET DEFAULT nextval('amor_prod.meta_ref_id_map_map_id_seq'::regclass);
INSERT INTO amor_prod.kuutio_setting VALUES
	('format_version', '1'),
	('token_secret', '3oThKGNNYp11Oh9l9BEUHnENmjkaQ4K47Fl0N69pqLQ');
INSERT INTO amor_prod.meta_hydra VALUES
	(20261224064631226, 'health', 'clinics', '2026-12-24 06:46:31.228789'),
	(20261224064634687, 'farming', 'harvest', '2026-12-24 06:46:34.689114'),
	(20261224064638697, 'culture', 'loans', '2026-12-24 06:46:38.699105'),
	(20261224064641492, 'culture', 'loans', '2026-12-24 06:46:41.495115');
INSERT INTO amor_prod.meta_ref_id_map VALUES
	(140883880, 'urn:area:oak'),
	(144658044, 'urn:area:elm'),
	(258424269, 'urn:measure:visits'),
	(258770524, 'urn:area:ash'),
	(384801704, 'urn:area:west'),
	(659972138, 'urn:time:all'),
	(754354777, 'urn:area:land'),
	(784046141, 'urn:time:2023'),
	(820831538, 'urn:time:2022'),
	(833756415, 'urn:measure:wait'),
	(890731956, 'urn:measure:all'),
	(981244818, 'urn:area:east'),
	(158798357, 'urn:kuutio:farming:harvest:node:year:2023'),
	(261383786, 'urn:kuutio:farming:harvest:node:crop:01'),
	(262197666, 'urn:kuutio:farming:harvest:node:year:2024'),
	(440723696, 'urn:kuutio:farming:harvest:node:crop:02'),
	(454137627, 'urn:kuutio:farming:harvest:node:crop:SSS'),
	(507416859, 'urn:kuutio:farming:harvest:node:year:2022'),
	(647042528, 'urn:kuutio:farming:harvest:node:measure:value'),
	(681767696, 'urn:kuutio:farming:harvest:node:year'),
	(954226392, 'urn:kuutio:farming:harvest:node:crop'),
	(973244231, 'urn:kuutio:farming:harvest:node:measure'),
	(117501647, 'urn:kuutio:culture:loans:node:region:West%2FOak'),
	(152506450, 'urn:kuutio:culture:loans:node:year:2024'),
	(195206460, 'urn:kuutio:culture:loans:node:region:West'),
	(201691745, 'urn:kuutio:culture:loans:node:region:East'),
	(237232833, 'urn:kuutio:culture:loans:node:region'),
	(364450343, 'urn:kuutio:culture:loans:node:year'),
	(517028843, 'urn:kuutio:culture:loans:node:region:East%2FElm'),
	(906188139, 'urn:kuutio:culture:loans:node:measure:loans'),
	(971456068, 'urn:kuutio:culture:loans:node:measure'),
	(972052891, 'urn:kuutio:culture:loans:node:year:2023'),
	(995779947, 'urn:kuutio:culture:loans:node:region:East%2FAsh'),
	(927149715, 'urn:kuutio:culture:loans:node:year:2025');
INSERT INTO amor_prod.meta_state VALUES
	(20261224064631226, 'prod', '2026-12-24 06:46:31.148883'),
	(20261224064634687, 'prod', '2026-12-24 06:46:34.641192'),
	(20261224064638697, 'prod', '2026-12-24 06:46:38.607216'),
	(20261224064641492, 'test', '2026-12-24 06:46:41.399312');
INSERT INTO amor_prod.meta_table VALUES
	(20261224064631226, 'tree', 'x20261224064631226_tree', '2026-12-24 06:46:31.148883'),
	(20261224064631226, 'meta', 'x20261224064631226_meta', '2026-12-24 06:46:31.148883'),
	(20261224064631226, 'amor_summary', 'x20261224064631226_amor_summary', '2026-12-24 06:46:31.148883'),
	(20261224064631226, 'fact_visits', 'x20261224064631226_fact_visits', '2026-12-24 06:46:31.148883'),
	(20261224064634687, 'tree', 'x20261224064634687_tree', '2026-12-24 06:46:34.641192'),
	(20261224064634687, 'meta', 'x20261224064634687_meta', '2026-12-24 06:46:34.641192'),
	(20261224064634687, 'fact_harvest', 'x20261224064634687_fact_harvest', '2026-12-24 06:46:34.641192'),
	(20261224064638697, 'tree', 'x20261224064638697_tree', '2026-12-24 06:46:38.607216'),
	(20261224064638697, 'meta', 'x20261224064638697_meta', '2026-12-24 06:46:38.607216'),
	(20261224064638697, 'fact_loans', 'x20261224064638697_fact_loans', '2026-12-24 06:46:38.607216'),
	(20261224064641492, 'tree', 'x20261224064641492_tree', '2026-12-24 06:46:41.399312'),
	(20261224064641492, 'meta', 'x20261224064641492_meta', '2026-12-24 06:46:41.399312'),
	(20261224064641492, 'fact_loans', 'x20261224064641492_fact_loans', '2026-12-24 06:46:41.399312');
INSERT INTO amor_prod.user_log VALUES
	('a7e819b5-e02a-4434-a0bb-08b2fb0c1b73', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, '9242224f-fc5f-40cc-83d6-e4d69674a0b0', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:46.416+00'),
	('f2f7fde4-7bc9-48df-ade2-a2596fd1f265', 'farming', 'harvest', 20261224064634687, 'fact_harvest', '127.0.0.1:42949', NULL, 'f6220505-6da5-4e07-a8a1-e481a686a122', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:46.998+00'),
	('c4927f7c-3714-4d1d-bffd-4b80401e2e01', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, 'e80c5684-3276-4703-9cc3-730af8dcf443', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.115+00'),
	('5ee6e002-4368-4dc1-acd4-5631fc8c54da', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, '1bc34b24-98fe-4351-8038-74285f1a4ad0', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.176+00'),
	('0dd38653-5fbc-46d8-ba6d-476a4b927478', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, '9f5435a9-ca0a-4fa6-8076-598b9e1259f9', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.502+00'),
	('c37e397a-cb47-4823-9b70-f85ce65fbb51', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, '33ca44fd-b026-4d84-b6f7-50c6437c936c', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.537+00'),
	('12164661-a891-463d-bc4a-a89f45342e41', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, 'ecf00fd7-f5e2-4f0e-a34a-f9a53774603b', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.6+00'),
	('149f337e-0703-4ae4-aea6-1d28fa954d4b', 'health', 'clinics', 20261224064631226, 'summary_regions', '127.0.0.1:42949', NULL, '7c4ad100-546d-4380-bd98-57338055f739', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.691+00'),
	('282ac250-bb62-43fe-84da-f9cded128537', 'farming', 'harvest', 20261224064634687, 'fact_harvest', '127.0.0.1:42949', NULL, '36d51165-6c53-4350-a242-5ca3db9316cb', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.715+00'),
	('1acb2de7-8490-4519-8f96-621ebf4d0ea1', 'farming', 'harvest', 20261224064634687, 'fact_harvest', '127.0.0.1:42949', NULL, '2dd2c028-346b-4d6b-bb09-b454ee068acf', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.752+00'),
	('9026f2ad-1f77-4f23-8568-e50808f60570', 'culture', 'loans', 20261224064638697, 'fact_loans', '127.0.0.1:42949', NULL, '00c2481d-f7b4-47dc-931d-6b21a80faafd', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.783+00'),
	('839a36d2-1394-4b82-ae4f-87665035e59b', 'culture', 'loans', 20261224064638697, 'fact_loans', '127.0.0.1:42949', NULL, 'ef445fc2-9097-4732-91ad-de4279a01ef1', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.811+00'),
	('0e7b6bd1-0ea9-401d-8cde-edd7f192dcf1', 'culture', 'loans', 20261224064641492, 'fact_loans', '127.0.0.1:42949', NULL, '9143e1be-adde-4446-8941-bf6312a2e3c4', 'graphql', 'f', 'f', 'f', '2026-12-24 06:46:47.872+00'),
	('c18f818a-7467-4182-91c4-21bcd4e37893', 'farming', 'harvest', 20261224064634687, 'fact_harvest', '127.0.0.1:42949', NULL, 'e241d8fb-0fd9-454c-9b36-820f186c1d53', 'download', 'f', 'f', 'f', '2026-12-24 06:46:47.939+00'),
	('1cd993b6-48c9-4da0-ad10-aaf256888ca2', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, 'ff818ba3-102f-4049-8686-1ab52f676837', 'tiku', 'f', 'f', 'f', '2026-12-24 06:46:47.984+00'),
	('c256f80b-134a-48ac-833d-30e4fb31c59f', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, '243b55d4-46da-46a7-8614-c089e2718ad5', 'tiku', 'f', 'f', 'f', '2026-12-24 06:46:48.006+00'),
	('2db9d1af-d240-49b6-abc7-2aa6a0ed3457', 'health', 'clinics', 20261224064631226, 'fact_visits', '127.0.0.1:42949', NULL, 'aa2b57ba-575a-4e4e-8ed1-81fcb7aba6a4', 'tiku', 'f', 'f', 'f', '2026-12-24 06:46:48.025+00');
INSERT INTO amor_prod.user_log_selection VALUES
	('f2f7fde4-7bc9-48df-ade2-a2596fd1f265', 'crop', 'crop/01', 'r'),
	('f2f7fde4-7bc9-48df-ade2-a2596fd1f265', 'crop', 'crop/02', 'r'),
	('5ee6e002-4368-4dc1-acd4-5631fc8c54da', 'measure', 'visits', 'f'),
	('0dd38653-5fbc-46d8-ba6d-476a4b927478', 'measure', 'visits', 'f'),
	('c37e397a-cb47-4823-9b70-f85ce65fbb51', 'measure', 'visits', 'f'),
	('12164661-a891-463d-bc4a-a89f45342e41', 'time', 'y2023', 'f'),
	('12164661-a891-463d-bc4a-a89f45342e41', 'measure', 'wait', 'f'),
	('149f337e-0703-4ae4-aea6-1d28fa954d4b', 'time', 'y2023', 'f'),
	('1acb2de7-8490-4519-8f96-621ebf4d0ea1', 'year', 'year/2023', 'f'),
	('c18f818a-7467-4182-91c4-21bcd4e37893', 'crop', 'crop/01', 'r'),
	('c18f818a-7467-4182-91c4-21bcd4e37893', 'crop', 'crop/02', 'r'),
	('1cd993b6-48c9-4da0-ad10-aaf256888ca2', 'measure', 'visits', 'f'),
	('1cd993b6-48c9-4da0-ad10-aaf256888ca2', 'area', 'east', 'r'),
	('1cd993b6-48c9-4da0-ad10-aaf256888ca2', 'time', 'y2022', 'c'),
	('1cd993b6-48c9-4da0-ad10-aaf256888ca2', 'time', 'y2023', 'c'),
	('c256f80b-134a-48ac-833d-30e4fb31c59f', 'measure', 'visits', 'f'),
	('c256f80b-134a-48ac-833d-30e4fb31c59f', 'area', 'east', 'r'),
	('c256f80b-134a-48ac-833d-30e4fb31c59f', 'time', 'y2022', 'c'),
	('c256f80b-134a-48ac-833d-30e4fb31c59f', 'time', 'y2023', 'c'),
	('2db9d1af-d240-49b6-abc7-2aa6a0ed3457', 'measure', 'visits', 'f'),
	('2db9d1af-d240-49b6-abc7-2aa6a0ed3457', 'area', 'land', 'r'),
	('2db9d1af-d240-49b6-abc7-2aa6a0ed3457', 'time', 'y2022', 'c');
INSERT INTO amor_prod.x20261224064631226_amor_summary VALUES
	('regions', '<summary id="regions">
  <lang define="yes">en</lang>
  <title lang="en">Visits in $$year.value$$</title>
  <fact>fact_visits</fact>
  <select id="year">
    <dim>time</dim>
    <stage>year</stage>
    <default>2023</default>
  </select>
  <presentation id="bars">
    <type>bar</type>
    <dim>area</dim>
    <stage>region</stage>
    <measure>Visits</measure>
    <filterref>year</filterref>
  </presentation>
</summary>
');
INSERT INTO amor_prod.x20261224064631226_fact_visits VALUES
	('land', 'years', 'visits', '1700', NULL),
	('land', 'y2022', 'visits', '880', NULL),
	('land', 'y2023', 'visits', '950', 'p'),
	('east', 'y2022', 'visits', '590', NULL),
	('east', 'y2023', 'visits', '640', 'p'),
	('west', 'y2022', 'visits', '300', NULL),
	('west', 'y2023', 'visits', '320', 'p'),
	('ash', 'y2022', 'visits', '400', NULL),
	('ash', 'y2023', 'visits', '430', 'p'),
	('elm', 'y2022', 'visits', '200', NULL),
	('elm', 'y2023', 'visits', '..', NULL),
	('oak', 'y2022', 'visits', '300', NULL),
	('land', 'y2023', 'wait', '12.25', NULL),
	('east', 'y2023', 'wait', '9.04', NULL);
INSERT INTO amor_prod.x20261224064631226_meta VALUES
	('urn:cube:visits', 'is', NULL, 'fact_visits'),
	('urn:cube:visits', 'name', 'en', 'Clinic visits'),
	('urn:cube:visits', 'name', 'fi', 'Käynnit'),
	('urn:cube:visits', 'source', NULL, 'Made up for tests'),
	('urn:cube:visits', 'password', NULL, '$scrypt$ln=15,r=8,p=1$BtkSJw2IpCXm7NjU/bWbkA$MVVRMw9sED6uKG1fXMLu2+ifb0/KtllsYTHcsMlrfeA'),
	('urn:dim:area', 'is', NULL, 'area'),
	('urn:dim:area', 'name', 'en', 'Area'),
	('urn:dim:area', 'name', 'fi', 'Alue'),
	('urn:dim:time', 'is', NULL, 'time'),
	('urn:dim:time', 'name', NULL, 'Year'),
	('urn:dim:time', 'role', NULL, 'time'),
	('urn:dim:measure', 'is', NULL, 'measure'),
	('urn:dim:measure', 'name', NULL, 'Measure'),
	('urn:area:land', 'name', 'en', 'Whole land'),
	('urn:area:land', 'name', 'fi', 'Koko maa'),
	('urn:area:land', 'password', NULL, '$scrypt$ln=15,r=8,p=1$BtkSJw2IpCXm7NjU/bWbkA$FMq43VcuOzQvBUvXw/BnXbfHyK7QStHfrzq9dpmHrk4'),
	('urn:area:east', 'name', 'en', 'East'),
	('urn:area:east', 'name', 'fi', 'Itä'),
	('urn:area:east', 'password', NULL, '$scrypt$ln=15,r=8,p=1$BtkSJw2IpCXm7NjU/bWbkA$xXGLAlxAFaS8HW5szlZWi1GlmyUYcqjciPTaCc+V9nw'),
	('urn:area:west', 'name', 'en', 'West'),
	('urn:area:west', 'name', 'fi', 'Länsi'),
	('urn:area:west', 'password', NULL, '$scrypt$ln=15,r=8,p=1$BtkSJw2IpCXm7NjU/bWbkA$Ul6h2sk393n9UFCzwjlNza/l/g4AHxte4oFAxNLLTp0'),
	('urn:area:ash', 'name', 'en', 'Ash'),
	('urn:area:ash', 'name', 'fi', 'Saarni'),
	('urn:area:ash', 'code', NULL, '011'),
	('urn:area:elm', 'name', 'en', 'Elm'),
	('urn:area:elm', 'name', 'fi', 'Jalava'),
	('urn:area:elm', 'code', NULL, '012'),
	('urn:area:oak', 'name', 'en', 'Oak'),
	('urn:area:oak', 'name', 'fi', 'Tammi'),
	('urn:area:oak', 'code', NULL, '021'),
	('urn:time:all', 'name', NULL, 'All years'),
	('urn:time:2022', 'name', NULL, '2022'),
	('urn:time:2023', 'name', NULL, '2023'),
	('urn:measure:all', 'name', NULL, 'Measures'),
	('urn:measure:visits', 'name', NULL, 'Visits'),
	('urn:measure:visits', 'sort', NULL, '1'),
	('urn:measure:visits', 'decimals', NULL, '0'),
	('urn:measure:wait', 'name', NULL, 'Wait'),
	('urn:measure:wait', 'sort', NULL, '2'),
	('urn:measure:wait', 'decimals', NULL, '1'),
	('urn:measure:wait', 'unit', NULL, 'days');
INSERT INTO amor_prod.x20261224064631226_tree VALUES
	('land', NULL, 'area', 'country', 'urn:area:land'),
	('east', 'land', 'area', 'region', 'urn:area:east'),
	('west', 'land', 'area', 'region', 'urn:area:west'),
	('ash', 'east', 'area', 'town', 'urn:area:ash'),
	('elm', 'east', 'area', 'town', 'urn:area:elm'),
	('oak', 'west', 'area', 'town', 'urn:area:oak'),
	('years', NULL, 'time', 'root', 'urn:time:all'),
	('y2022', 'years', 'time', 'year', 'urn:time:2022'),
	('y2023', 'years', 'time', 'year', 'urn:time:2023'),
	('measures', NULL, 'measure', 'root', 'urn:measure:all'),
	('visits', 'measures', 'measure', 'leaf', 'urn:measure:visits'),
	('wait', 'measures', 'measure', 'leaf', 'urn:measure:wait');
INSERT INTO amor_prod.x20261224064634687_fact_harvest VALUES
	('crop/SSS', 'year/2024', 'measure/value', '30.5'),
	('crop/SSS', 'year/2023', 'measure/value', '27.0'),
	('crop/SSS', 'year/2022', 'measure/value', '21.5'),
	('crop/01', 'year/2024', 'measure/value', '10.5'),
	('crop/01', 'year/2023', 'measure/value', '..'),
	('crop/01', 'year/2022', 'measure/value', '8.0'),
	('crop/02', 'year/2024', 'measure/value', '20.0'),
	('crop/02', 'year/2023', 'measure/value', '18.0'),
	('crop/02', 'year/2022', 'measure/value', '13.5');
INSERT INTO amor_prod.x20261224064634687_meta VALUES
	('urn:kuutio:farming:harvest:dimension:crop', 'is', NULL, 'crop'),
	('urn:kuutio:farming:harvest:dimension:crop', 'name', 'en', 'Crop'),
	('urn:kuutio:farming:harvest:dimension:crop', 'id', NULL, 'Crop'),
	('urn:kuutio:farming:harvest:dimension:crop', 'default', NULL, 'urn:kuutio:farming:harvest:node:crop:SSS'),
	('urn:kuutio:farming:harvest:node:crop', 'name', 'en', 'Crop'),
	('urn:kuutio:farming:harvest:node:crop', 'total', NULL, '0'),
	('urn:kuutio:farming:harvest:level:crop:crop', 'is', NULL, 'crop/crop'),
	('urn:kuutio:farming:harvest:level:crop:crop', 'name', 'en', 'Crop'),
	('urn:kuutio:farming:harvest:node:crop:SSS', 'name', 'en', 'All crops'),
	('urn:kuutio:farming:harvest:node:crop:SSS', 'code', NULL, 'SSS'),
	('urn:kuutio:farming:harvest:node:crop:SSS', 'sort', NULL, '1'),
	('urn:kuutio:farming:harvest:node:crop:01', 'name', 'en', 'Rye'),
	('urn:kuutio:farming:harvest:node:crop:01', 'code', NULL, '01'),
	('urn:kuutio:farming:harvest:node:crop:01', 'sort', NULL, '2'),
	('urn:kuutio:farming:harvest:node:crop:02', 'name', 'en', 'Oats'),
	('urn:kuutio:farming:harvest:node:crop:02', 'code', NULL, '02'),
	('urn:kuutio:farming:harvest:node:crop:02', 'sort', NULL, '3'),
	('urn:kuutio:farming:harvest:dimension:year', 'is', NULL, 'year'),
	('urn:kuutio:farming:harvest:dimension:year', 'name', 'en', 'Year'),
	('urn:kuutio:farming:harvest:dimension:year', 'id', NULL, 'Year'),
	('urn:kuutio:farming:harvest:dimension:year', 'role', NULL, 'time'),
	('urn:kuutio:farming:harvest:node:year', 'name', 'en', 'Year'),
	('urn:kuutio:farming:harvest:node:year', 'total', NULL, '0'),
	('urn:kuutio:farming:harvest:level:year:year', 'is', NULL, 'year/year'),
	('urn:kuutio:farming:harvest:level:year:year', 'name', 'en', 'Year'),
	('urn:kuutio:farming:harvest:node:year:2024', 'name', 'en', '2024'),
	('urn:kuutio:farming:harvest:node:year:2024', 'code', NULL, '2024'),
	('urn:kuutio:farming:harvest:node:year:2024', 'sort', NULL, '1'),
	('urn:kuutio:farming:harvest:node:year:2023', 'name', 'en', '2023'),
	('urn:kuutio:farming:harvest:node:year:2023', 'code', NULL, '2023'),
	('urn:kuutio:farming:harvest:node:year:2023', 'sort', NULL, '2'),
	('urn:kuutio:farming:harvest:node:year:2022', 'name', 'en', '2022'),
	('urn:kuutio:farming:harvest:node:year:2022', 'code', NULL, '2022'),
	('urn:kuutio:farming:harvest:node:year:2022', 'sort', NULL, '3'),
	('urn:kuutio:farming:harvest:cube:fact_harvest', 'is', NULL, 'fact_harvest'),
	('urn:kuutio:farming:harvest:cube:fact_harvest', 'name', 'en', 'Harvest by crop and year'),
	('urn:kuutio:farming:harvest:cube:fact_harvest', 'matrix', 'en', 'harvest'),
	('urn:kuutio:farming:harvest:dimension:measure', 'is', NULL, 'measure'),
	('urn:kuutio:farming:harvest:dimension:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:farming:harvest:dimension:measure', 'id', NULL, 'measure'),
	('urn:kuutio:farming:harvest:node:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:farming:harvest:node:measure', 'total', NULL, '0'),
	('urn:kuutio:farming:harvest:level:measure:measure', 'is', NULL, 'measure/measure'),
	('urn:kuutio:farming:harvest:level:measure:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:farming:harvest:node:measure:value', 'code', NULL, 'value'),
	('urn:kuutio:farming:harvest:node:measure:value', 'name', 'en', 'Harvest'),
	('urn:kuutio:farming:harvest:node:measure:value', 'unit', 'en', 'tonnes'),
	('urn:kuutio:farming:harvest:node:measure:value', 'decimals', NULL, '1'),
	('urn:kuutio:farming:harvest:node:measure:value', 'sort', NULL, '1');
INSERT INTO amor_prod.x20261224064634687_tree VALUES
	('crop', NULL, 'crop', 'root', 'urn:kuutio:farming:harvest:node:crop'),
	('crop/SSS', 'crop', 'crop', 'crop', 'urn:kuutio:farming:harvest:node:crop:SSS'),
	('crop/01', 'crop', 'crop', 'crop', 'urn:kuutio:farming:harvest:node:crop:01'),
	('crop/02', 'crop', 'crop', 'crop', 'urn:kuutio:farming:harvest:node:crop:02'),
	('year', NULL, 'year', 'root', 'urn:kuutio:farming:harvest:node:year'),
	('year/2024', 'year', 'year', 'year', 'urn:kuutio:farming:harvest:node:year:2024'),
	('year/2023', 'year', 'year', 'year', 'urn:kuutio:farming:harvest:node:year:2023'),
	('year/2022', 'year', 'year', 'year', 'urn:kuutio:farming:harvest:node:year:2022'),
	('measure', NULL, 'measure', 'root', 'urn:kuutio:farming:harvest:node:measure'),
	('measure/value', 'measure', 'measure', 'measure', 'urn:kuutio:farming:harvest:node:measure:value');
INSERT INTO amor_prod.x20261224064638697_fact_loans VALUES
	('region/West/Oak', 'year/2024', 'measure/loans', '40'),
	('region/East/Ash', 'year/2024', 'measure/loans', '20'),
	('region/East/Ash', 'year/2023', 'measure/loans', '15'),
	('region/East/Elm', 'year/2024', 'measure/loans', '7'),
	('region', 'year/2024', 'measure/loans', '67'),
	('region/West', 'year/2024', 'measure/loans', '40'),
	('region/East', 'year/2023', 'measure/loans', '15'),
	('region/East', 'year/2024', 'measure/loans', '27'),
	('region', 'year/2023', 'measure/loans', '15'),
	('region', 'year', 'measure/loans', '82'),
	('region/East', 'year', 'measure/loans', '42'),
	('region/East/Ash', 'year', 'measure/loans', '35'),
	('region/East/Elm', 'year', 'measure/loans', '7'),
	('region/West', 'year', 'measure/loans', '40'),
	('region/West/Oak', 'year', 'measure/loans', '40');
INSERT INTO amor_prod.x20261224064638697_meta VALUES
	('urn:kuutio:culture:loans:dimension:region', 'is', NULL, 'region'),
	('urn:kuutio:culture:loans:dimension:region', 'name', NULL, 'Region'),
	('urn:kuutio:culture:loans:dimension:region', 'id', NULL, 'Region'),
	('urn:kuutio:culture:loans:node:region', 'name', NULL, 'Total'),
	('urn:kuutio:culture:loans:level:region:region', 'is', NULL, 'region/region'),
	('urn:kuutio:culture:loans:level:region:region', 'name', NULL, 'Region'),
	('urn:kuutio:culture:loans:level:region:town', 'is', NULL, 'region/town'),
	('urn:kuutio:culture:loans:level:region:town', 'name', NULL, 'Town'),
	('urn:kuutio:culture:loans:node:region:East', 'name', NULL, 'East'),
	('urn:kuutio:culture:loans:node:region:East', 'code', NULL, 'East'),
	('urn:kuutio:culture:loans:node:region:East', 'sort', NULL, '1'),
	('urn:kuutio:culture:loans:node:region:East%2FAsh', 'name', NULL, 'Ash'),
	('urn:kuutio:culture:loans:node:region:East%2FAsh', 'code', NULL, 'Ash'),
	('urn:kuutio:culture:loans:node:region:East%2FAsh', 'sort', NULL, '2'),
	('urn:kuutio:culture:loans:node:region:East%2FElm', 'name', NULL, 'Elm'),
	('urn:kuutio:culture:loans:node:region:East%2FElm', 'code', NULL, 'Elm'),
	('urn:kuutio:culture:loans:node:region:East%2FElm', 'sort', NULL, '3'),
	('urn:kuutio:culture:loans:node:region:West', 'name', NULL, 'West'),
	('urn:kuutio:culture:loans:node:region:West', 'code', NULL, 'West'),
	('urn:kuutio:culture:loans:node:region:West', 'sort', NULL, '4'),
	('urn:kuutio:culture:loans:node:region:West%2FOak', 'name', NULL, 'Oak'),
	('urn:kuutio:culture:loans:node:region:West%2FOak', 'code', NULL, 'Oak'),
	('urn:kuutio:culture:loans:node:region:West%2FOak', 'sort', NULL, '5'),
	('urn:kuutio:culture:loans:dimension:year', 'is', NULL, 'year'),
	('urn:kuutio:culture:loans:dimension:year', 'name', NULL, 'Year'),
	('urn:kuutio:culture:loans:dimension:year', 'id', NULL, 'Year'),
	('urn:kuutio:culture:loans:node:year', 'name', NULL, 'Total'),
	('urn:kuutio:culture:loans:level:year:year', 'is', NULL, 'year/year'),
	('urn:kuutio:culture:loans:level:year:year', 'name', NULL, 'Year'),
	('urn:kuutio:culture:loans:node:year:2023', 'name', NULL, '2023'),
	('urn:kuutio:culture:loans:node:year:2023', 'code', NULL, '2023'),
	('urn:kuutio:culture:loans:node:year:2023', 'sort', NULL, '1'),
	('urn:kuutio:culture:loans:node:year:2024', 'name', NULL, '2024'),
	('urn:kuutio:culture:loans:node:year:2024', 'code', NULL, '2024'),
	('urn:kuutio:culture:loans:node:year:2024', 'sort', NULL, '2'),
	('urn:kuutio:culture:loans:cube:fact_loans', 'is', NULL, 'fact_loans'),
	('urn:kuutio:culture:loans:dimension:measure', 'is', NULL, 'measure'),
	('urn:kuutio:culture:loans:dimension:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:culture:loans:dimension:measure', 'id', NULL, 'measure'),
	('urn:kuutio:culture:loans:node:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:culture:loans:node:measure', 'total', NULL, '0'),
	('urn:kuutio:culture:loans:level:measure:measure', 'is', NULL, 'measure/measure'),
	('urn:kuutio:culture:loans:level:measure:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:culture:loans:node:measure:loans', 'name', NULL, 'Loans'),
	('urn:kuutio:culture:loans:node:measure:loans', 'code', NULL, 'Loans'),
	('urn:kuutio:culture:loans:node:measure:loans', 'sort', NULL, '1');
INSERT INTO amor_prod.x20261224064638697_tree VALUES
	('region', NULL, 'region', 'root', 'urn:kuutio:culture:loans:node:region'),
	('region/East', 'region', 'region', 'region', 'urn:kuutio:culture:loans:node:region:East'),
	('region/East/Ash', 'region/East', 'region', 'town', 'urn:kuutio:culture:loans:node:region:East%2FAsh'),
	('region/East/Elm', 'region/East', 'region', 'town', 'urn:kuutio:culture:loans:node:region:East%2FElm'),
	('region/West', 'region', 'region', 'region', 'urn:kuutio:culture:loans:node:region:West'),
	('region/West/Oak', 'region/West', 'region', 'town', 'urn:kuutio:culture:loans:node:region:West%2FOak'),
	('year', NULL, 'year', 'root', 'urn:kuutio:culture:loans:node:year'),
	('year/2023', 'year', 'year', 'year', 'urn:kuutio:culture:loans:node:year:2023'),
	('year/2024', 'year', 'year', 'year', 'urn:kuutio:culture:loans:node:year:2024'),
	('measure', NULL, 'measure', 'root', 'urn:kuutio:culture:loans:node:measure'),
	('measure/loans', 'measure', 'measure', 'measure', 'urn:kuutio:culture:loans:node:measure:loans');
INSERT INTO amor_prod.x20261224064641492_fact_loans VALUES
	('region/West/Oak', 'year/2024', 'measure/loans', '40'),
	('region/West/Oak', 'year/2025', 'measure/loans', '44'),
	('region/East/Ash', 'year/2024', 'measure/loans', '21'),
	('region', 'year/2025', 'measure/loans', '44'),
	('region', 'year/2024', 'measure/loans', '61'),
	('region/West', 'year/2025', 'measure/loans', '44'),
	('region/West', 'year/2024', 'measure/loans', '40'),
	('region/East', 'year/2024', 'measure/loans', '21'),
	('region', 'year', 'measure/loans', '105'),
	('region/East', 'year', 'measure/loans', '21'),
	('region/East/Ash', 'year', 'measure/loans', '21'),
	('region/West', 'year', 'measure/loans', '84'),
	('region/West/Oak', 'year', 'measure/loans', '84');
INSERT INTO amor_prod.x20261224064641492_meta VALUES
	('urn:kuutio:culture:loans:dimension:region', 'is', NULL, 'region'),
	('urn:kuutio:culture:loans:dimension:region', 'name', NULL, 'Region'),
	('urn:kuutio:culture:loans:dimension:region', 'id', NULL, 'Region'),
	('urn:kuutio:culture:loans:node:region', 'name', NULL, 'Total'),
	('urn:kuutio:culture:loans:level:region:region', 'is', NULL, 'region/region'),
	('urn:kuutio:culture:loans:level:region:region', 'name', NULL, 'Region'),
	('urn:kuutio:culture:loans:level:region:town', 'is', NULL, 'region/town'),
	('urn:kuutio:culture:loans:level:region:town', 'name', NULL, 'Town'),
	('urn:kuutio:culture:loans:node:region:East', 'name', NULL, 'East'),
	('urn:kuutio:culture:loans:node:region:East', 'code', NULL, 'East'),
	('urn:kuutio:culture:loans:node:region:East', 'sort', NULL, '1'),
	('urn:kuutio:culture:loans:node:region:East%2FAsh', 'name', NULL, 'Ash'),
	('urn:kuutio:culture:loans:node:region:East%2FAsh', 'code', NULL, 'Ash'),
	('urn:kuutio:culture:loans:node:region:East%2FAsh', 'sort', NULL, '2'),
	('urn:kuutio:culture:loans:node:region:West', 'name', NULL, 'West'),
	('urn:kuutio:culture:loans:node:region:West', 'code', NULL, 'West'),
	('urn:kuutio:culture:loans:node:region:West', 'sort', NULL, '3'),
	('urn:kuutio:culture:loans:node:region:West%2FOak', 'name', NULL, 'Oak'),
	('urn:kuutio:culture:loans:node:region:West%2FOak', 'code', NULL, 'Oak'),
	('urn:kuutio:culture:loans:node:region:West%2FOak', 'sort', NULL, '4'),
	('urn:kuutio:culture:loans:dimension:year', 'is', NULL, 'year'),
	('urn:kuutio:culture:loans:dimension:year', 'name', NULL, 'Year'),
	('urn:kuutio:culture:loans:dimension:year', 'id', NULL, 'Year'),
	('urn:kuutio:culture:loans:node:year', 'name', NULL, 'Total'),
	('urn:kuutio:culture:loans:level:year:year', 'is', NULL, 'year/year'),
	('urn:kuutio:culture:loans:level:year:year', 'name', NULL, 'Year'),
	('urn:kuutio:culture:loans:node:year:2024', 'name', NULL, '2024'),
	('urn:kuutio:culture:loans:node:year:2024', 'code', NULL, '2024'),
	('urn:kuutio:culture:loans:node:year:2024', 'sort', NULL, '1'),
	('urn:kuutio:culture:loans:node:year:2025', 'name', NULL, '2025'),
	('urn:kuutio:culture:loans:node:year:2025', 'code', NULL, '2025'),
	('urn:kuutio:culture:loans:node:year:2025', 'sort', NULL, '2'),
	('urn:kuutio:culture:loans:cube:fact_loans', 'is', NULL, 'fact_loans'),
	('urn:kuutio:culture:loans:dimension:measure', 'is', NULL, 'measure'),
	('urn:kuutio:culture:loans:dimension:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:culture:loans:dimension:measure', 'id', NULL, 'measure'),
	('urn:kuutio:culture:loans:node:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:culture:loans:node:measure', 'total', NULL, '0'),
	('urn:kuutio:culture:loans:level:measure:measure', 'is', NULL, 'measure/measure'),
	('urn:kuutio:culture:loans:level:measure:measure', 'name', NULL, 'Measure'),
	('urn:kuutio:culture:loans:node:measure:loans', 'name', NULL, 'Loans'),
	('urn:kuutio:culture:loans:node:measure:loans', 'code', NULL, 'Loans'),
	('urn:kuutio:culture:loans:node:measure:loans', 'sort', NULL, '1');
INSERT INTO amor_prod.x20261224064641492_tree VALUES
	('region', NULL, 'region', 'root', 'urn:kuutio:culture:loans:node:region'),
	('region/East', 'region', 'region', 'region', 'urn:kuutio:culture:loans:node:region:East'),
	('region/East/Ash', 'region/East', 'region', 'town', 'urn:kuutio:culture:loans:node:region:East%2FAsh'),
	('region/West', 'region', 'region', 'region', 'urn:kuutio:culture:loans:node:region:West'),
	('region/West/Oak', 'region/West', 'region', 'town', 'urn:kuutio:culture:loans:node:region:West%2FOak'),
	('year', NULL, 'year', 'root', 'urn:kuutio:culture:loans:node:year'),
	('year/2024', 'year', 'year', 'year', 'urn:kuutio:culture:loans:node:year:2024'),
	('year/2025', 'year', 'year', 'year', 'urn:kuutio:culture:loans:node:year:2025'),
	('measure', NULL, 'measure', 'root', 'urn:kuutio:culture:loans:node:measure'),
	('measure/loans', 'measure', 'measure', 'measure', 'urn:kuutio:culture:loans:node:measure:loans');
SELECT pg_catalog.setval('amor_prod.meta_ref_id_map_map_id_seq', 1, false);
ALTER TABLE ONLY amor_prod.x20261224064631226_fact_visits
    ADD CONSTRAINT kuutio_08cce6a447c07c19d4bf2310_pkey PRIMARY KEY (area_key, time_key, measure_key);
ALTER TABLE ONLY amor_prod.x20261224064641492_tree
    ADD CONSTRAINT kuutio_25cd4a1bb11bd340c58a98c2_pkey PRIMARY KEY (key);
ALTER TABLE ONLY amor_prod.x20261224064634687_tree
    ADD CONSTRAINT kuutio_2bf2c568a85d278eacf1c2d4_pkey PRIMARY KEY (key);
ALTER TABLE ONLY amor_prod.x20261224064641492_fact_loans
    ADD CONSTRAINT kuutio_34bc54479b80a3bc898c91f9_pkey PRIMARY KEY (region_key, year_key, measure_key);
ALTER TABLE ONLY amor_prod.x20261224064631226_tree
    ADD CONSTRAINT kuutio_4131dc1ec44a3b89db984aac_pkey PRIMARY KEY (key);
ALTER TABLE ONLY amor_prod.x20261224064631226_amor_summary
    ADD CONSTRAINT kuutio_4dd4272ed6d937f9f44d08dc_pkey PRIMARY KEY (summary_id);
ALTER TABLE ONLY amor_prod.x20261224064638697_tree
    ADD CONSTRAINT kuutio_60255cd41633c1b73eef49b5_pkey PRIMARY KEY (key);
ALTER TABLE ONLY amor_prod.x20261224064634687_fact_harvest
    ADD CONSTRAINT kuutio_8dbf29ea4657d2002a243dd0_pkey PRIMARY KEY (crop_key, year_key, measure_key);
ALTER TABLE ONLY amor_prod.x20261224064638697_fact_loans
    ADD CONSTRAINT kuutio_932e0ca6b5b68e3066c839f3_pkey PRIMARY KEY (region_key, year_key, measure_key);
ALTER TABLE ONLY amor_prod.kuutio_setting
    ADD CONSTRAINT kuutio_setting_pkey PRIMARY KEY (key);
ALTER TABLE ONLY amor_prod.meta_hydra
    ADD CONSTRAINT meta_hydra_pkey PRIMARY KEY (run_id);
ALTER TABLE ONLY amor_prod.meta_ref_id_map
    ADD CONSTRAINT meta_ref_id_map_pkey PRIMARY KEY (map_id);
ALTER TABLE ONLY amor_prod.meta_ref_id_map
    ADD CONSTRAINT meta_ref_id_map_ref_excl EXCLUDE USING hash (ref WITH =);
ALTER TABLE ONLY amor_prod.meta_state
    ADD CONSTRAINT meta_state_pkey PRIMARY KEY (run_id, state);
ALTER TABLE ONLY amor_prod.meta_table
    ADD CONSTRAINT meta_table_pkey PRIMARY KEY (run_id, logical_name);
ALTER TABLE ONLY amor_prod.user_log
    ADD CONSTRAINT user_log_pkey PRIMARY KEY (log_id);
ALTER TABLE ONLY amor_prod.meta_state
    ADD CONSTRAINT meta_state_run_id_fkey FOREIGN KEY (run_id) REFERENCES amor_prod.meta_hydra(run_id);
ALTER TABLE ONLY amor_prod.meta_table
    ADD CONSTRAINT meta_table_run_id_fkey FOREIGN KEY (run_id) REFERENCES amor_prod.meta_hydra(run_id);
