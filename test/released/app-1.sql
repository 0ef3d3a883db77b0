-- The database of test/cases/app/bakery-graphql, in format 1. Never edit it.
PRAGMA user_version = 1;
CREATE TABLE dessert (
        id TEXT NOT NULL PRIMARY KEY,
        name TEXT NOT NULL CHECK (name <> 'unstorable'),
        price INTEGER NOT NULL,
        baked_at TEXT NOT NULL,
        note TEXT,
        favourite BOOLEAN NOT NULL DEFAULT FALSE
      );
INSERT INTO dessert VALUES ('a', 'a', 1, '2024-05-01T10:00:00.000Z', NULL, 1);
INSERT INTO dessert VALUES ('b', 'renamed', 1, '2024-05-01T10:00:00.000Z', NULL, 0);
INSERT INTO dessert VALUES ('d', 'd', 1, '2024-05-01T10:00:00.000Z', NULL, 0);
INSERT INTO dessert VALUES ('e', 'e', 1, '2024-05-01T10:00:00.000Z', NULL, 0);
INSERT INTO dessert VALUES ('00000000-0028-47ec-8d2b-deda032e1752', 'new', 2, '2024-05-01T10:00:00.000Z', NULL, 0);
CREATE TABLE review (
        id INTEGER NOT NULL PRIMARY KEY,
        dessert_id TEXT NOT NULL REFERENCES dessert (id),
        text TEXT NOT NULL,
        seen BOOLEAN NOT NULL DEFAULT FALSE
      );
INSERT INTO review VALUES (-2015855723, '00000000-0028-47ec-8d2b-deda032e1752', 'of the new one', 0);
CREATE TABLE tag (
        dessert_id TEXT NOT NULL REFERENCES dessert (id) ON DELETE CASCADE,
        label TEXT NOT NULL,
        PRIMARY KEY (dessert_id, label)
      );
CREATE TABLE memo (
        dessert_id TEXT NOT NULL PRIMARY KEY REFERENCES dessert (id) ON DELETE CASCADE,
        text TEXT NOT NULL
      );
