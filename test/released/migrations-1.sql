-- A database that has run two migrations, in format 1. Never edit it.
PRAGMA user_version = 0;
CREATE TABLE note (body TEXT NOT NULL);
INSERT INTO note VALUES ('once');
CREATE TABLE _tenon_versions (component TEXT PRIMARY KEY, version INTEGER NOT NULL);
INSERT INTO _tenon_versions VALUES ('migrations', 1);
CREATE TABLE _tenon_migrations (version TEXT PRIMARY KEY, name TEXT NOT NULL, checksum TEXT NOT NULL);
INSERT INTO _tenon_migrations VALUES ('1', '1_notes.sql', 'f60a1460777af337');
INSERT INTO _tenon_migrations VALUES ('2', '2_seed.sql', 'efe7a39ea994a21e');
CREATE TABLE _tenon_schema (id INTEGER PRIMARY KEY, statements TEXT NOT NULL);
INSERT INTO _tenon_schema VALUES (1, '[]');
