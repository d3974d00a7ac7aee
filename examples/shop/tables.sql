-- An imaginary bicycle shop. The figures are made up, by arithmetic that gives the same on every run.

CREATE TABLE product (
  id int PRIMARY KEY,
  name_en text,
  name_fi text,
  category text,
  category_name_en text,
  category_name_fi text,
  list_price numeric(7, 2)
);
INSERT INTO product VALUES
  (1, 'City bike', 'Kaupunkipyörä', 'bikes', 'Bikes', 'Pyörät', 549),
  (2, 'Cargo bike', 'Tavarapyörä', 'bikes', 'Bikes', 'Pyörät', 1890),
  (3, 'Helmet', 'Kypärä', 'gear', 'Gear', 'Varusteet', 59.9),
  (4, 'Lock', 'Lukko', 'gear', 'Gear', 'Varusteet', 34.5),
  (5, 'Winter tyre', 'Nastarengas', 'parts', 'Parts', 'Osat', 48),
  (6, 'Chain', 'Ketju', 'parts', 'Parts', 'Osat', 19.9);

CREATE TABLE store (id int PRIMARY KEY, country text, country_name text, city text);
INSERT INTO store VALUES
  (1, 'FI', 'Finland', 'Helsinki'),
  (2, 'FI', 'Finland', 'Oulu'),
  (3, 'SE', 'Sweden', 'Malmö'),
  (4, 'SE', 'Sweden', 'Umeå');

-- A sale without a store was made on the web.
CREATE TABLE sales (
  id int PRIMARY KEY,
  sold_on date,
  product_id int REFERENCES product,
  store_id int REFERENCES store,
  customer int,
  quantity int,
  price numeric(7, 2)
);
INSERT INTO sales
SELECT
  n,
  date '2024-01-01' + floor(731 * (n / 1201.0) ^ 0.8)::int,
  product.id,
  nullif(n * n % 97 % 5, 0),
  1 + n * n % 499 % 300,
  CASE WHEN category = 'bikes' THEN 1 ELSE 1 + n % 7 % 3 END,
  list_price * CASE WHEN n % 11 = 0 THEN 0.8 ELSE 1 END
FROM generate_series(1, 1200) n
JOIN product ON product.id = 1 + n * n * n % 101 % 6;

CREATE TABLE repairs (id int PRIMARY KEY, done_on date, store_id int REFERENCES store, minutes int);
INSERT INTO repairs
SELECT n, date '2024-01-01' + n * 731 / 401, 1 + n * n % 53 % 3, 15 + n * n % 89
FROM generate_series(1, 400) n;

ANALYZE product, store, sales, repairs;
