// Made-up rows in tables that are shaped like those of well-known sample databases.

/** Like Northwind: a composite key, dates only in the header, and employees with managers. */
export const TRADERS = `
  CREATE TABLE categories (category_id smallint PRIMARY KEY, category_name varchar(15), picture bytea);
  CREATE TABLE suppliers (supplier_id int PRIMARY KEY, company_name text, contact_name text);
  CREATE TABLE products (product_id int PRIMARY KEY, product_name text, colour text,
    supplier_id int REFERENCES suppliers, category_id smallint REFERENCES categories, unit_price real);
  CREATE TABLE employees (employee_id int PRIMARY KEY, last_name text, first_name text, title text,
    reports_to int REFERENCES employees, password_hash text);
  CREATE TABLE customers (customer_id char(5) PRIMARY KEY, company_name text, contact_name text);
  CREATE TABLE orders (order_id int PRIMARY KEY, customer_id char(5) REFERENCES customers,
    employee_id int REFERENCES employees, order_date date, freight real);
  CREATE TABLE order_details (order_id int REFERENCES orders, product_id int REFERENCES products,
    unit_price real, quantity smallint, PRIMARY KEY (order_id, product_id));
  COMMENT ON TABLE order_details IS 'Lines of orders';
  COMMENT ON TABLE products IS 'What is sold';
  COMMENT ON COLUMN order_details.quantity IS 'Units sold';
  INSERT INTO categories VALUES (1, 'Tea'), (2, 'Jam');
  INSERT INTO suppliers VALUES (1, 'Hill Farm', 'A'), (2, 'Dale Farm', 'B');
  INSERT INTO products SELECT n, 'Product ' || n, (ARRAY['red', 'blue'])[n % 2 + 1], nullif(n % 3, 0),
    nullif(n % 5 % 3, 0), n FROM generate_series(1, 8) n;
  INSERT INTO employees VALUES (1, 'One', 'Clerk', 'Head', NULL, 'x'), (2, 'Two', 'Clerk', 'Seller', 1, 'x'),
    (3, 'Three', 'Clerk', 'Seller', 2, 'x');
  INSERT INTO customers VALUES ('AAA', 'Corner Shop', 'C'), ('BBBBB', 'Market Hall', 'D');
  INSERT INTO orders SELECT n, (ARRAY['AAA', 'BBBBB', NULL])[n % 3 + 1], n % 4 / 2 + 1 + n % 2,
    date '2024-12-26' + n, n FROM generate_series(1, 12) n;
  INSERT INTO order_details SELECT o, p, p + 0.5, o * p FROM generate_series(1, 12) o,
    generate_series(1, 8) p WHERE (o + p) % 3 > 0;`;

/** Like Pagila: keys only on the partitions, a cycle of stores and staff, a domain and an enum. */
export const RENTALS = `
  CREATE DOMAIN year AS int; CREATE TYPE tender AS ENUM ('cash', 'card');
  CREATE TABLE country (country_id int PRIMARY KEY, country text, last_update timestamp);
  CREATE TABLE city (city_id int PRIMARY KEY, city text, country_id int REFERENCES country);
  CREATE TABLE store (store_id int PRIMARY KEY, manager_staff_id int, city_id int REFERENCES city);
  CREATE TABLE staff (staff_id int PRIMARY KEY, first_name text, last_name text, password text,
    store_id int REFERENCES store) PARTITION BY HASH (staff_id);
  CREATE TABLE staff_0 PARTITION OF staff FOR VALUES WITH (MODULUS 2, REMAINDER 0);
  CREATE TABLE staff_1 PARTITION OF staff FOR VALUES WITH (MODULUS 2, REMAINDER 1);
  CREATE TABLE payment (payment_id int, cashier int, amount money, paid_at timestamptz, tender tender,
    card_year year, kept interval, tags text[], last_update timestamp) PARTITION BY RANGE (paid_at);
  CREATE TABLE payment_a PARTITION OF payment FOR VALUES FROM (MINVALUE) TO ('2024-02-01');
  CREATE TABLE payment_b PARTITION OF payment DEFAULT;
  INSERT INTO country VALUES (1, 'Finland'), (2, 'Sweden');
  INSERT INTO city VALUES (1, 'Oulu', 1), (2, 'Lund', 2);
  INSERT INTO store VALUES (1, 1, 1), (2, 2, 2);
  INSERT INTO staff VALUES (1, 'Clerk', 'One', 'x', 1), (2, 'Clerk', 'Two', 'x', 2);
  INSERT INTO payment SELECT n, nullif(n % 4, 0), n * 1.25, timestamptz '2024-01-10 12:00Z' + n * interval '3 days',
    (ARRAY['cash', 'card'])[n % 2 + 1]::tender, 2025 + n % 2, n * interval '1 hour' FROM generate_series(1, 20) n;
  ALTER TABLE store ADD FOREIGN KEY (manager_staff_id) REFERENCES staff;
  UPDATE payment SET cashier = 1 WHERE cashier = 3;
  ALTER TABLE payment_a ADD FOREIGN KEY (cashier) REFERENCES staff;
  INSERT INTO payment (payment_id, cashier, amount, paid_at) VALUES (21, 99, 1000, '2024-06-15');
  CREATE VIEW large_payment AS SELECT payment_id, cashier, amount FROM payment WHERE amount > 10::money;`;

