-- A model holds SQL, so let only those write here who may run any query.
CREATE TABLE models (name text PRIMARY KEY, definition json NOT NULL);

CREATE TABLE loans (id serial PRIMARY KEY, branch text, books integer);
INSERT INTO loans (branch, books) VALUES ('Main library', 3), ('Main library', 5), ('Library bus', 2);

INSERT INTO models VALUES ('library', '{
  "cubes": [{ "name": "loans", "dimensions": ["branch"], "measures": ["books"] }],
  "dimensions": ["branch"]
}');