CREATE TABLE purchase (dessert_id TEXT NOT NULL REFERENCES dessert (id));
CREATE TABLE bookmark (dessert_id TEXT NOT NULL);
CREATE TABLE _tenon_versions (component TEXT PRIMARY KEY, version INTEGER NOT NULL);
INSERT INTO _tenon_versions VALUES ('migrations', 1);
INSERT INTO _tenon_versions VALUES ('app', 1);
CREATE TABLE _tenon_migrations (version TEXT PRIMARY KEY, name TEXT NOT NULL, checksum TEXT NOT NULL);
CREATE TABLE _tenon_schema (id INTEGER PRIMARY KEY, statements TEXT NOT NULL);
INSERT INTO _tenon_schema VALUES (1, '["\n      CREATE TABLE dessert (\n        id TEXT NOT NULL PRIMARY KEY,\n        name TEXT NOT NULL CHECK (name <> ''unstorable''),\n        price INTEGER NOT NULL,\n        baked_at TEXT NOT NULL,\n        note TEXT,\n        favourite BOOLEAN NOT NULL DEFAULT FALSE\n      )\n    ","\n      CREATE TABLE review (\n        id INTEGER NOT NULL PRIMARY KEY,\n        dessert_id TEXT NOT NULL REFERENCES dessert (id),\n        text TEXT NOT NULL,\n        seen BOOLEAN NOT NULL DEFAULT FALSE\n      )\n    ","\n      CREATE TABLE tag (\n        dessert_id TEXT NOT NULL REFERENCES dessert (id) ON DELETE CASCADE,\n        label TEXT NOT NULL,\n        PRIMARY KEY (dessert_id, label)\n      )\n    ","\n      CREATE TABLE memo (\n        dessert_id TEXT NOT NULL PRIMARY KEY REFERENCES dessert (id) ON DELETE CASCADE,\n        text TEXT NOT NULL\n      )\n    ","CREATE TABLE purchase (dessert_id TEXT NOT NULL REFERENCES dessert (id))","CREATE TABLE bookmark (dessert_id TEXT NOT NULL)"]');
CREATE TABLE _tenon_values (scope TEXT NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (scope, name)) WITHOUT ROWID;
INSERT INTO _tenon_values VALUES ('held:review', '1', '{"values":{"id":1,"dessert_id":"f","text":"early"},"defaults":{"seen":0}}');
INSERT INTO _tenon_values VALUES ('ledger size:dessert', 'size', '[9,0]');
INSERT INTO _tenon_values VALUES ('ledger size:review', 'size', '[1,0]');
INSERT INTO _tenon_values VALUES ('ledger:dessert', '0', '{"ids":["a","b"],"at":[1797846964],"oldFed":[0,0],"fed":[3460003021908617,3974943341581849],"oldLocal":[0,0],"local":[1,1],"hashes":[0,1403969758482701]}');
INSERT INTO _tenon_values VALUES ('ledger:dessert', '2', '{"ids":["c","d"],"at":[1797846964],"oldFed":[0,0],"fed":[3908223025248815,1403459991204258],"oldLocal":[0,0],"local":[1,1],"hashes":[0,1403969758482701]}');
INSERT INTO _tenon_values VALUES ('ledger:dessert', '4', '{"ids":["e"],"at":[1797846964],"oldFed":[0],"fed":[1078042461287922],"oldLocal":[0],"local":[1],"hashes":[0,1403969758482701]}');
INSERT INTO _tenon_values VALUES ('ledger:dessert', '5', '{"ids":["d"],"at":[1797846964],"oldFed":[1403459991204258],"fed":[2998512758548646],"oldLocal":[0],"local":[1],"hashes":[1403969758482701,-1]}');
INSERT INTO _tenon_values VALUES ('ledger:dessert', '6', '{"ids":["d"],"at":[1797846964],"oldFed":[2998512758548646],"fed":[1403459991204258],"oldLocal":[0],"local":[1],"hashes":[1403969758482701,-1]}');
INSERT INTO _tenon_values VALUES ('ledger:dessert', '7', '{"ids":["b"],"at":[1797846964],"oldFed":[3974943341581849],"fed":[4432810686625963],"oldLocal":[0],"local":[1],"hashes":[1403969758482701,-1]}');
INSERT INTO _tenon_values VALUES ('ledger:dessert', '8', '{"ids":["00000000-0028-47ec-8d2b-deda032e1752"],"at":[1797846964],"oldFed":[0],"fed":[2954101392015814],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO _tenon_values VALUES ('ledger:review', '0', '{"ids":["-2015855723"],"at":[1797846964],"oldFed":[0],"fed":[2540820145238707],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO _tenon_values VALUES ('pending:dessert', '00000000-0028-47ec-8d2b-deda032e1752', '{"key":"00000000-0028-47ec-8d2b-deda032e1752","base":null,"changes":[{"entry":"650de4c6-0c8e-4dd1-8713-f08ba96ddb20","values":{"id":"00000000-0028-47ec-8d2b-deda032e1752","name":"new","price":2,"baked_at":"2024-05-01T10:00:00.000Z"},"creates":true}]}');
INSERT INTO _tenon_values VALUES ('pending:dessert', 'b', '{"key":"b","base":{"id":"b","name":"b"},"changes":[{"entry":"7cb45bca-e4b8-4397-83c4-03b532a0202d","values":{"id":"b","name":"renamed"},"creates":false}]}');
INSERT INTO _tenon_values VALUES ('pending:dessert', 'c', '{"key":"c","base":{"id":"c"},"changes":[{"entry":"c783b70b-34dc-4e03-8275-7ac66d13a3bf","values":null,"creates":false}],"removed":[{"table":"dessert","values":{"id":"c","name":"c","price":1,"baked_at":"2024-05-01T10:00:00.000Z","note":null,"favourite":0}},{"table":"memo","values":{"dessert_id":"c","text":"mine"}}]}');
INSERT INTO _tenon_values VALUES ('pending:review', '-2015855723', '{"key":-2015855723,"base":null,"changes":[{"entry":"de5ec091-bbeb-473d-8d0c-249285f51707","values":{"id":-2015855723,"dessert_id":"00000000-0028-47ec-8d2b-deda032e1752","text":"of the new one"},"creates":true}]}');
INSERT INTO _tenon_values VALUES ('preferences', 'fontSize', '20');
INSERT INTO _tenon_values VALUES ('temporary keys', '-2015855723', '{"at":1797846964661}');
INSERT INTO _tenon_values VALUES ('temporary keys', '00000000-0028-47ec-8d2b-deda032e1752', '{"at":1797846964655}');
INSERT INTO _tenon_values VALUES ('tokens', 'bakery', '{"accessToken":"access","refreshToken":"refresh"}');
CREATE TABLE _tenon_results (id TEXT NOT NULL, page INTEGER NOT NULL, operation TEXT NOT NULL, fetched_at BIGINT NOT NULL, invalidated BIGINT NOT NULL, arguments TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (id, page));
INSERT INTO _tenon_results VALUES ('36af2b73fca1-135d5avi58m', 0, 'bakery.GetReview', 1797846964522, 0, '{"id":"1"}', '{"value":{"review":0},"keys":{"review":[1]}}');
INSERT INTO _tenon_results VALUES ('4da64242728c-d1xyf2rz49', 0, 'bakery.GetFeed', 1797846964556, 0, '{"first":2}', '{"value":{"feed":{"edges":[{"cursor":"a","node":0},{"cursor":"b","node":1}],"pageInfo":{"endCursor":"b","hasNextPage":true}}},"keys":{"dessert":["a","b"]},"count":2,"next":"b"}');
INSERT INTO _tenon_results VALUES ('4da64242728c-d1xyf2rz49', 1, 'bakery.GetFeed', 1797846964572, 0, '{"first":2}', '{"value":{"feed":{"edges":[{"cursor":"c","node":0},{"cursor":"d","node":1}],"pageInfo":{"endCursor":"d","hasNextPage":true}}},"keys":{"dessert":["c","d"]},"count":4,"next":"d"}');
INSERT INTO _tenon_results VALUES ('090c0275aa05-1sxkbk34f2', 0, 'bakery.GetDesserts', 1797846964584, 0, '{"size":5}', '{"value":{"desserts":{"items":[0,1,2,3,4],"total":6,"asOf":{"$tenon":["date",1714557600000]}}},"keys":{"dessert":["a","b","c","d","e"]}}');
CREATE TABLE _tenon_journal (seq BIGINT NOT NULL PRIMARY KEY, stored_at BIGINT NOT NULL, started DOUBLE PRECISION NOT NULL, is_write INTEGER NOT NULL, body TEXT NOT NULL);
INSERT INTO _tenon_journal VALUES (1, 1797846964522, 1797846964418.0, 0, '{"result":["36af2b73fca1-135d5avi58m"],"row review":["1"]}');
INSERT INTO _tenon_journal VALUES (2, 1797846964556, 1797846964527.0, 0, '{"result":["4da64242728c-d1xyf2rz49"],"row dessert":["a","b"]}');
INSERT INTO _tenon_journal VALUES (3, 1797846964571, 1797846964561.0, 0, '{"row dessert":["c","d"]}');
INSERT INTO _tenon_journal VALUES (4, 1797846964584, 1797846964574.0, 0, '{"result":["090c0275aa05-1sxkbk34f2"],"row dessert":["a","b","c","d","e"]}');
CREATE TABLE _tenon_outbox (seq BIGINT NOT NULL PRIMARY KEY, id TEXT NOT NULL UNIQUE, refused INTEGER NOT NULL, body TEXT NOT NULL);
INSERT INTO _tenon_outbox VALUES (1797846964595, '340b68d9-bcde-410a-8a9f-d5937c0fa231', 1, '{"name":"desserts.update","args":{"id":"d","input":{"name":"bad"}},"idempotencyKey":"340b68d9-bcde-410a-8a9f-d5937c0fa231","createdAt":1797846964595,"attempts":1,"changes":[{"model":"Dessert","table":"dessert","key":"d","values":{"id":"d","name":"bad"}}],"error":{"name":"ApiError","message":"UpdateDessert failed: Not allowed.","kind":"graphql","status":200,"errors":[{"message":"Not allowed.","locations":[{"line":1,"column":59}],"path":["updateDessert"]}]},"removed":[]}');
INSERT INTO _tenon_outbox VALUES (1797846964637, '7cb45bca-e4b8-4397-83c4-03b532a0202d', 0, '{"name":"desserts.update","args":{"id":"b","input":{"name":"renamed"}},"idempotencyKey":"7cb45bca-e4b8-4397-83c4-03b532a0202d","createdAt":1797846964637,"attempts":0,"changes":[{"model":"Dessert","table":"dessert","key":"b","values":{"id":"b","name":"renamed"}}]}');
INSERT INTO _tenon_outbox VALUES (1797846964649, 'c783b70b-34dc-4e03-8275-7ac66d13a3bf', 0, '{"name":"desserts.remove","args":{"id":"c"},"idempotencyKey":"c783b70b-34dc-4e03-8275-7ac66d13a3bf","createdAt":1797846964648,"attempts":0,"changes":[{"model":"Dessert","table":"dessert","key":"c","values":null}]}');
INSERT INTO _tenon_outbox VALUES (1797846964655, '650de4c6-0c8e-4dd1-8713-f08ba96ddb20', 0, '{"name":"desserts.create","args":{"input":{"name":"new","price":2,"bakedAt":{"$tenon":["date",1714557600000]}}},"idempotencyKey":"650de4c6-0c8e-4dd1-8713-f08ba96ddb20","createdAt":1797846964655,"attempts":0,"changes":[{"model":"Dessert","table":"dessert","key":"00000000-0028-47ec-8d2b-deda032e1752","values":{"id":"00000000-0028-47ec-8d2b-deda032e1752","name":"new","price":2,"baked_at":"2024-05-01T10:00:00.000Z"},"creates":true}],"temporary":{"table":"dessert","column":"id","key":"00000000-0028-47ec-8d2b-deda032e1752"}}');
INSERT INTO _tenon_outbox VALUES (1797846964661, 'de5ec091-bbeb-473d-8d0c-249285f51707', 0, '{"name":"reviews.create","args":{"dessertId":"00000000-0028-47ec-8d2b-deda032e1752","text":"of the new one"},"idempotencyKey":"de5ec091-bbeb-473d-8d0c-249285f51707","createdAt":1797846964660,"attempts":0,"changes":[{"model":"Review","table":"review","key":-2015855723,"values":{"id":-2015855723,"dessert_id":"00000000-0028-47ec-8d2b-deda032e1752","text":"of the new one"},"creates":true}],"temporary":{"table":"review","column":"id","key":-2015855723}}');