/** Like TPC-H and a Kimball star: composite references, two keys to a table, and a table of dates. */
export const freight = (other) => `
  CREATE TABLE ${other}.country (code text PRIMARY KEY, name text);
  CREATE TABLE ${other}.port (country text REFERENCES ${other}.country, code text, name text, PRIMARY KEY (country, code));
  CREATE TABLE dim_date (date_key int PRIMARY KEY, month_start date, full_date date);
  CREATE TABLE dim_customer (customer_key int PRIMARY KEY, customer_name text);
  CREATE TABLE shipment (id int PRIMARY KEY, ship_date_key int, customer_key int,
    from_country text, from_code text, to_country text, to_code text, line_number int, zip int,
    tonnes numeric, amount_paid int, tax_rate numeric, reference text, follows int REFERENCES shipment,
    FOREIGN KEY (from_country, from_code) REFERENCES ${other}.port,
    FOREIGN KEY (to_country, to_code) REFERENCES ${other}.port);
  INSERT INTO ${other}.country VALUES ('FI', 'Finland'), ('SE', 'Sweden');
  INSERT INTO ${other}.port VALUES ('FI', 'A', 'Kotka'), ('SE', 'A', 'Visby'), ('SE', 'B', 'Ystad');
  INSERT INTO dim_date SELECT n, date_trunc('month', date '2024-01-25' + n), date '2024-01-25' + n FROM generate_series(0, 9) n;
  INSERT INTO dim_customer SELECT n, 'Customer ' || n FROM generate_series(1, 10500) n;
  INSERT INTO shipment SELECT n, n % 11, n * 7, (ARRAY['FI', 'SE'])[n % 2 + 1], 'A', 'SE',
    (ARRAY['A', 'B', NULL])[n % 3 + 1], n % 3, 100 + n % 4, n / 4.0, n, 0.24, 'R' || n, nullif(n - 1, 0)
    FROM generate_series(1, 60) n;
  ANALYZE dim_customer;`;

/** Like Chinook, in its quoted names, and with names that are worse. */
export const MUSIC = `
  CREATE TABLE "Media.Type" ("MediaTypeId" int PRIMARY KEY, "Name" text);
  CREATE TABLE "Invoice ""Line""" ("InvoiceLineId" int PRIMARY KEY, "Media.Type" int REFERENCES "Media.Type",
    "Määrä (kpl)" int, "määrä kpl" int, "2024 %" int, "measure" text, "it's; --" boolean, "__proto__" text,
    "Year" int, "Month" int, "SourceId" int, "SourceName" text, "€" int);
  INSERT INTO "Media.Type" VALUES (1, 'Tape'), (2, 'Disc');
  INSERT INTO "Invoice ""Line""" SELECT n, n % 2 + 1, n, 2 * n, 3, 'm' || n % 2, n > 2, 'p', 2024, n,
    n % 2, 'Source ' || n % 2, 1 FROM generate_series(1, 4) n;
  CREATE TABLE "Empty" (at date, note text);`;
