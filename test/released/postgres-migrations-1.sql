-- A PostgreSQL database that has run two migrations, in format 1. Never edit it.
CREATE TABLE public._tenon_migrations (
    version text NOT NULL,
    name text NOT NULL,
    checksum text NOT NULL
);
CREATE TABLE public._tenon_schema (
    id integer NOT NULL,
    statements text NOT NULL
);
CREATE TABLE public._tenon_versions (
    component text NOT NULL,
    version integer NOT NULL
);
CREATE TABLE public.note (
    body text NOT NULL
);
INSERT INTO public._tenon_migrations VALUES ('1', '1_notes.sql', 'f60a1460777af337');
INSERT INTO public._tenon_migrations VALUES ('2', '2_seed.sql', 'efe7a39ea994a21e');
INSERT INTO public._tenon_schema VALUES (1, '[]');
INSERT INTO public._tenon_versions VALUES ('migrations', 1);
INSERT INTO public.note VALUES ('once');
ALTER TABLE ONLY public._tenon_migrations
    ADD CONSTRAINT _tenon_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public._tenon_schema
    ADD CONSTRAINT _tenon_schema_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public._tenon_versions
    ADD CONSTRAINT _tenon_versions_pkey PRIMARY KEY (component);
