-- The database of test/cases/postgres/repositories, in format 1. Never edit it.
CREATE SCHEMA shop;
CREATE TYPE shop.state AS ENUM (
    'DRAFT',
    'LIVE'
);
CREATE TABLE public._tenon_journal (
    seq bigint NOT NULL,
    stored_at bigint NOT NULL,
    started double precision NOT NULL,
    is_write integer NOT NULL,
    body text NOT NULL
);
CREATE TABLE public._tenon_migrations (
    version text NOT NULL,
    name text NOT NULL,
    checksum text NOT NULL
);
CREATE TABLE public._tenon_outbox (
    seq bigint NOT NULL,
    id text NOT NULL,
    refused integer NOT NULL,
    body text NOT NULL
);
CREATE TABLE public._tenon_results (
    id text NOT NULL,
    page integer NOT NULL,
    operation text NOT NULL,
    fetched_at bigint NOT NULL,
    invalidated bigint NOT NULL,
    arguments text NOT NULL,
    body text NOT NULL
);
CREATE TABLE public._tenon_schema (
    id integer NOT NULL,
    statements text NOT NULL
);
CREATE TABLE public._tenon_values (
    scope text NOT NULL,
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public._tenon_versions (
    component text NOT NULL,
    version integer NOT NULL
);
CREATE TABLE shop.offer (
    id bigint NOT NULL,
    product_id uuid NOT NULL,
    percent smallint NOT NULL
);
CREATE TABLE shop.product (
    id uuid NOT NULL,
    name text NOT NULL,
    state shop.state NOT NULL,
    tags text[] NOT NULL,
    sizes jsonb NOT NULL,
    price numeric(8,2) NOT NULL,
    made_at timestamp with time zone NOT NULL,
    notes jsonb DEFAULT '["none"]'::jsonb NOT NULL
);
INSERT INTO public._tenon_journal VALUES (1, 1798153082310, 1798153082148, 0, '{"result":["0a7a220e4142-s2tjekoaqq"],"row shop.product":["aaaaaaaa-0000-4000-8000-000000000001","aaaaaaaa-0000-4000-8000-000000000002"],"row shop.offer":["9007199254740993"]}');
INSERT INTO public._tenon_outbox VALUES (1798153082358, 'f6c965b2-f446-4106-83a9-97deb09ef008', 1, '{"name":"products.remove","args":{"id":"aaaaaaaa-0000-4000-8000-000000000001"},"idempotencyKey":"f6c965b2-f446-4106-83a9-97deb09ef008","createdAt":1798153082355,"attempts":1,"changes":[{"model":"Product","table":"shop.product","key":"aaaaaaaa-0000-4000-8000-000000000001","values":null}],"error":{"name":"ApiError","message":"DeleteProduct failed: It cannot go.","kind":"graphql","status":200,"errors":[{"message":"It cannot go.","locations":[{"line":1,"column":36}],"path":["deleteProduct"]}]},"removed":[]}');
INSERT INTO public._tenon_outbox VALUES (1798153082539, 'db758bbe-34f8-4c4a-8a94-1fc4b101b00d', 0, '{"name":"products.create","args":{"input":{"name":"Cap","state":"LIVE","tags":["a","b,c"],"sizes":[{"label":"S"}],"price":9.5,"madeAt":{"$tenon":["date",1714557600123]}}},"idempotencyKey":"db758bbe-34f8-4c4a-8a94-1fc4b101b00d","createdAt":1798153082529,"attempts":0,"changes":[{"model":"Product","table":"shop.product","key":"00000000-f89d-44d0-8284-5ea0e38b40c7","values":{"id":"00000000-f89d-44d0-8284-5ea0e38b40c7","name":"Cap","state":"LIVE","tags":["a","b,c"],"sizes":[{"label":"S"}],"price":"9.5","made_at":{"$tenon":["date",1714557600123]}},"creates":true}],"temporary":{"table":"shop.product","column":"id","key":"00000000-f89d-44d0-8284-5ea0e38b40c7"}}');
INSERT INTO public._tenon_outbox VALUES (1798153082579, 'f02e9456-a36f-42b0-88e1-d7a9eee29dd2', 0, '{"name":"products.create","args":{"input":{"name":"Scarf","state":"LIVE","tags":["a","b,c"],"sizes":[{"label":"S"}],"price":9.5,"madeAt":{"$tenon":["date",1714557600123]}}},"idempotencyKey":"f02e9456-a36f-42b0-88e1-d7a9eee29dd2","createdAt":1798153082573,"attempts":0,"changes":[{"model":"Product","table":"shop.product","key":"00000000-3ffb-437d-80d1-7ebf037799f2","values":{"id":"00000000-3ffb-437d-80d1-7ebf037799f2","name":"Scarf","state":"LIVE","tags":["a","b,c"],"sizes":[{"label":"S"}],"price":"9.5","made_at":{"$tenon":["date",1714557600123]}},"creates":true}],"temporary":{"table":"shop.product","column":"id","key":"00000000-3ffb-437d-80d1-7ebf037799f2"}}');
INSERT INTO public._tenon_outbox VALUES (1798153082513, '0dee4694-1e73-4594-880a-4ae882610cd7', 0, '{"name":"products.remove","args":{"id":"aaaaaaaa-0000-4000-8000-000000000002"},"idempotencyKey":"0dee4694-1e73-4594-880a-4ae882610cd7","createdAt":1798153082512,"attempts":1,"changes":[{"model":"Product","table":"shop.product","key":"aaaaaaaa-0000-4000-8000-000000000002","values":null}],"error":{"name":"ApiError","message":"DeleteProduct got no whole answer from the server.","kind":"offline"}}');
INSERT INTO public._tenon_outbox VALUES (1798153082632, 'd4011783-0dfb-447f-835b-ab53f2503821', 0, '{"name":"products.remove","args":{"id":"00000000-3ffb-437d-80d1-7ebf037799f2"},"idempotencyKey":"d4011783-0dfb-447f-835b-ab53f2503821","createdAt":1798153082632,"attempts":0,"changes":[{"model":"Product","table":"shop.product","key":"00000000-3ffb-437d-80d1-7ebf037799f2","values":null}]}');
INSERT INTO public._tenon_results VALUES ('0a7a220e4142-s2tjekoaqq', 0, 'shop.GetProducts', 1798153082312, 0, '{}', '{"value":{"products":[[0,{"offers":[]}],[1,{"offers":[0]}]]},"keys":{"shop.product":["aaaaaaaa-0000-4000-8000-000000000001","aaaaaaaa-0000-4000-8000-000000000002"],"shop.offer":[{"$tenon":["bigint","9007199254740993"]}]}}');
INSERT INTO public._tenon_schema VALUES (1, '["CREATE SCHEMA shop","CREATE TYPE shop.state AS ENUM (''DRAFT'', ''LIVE'')","\n      CREATE TABLE shop.product (\n        id uuid PRIMARY KEY,\n        name text NOT NULL,\n        state shop.state NOT NULL,\n        tags text[] NOT NULL,\n        sizes jsonb NOT NULL,\n        price numeric(8, 2) NOT NULL,\n        made_at timestamptz NOT NULL,\n        notes jsonb NOT NULL DEFAULT ''[\"none\"]''\n      )\n    ","\n      CREATE TABLE shop.offer (\n        id bigint PRIMARY KEY,\n        product_id uuid NOT NULL REFERENCES shop.product ON DELETE CASCADE,\n        percent smallint NOT NULL\n      )\n    "]');
INSERT INTO public._tenon_values VALUES ('tokens', 'shop', '{"accessToken":"access","refreshToken":"refresh"}');
INSERT INTO public._tenon_values VALUES ('preferences', 'columns', '5');
INSERT INTO public._tenon_values VALUES ('ledger:shop.product', '0', '{"ids":["aaaaaaaa-0000-4000-8000-000000000001","aaaaaaaa-0000-4000-8000-000000000002"],"at":[1798153082],"oldFed":[0,0],"fed":[3847133571067421,3518331178764003],"oldLocal":[0,0],"local":[1,1],"hashes":[0,4127319347073961]}');
INSERT INTO public._tenon_values VALUES ('ledger:shop.offer', '0', '{"ids":["9007199254740993"],"at":[1798153082],"oldFed":[0],"fed":[152557175938825],"oldLocal":[0],"local":[1],"hashes":[0,655719118183877]}');
INSERT INTO public._tenon_values VALUES ('ledger size:shop.offer', 'size', '[1,0]');
INSERT INTO public._tenon_values VALUES ('ledger:shop.product', '2', '{"ids":["aaaaaaaa-0000-4000-8000-000000000001"],"at":[1798153082],"oldFed":[3847133571067421],"fed":[3847133571067421],"oldLocal":[0],"local":[1],"hashes":[4070209224724133,-1]}');
INSERT INTO public._tenon_values VALUES ('pending:shop.product', 'aaaaaaaa-0000-4000-8000-000000000002', '{"key":"aaaaaaaa-0000-4000-8000-000000000002","base":{"id":"aaaaaaaa-0000-4000-8000-000000000002"},"changes":[{"entry":"0dee4694-1e73-4594-880a-4ae882610cd7","values":null,"creates":false}],"removed":[{"table":"shop.product","values":{"id":"aaaaaaaa-0000-4000-8000-000000000002","name":"Belt","state":"LIVE","tags":["a","b,c"],"sizes":[{"label":"S"}],"price":"9.50","made_at":{"$tenon":["date",1714557600123]},"notes":["mine"]}},{"table":"shop.offer","values":{"id":{"$tenon":["bigint","9007199254740993"]},"product_id":"aaaaaaaa-0000-4000-8000-000000000002","percent":5}}]}');
INSERT INTO public._tenon_values VALUES ('temporary keys', '00000000-f89d-44d0-8284-5ea0e38b40c7', '{"at":1798153082530}');
INSERT INTO public._tenon_values VALUES ('pending:shop.product', '00000000-f89d-44d0-8284-5ea0e38b40c7', '{"key":"00000000-f89d-44d0-8284-5ea0e38b40c7","base":null,"changes":[{"entry":"db758bbe-34f8-4c4a-8a94-1fc4b101b00d","values":{"id":"00000000-f89d-44d0-8284-5ea0e38b40c7","name":"Cap","state":"LIVE","tags":["a","b,c"],"sizes":[{"label":"S"}],"price":"9.5","made_at":{"$tenon":["date",1714557600123]}},"creates":true}]}');
INSERT INTO public._tenon_values VALUES ('ledger:shop.product', '3', '{"ids":["00000000-f89d-44d0-8284-5ea0e38b40c7"],"at":[1798153082],"oldFed":[0],"fed":[3835200917398241],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO public._tenon_values VALUES ('temporary keys', '00000000-3ffb-437d-80d1-7ebf037799f2', '{"at":1798153082575}');
INSERT INTO public._tenon_values VALUES ('ledger:shop.product', '4', '{"ids":["00000000-3ffb-437d-80d1-7ebf037799f2"],"at":[1798153082],"oldFed":[0],"fed":[3615769357753421],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO public._tenon_values VALUES ('ledger size:shop.product', 'size', '[5,0]');
INSERT INTO public._tenon_values VALUES ('pending:shop.product', '00000000-3ffb-437d-80d1-7ebf037799f2', '{"key":"00000000-3ffb-437d-80d1-7ebf037799f2","base":null,"changes":[{"entry":"f02e9456-a36f-42b0-88e1-d7a9eee29dd2","values":{"id":"00000000-3ffb-437d-80d1-7ebf037799f2","name":"Scarf","state":"LIVE","tags":["a","b,c"],"sizes":[{"label":"S"}],"price":"9.5","made_at":{"$tenon":["date",1714557600123]}},"creates":true},{"entry":"d4011783-0dfb-447f-835b-ab53f2503821","values":null,"creates":false}],"removed":[{"table":"shop.product","values":{"id":"00000000-3ffb-437d-80d1-7ebf037799f2","name":"Scarf","state":"LIVE","tags":["a","b,c"],"sizes":[{"label":"S"}],"price":"9.50","made_at":{"$tenon":["date",1714557600123]},"notes":["none"]}}]}');
INSERT INTO public._tenon_versions VALUES ('migrations', 1);
INSERT INTO public._tenon_versions VALUES ('app', 1);
INSERT INTO shop.product VALUES ('aaaaaaaa-0000-4000-8000-000000000001', 'Hat', 'LIVE', '{a,"b,c"}', '[{"label": "S"}]', 9.50, '2024-05-01 10:00:00.123+00', '["mine"]');
INSERT INTO shop.product VALUES ('00000000-f89d-44d0-8284-5ea0e38b40c7', 'Cap', 'LIVE', '{a,"b,c"}', '[{"label": "S"}]', 9.50, '2024-05-01 10:00:00.123+00', '["none"]');
ALTER TABLE ONLY public._tenon_journal
    ADD CONSTRAINT _tenon_journal_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public._tenon_migrations
    ADD CONSTRAINT _tenon_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public._tenon_outbox
    ADD CONSTRAINT _tenon_outbox_id_key UNIQUE (id);
ALTER TABLE ONLY public._tenon_outbox
    ADD CONSTRAINT _tenon_outbox_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public._tenon_results
    ADD CONSTRAINT _tenon_results_pkey PRIMARY KEY (id, page);
ALTER TABLE ONLY public._tenon_schema
    ADD CONSTRAINT _tenon_schema_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public._tenon_values
    ADD CONSTRAINT _tenon_values_pkey PRIMARY KEY (scope, name);
ALTER TABLE ONLY public._tenon_versions
    ADD CONSTRAINT _tenon_versions_pkey PRIMARY KEY (component);
ALTER TABLE ONLY shop.offer
    ADD CONSTRAINT offer_pkey PRIMARY KEY (id);
ALTER TABLE ONLY shop.product
    ADD CONSTRAINT product_pkey PRIMARY KEY (id);
ALTER TABLE ONLY shop.offer
    ADD CONSTRAINT offer_product_id_fkey FOREIGN KEY (product_id) REFERENCES shop.product(id) ON DELETE CASCADE;
