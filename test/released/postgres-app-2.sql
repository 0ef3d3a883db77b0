-- The database of test/outbox/forge (GraphQL, release 2), in format 2. Never edit it.
CREATE TABLE public._tenon_journal (
    seq bigint NOT NULL,
    stored_at bigint NOT NULL,
    started double precision NOT NULL,
    is_write integer NOT NULL,
    body text NOT NULL
);
CREATE TABLE public._tenon_linked_pages (
    id text NOT NULL,
    page integer NOT NULL,
    fetched_at bigint NOT NULL,
    size integer NOT NULL
);
CREATE TABLE public._tenon_links (
    target text NOT NULL,
    source text NOT NULL
);
CREATE TABLE public._tenon_migrations (
    version text NOT NULL,
    name text NOT NULL,
    checksum text NOT NULL
);
CREATE TABLE public._tenon_milestones (
    name text NOT NULL,
    place integer NOT NULL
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
CREATE TABLE public._tenon_row_writes (
    source text NOT NULL,
    seq bigint NOT NULL,
    body text NOT NULL
);
CREATE TABLE public._tenon_rows (
    source text NOT NULL,
    id text NOT NULL,
    stored_at bigint NOT NULL,
    fed bigint NOT NULL,
    own bigint NOT NULL,
    loose integer NOT NULL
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
CREATE TABLE public.comment (
    id integer NOT NULL,
    issue_id integer NOT NULL,
    text text NOT NULL
);
CREATE TABLE public.issue (
    id integer NOT NULL,
    repo text NOT NULL,
    number integer NOT NULL,
    title text NOT NULL,
    mark text NOT NULL,
    version integer DEFAULT 0 NOT NULL,
    is_deleted boolean DEFAULT false NOT NULL,
    draft text DEFAULT ''::text NOT NULL
);
CREATE TABLE public.issue_label (
    issue_id integer NOT NULL,
    label_id integer NOT NULL
);
CREATE TABLE public.label (
    id integer NOT NULL,
    name text NOT NULL,
    colour text
);
CREATE TABLE public.memo (
    issue_id integer NOT NULL,
    text text NOT NULL
);
INSERT INTO public._tenon_journal VALUES (1, 1798157768176, 1798157768139, 0, '{"row issue":["102","103"]}');
INSERT INTO public._tenon_journal VALUES (2, 1798157768183, 1798157768177, 0, '{"result":["4ac1a61b2fc4-nvmro545bi"]}');
INSERT INTO public._tenon_journal VALUES (3, 1798157768203, 1798157768188, 0, '{"result":["ade0a7499d2d-nvmro545bi"],"row issue":["102","103"]}');
INSERT INTO public._tenon_journal VALUES (4, 1798157768246, 1798157768230, 0, '{"result":["ade0a7499d2d-q3cnrur26a"],"row issue":["101"]}');
INSERT INTO public._tenon_journal VALUES (5, 1798157768266, 1798157768249, 0, '{"result":["19b59f496f0d-s2tjekoaqq"],"row label":["104"]}');
INSERT INTO public._tenon_linked_pages VALUES ('4ac1a61b2fc4-nvmro545bi', 1, 1798157768176, 41);
INSERT INTO public._tenon_linked_pages VALUES ('4ac1a61b2fc4-nvmro545bi', 0, 1798157768183, 94);
INSERT INTO public._tenon_linked_pages VALUES ('ade0a7499d2d-nvmro545bi', 0, 1798157768203, 94);
INSERT INTO public._tenon_links VALUES ('["issue","102"]', 'page 4ac1a61b2fc4-nvmro545bi 1');
INSERT INTO public._tenon_links VALUES ('["issue","103"]', 'page 4ac1a61b2fc4-nvmro545bi 1');
INSERT INTO public._tenon_links VALUES ('["issue","102"]', 'page 4ac1a61b2fc4-nvmro545bi 0');
INSERT INTO public._tenon_links VALUES ('["issue","103"]', 'page 4ac1a61b2fc4-nvmro545bi 0');
INSERT INTO public._tenon_links VALUES ('["issue","102"]', 'page ade0a7499d2d-nvmro545bi 0');
INSERT INTO public._tenon_links VALUES ('["issue","103"]', 'page ade0a7499d2d-nvmro545bi 0');
INSERT INTO public._tenon_links VALUES ('_tenon key -1781465498', '_tenon ["issue_label","[\"-1781465498\",\"104\"]"]');
INSERT INTO public._tenon_links VALUES ('_tenon key -1129283131', '_tenon ["comment","-1129283131"]');
INSERT INTO public._tenon_links VALUES ('_tenon key -1781465498', '_tenon ["comment","-1129283131"]');
INSERT INTO public._tenon_links VALUES ('_tenon key -1781465498', '_tenon 37ba1bae-6abc-4d2d-85f8-2638d181abb0');
INSERT INTO public._tenon_links VALUES ('_tenon key -1129283131', '_tenon 37ba1bae-6abc-4d2d-85f8-2638d181abb0');
INSERT INTO public._tenon_links VALUES ('_tenon row comment -1129283131', '_tenon 37ba1bae-6abc-4d2d-85f8-2638d181abb0');
INSERT INTO public._tenon_links VALUES ('_tenon key -1781465498', '_tenon ["issue","-1781465498"]');
INSERT INTO public._tenon_links VALUES ('_tenon key -1675755349', '_tenon ["issue","-1781465498"]');
INSERT INTO public._tenon_links VALUES ('_tenon key -1675755349', '_tenon c5a05131-537a-4487-8b2b-7612e3618e20');
INSERT INTO public._tenon_links VALUES ('_tenon key -1781465498', '_tenon c5a05131-537a-4487-8b2b-7612e3618e20');
INSERT INTO public._tenon_links VALUES ('_tenon row issue -1781465498', '_tenon c5a05131-537a-4487-8b2b-7612e3618e20');
INSERT INTO public._tenon_links VALUES ('_tenon row label 104', '_tenon cd1a2603-6e23-49e4-8bf1-87ffdad531cd');
INSERT INTO public._tenon_links VALUES ('_tenon removed issue 102', '_tenon ["issue","102"]');
INSERT INTO public._tenon_links VALUES ('_tenon row issue 102', '_tenon cae1d8e2-85fd-44db-8fbc-09f6c6bca6fa');
INSERT INTO public._tenon_links VALUES ('_tenon key -1781465498', '_tenon 3b6cd2db-dbae-4480-82cb-68c48bbfeeac');
INSERT INTO public._tenon_links VALUES ('_tenon key -1675755349', '_tenon 3b6cd2db-dbae-4480-82cb-68c48bbfeeac');
INSERT INTO public._tenon_links VALUES ('_tenon row issue -1781465498', '_tenon 3b6cd2db-dbae-4480-82cb-68c48bbfeeac');
INSERT INTO public._tenon_links VALUES ('_tenon row issue_label ["-1781465498","104"]', '_tenon 3b6cd2db-dbae-4480-82cb-68c48bbfeeac');
INSERT INTO public._tenon_links VALUES ('_tenon in doubt', '_tenon 3b6cd2db-dbae-4480-82cb-68c48bbfeeac');
INSERT INTO public._tenon_migrations VALUES ('1', '1_tables.sql', 'e0a2a1dbabb2fa26');
INSERT INTO public._tenon_milestones VALUES ('release 130v4ctfsbw', 1);
INSERT INTO public._tenon_outbox VALUES (1798157768284, '245f3717-7dec-4abd-8a82-01177965d303', 1, '{"format":2,"name":"issues.change","origin":{"release":"130v4ctfsbw","api":"forge","method":"editIssue","endpoint":"mutation.editIssue","undeclared":[]},"account":"ann","args":{"repo":"app","index":2,"title":"bad title"},"idempotencyKey":"245f3717-7dec-4abd-8a82-01177965d303","createdAt":1798157768282,"attempts":1,"changes":[{"model":"Issue","table":"issue","values":{"repo":"app","title":"bad title","id":103},"sent":["repo","title"],"key":103}],"inDoubt":false,"error":{"name":"RepositoryError","message":"The server answered that it did not make the change.","kind":"declined","body":{"editIssue":{"issue":null,"userErrors":[{"message":"Not allowed."}]}}}}');
INSERT INTO public._tenon_outbox VALUES (1798157768355, '37ba1bae-6abc-4d2d-85f8-2638d181abb0', 0, '{"format":2,"name":"comments.create","origin":{"release":"130v4ctfsbw","api":"forge","method":"addComment","endpoint":"mutation.addComment","undeclared":[]},"account":"ann","args":{"issueId":-1781465498,"text":"on the new one","note":"comment"},"idempotencyKey":"37ba1bae-6abc-4d2d-85f8-2638d181abb0","createdAt":1798157768355,"attempts":0,"changes":[{"model":"Comment","table":"comment","values":{"issue_id":-1781465498,"text":"on the new one","id":-1129283131},"sent":["issue_id","text"],"key":-1129283131,"creates":true,"temporaries":{"id":-1129283131}}],"temporary":{"table":"comment","column":"id","key":-1129283131}}');
INSERT INTO public._tenon_outbox VALUES (1798157768379, 'c5a05131-537a-4487-8b2b-7612e3618e20', 0, '{"format":2,"name":"issues.change","origin":{"release":"130v4ctfsbw","api":"forge","method":"editIssue","endpoint":"mutation.editIssue","undeclared":[]},"account":"ann","args":{"repo":"app","index":-1675755349,"title":"newer","note":"edit"},"idempotencyKey":"c5a05131-537a-4487-8b2b-7612e3618e20","createdAt":1798157768375,"attempts":0,"changes":[{"model":"Issue","table":"issue","values":{"repo":"app","title":"newer","id":-1781465498},"sent":["repo","title"],"key":-1781465498}]}');
INSERT INTO public._tenon_outbox VALUES (1798157768400, 'cd1a2603-6e23-49e4-8bf1-87ffdad531cd', 0, '{"format":2,"name":"labels.rename","origin":{"release":"130v4ctfsbw","api":"forge","method":"editLabel","endpoint":"mutation.editLabel","undeclared":[]},"account":"ann","args":{"label":"bug","name":"defect","note":"rename"},"idempotencyKey":"cd1a2603-6e23-49e4-8bf1-87ffdad531cd","createdAt":1798157768399,"attempts":0,"changes":[{"model":"Label","table":"label","values":{"name":"defect","id":104},"sent":["name"],"key":104}]}');
INSERT INTO public._tenon_outbox VALUES (1798157768408, 'cae1d8e2-85fd-44db-8fbc-09f6c6bca6fa', 0, '{"format":2,"name":"issues.remove","origin":{"release":"130v4ctfsbw","api":"forge","method":"removeIssue","endpoint":"mutation.removeIssue","undeclared":[]},"account":"ann","args":{"repo":"app","index":1,"note":"remove"},"idempotencyKey":"cae1d8e2-85fd-44db-8fbc-09f6c6bca6fa","createdAt":1798157768407,"attempts":0,"changes":[{"model":"Issue","table":"issue","values":null,"key":102}]}');
INSERT INTO public._tenon_outbox VALUES (1798157768336, '3b6cd2db-dbae-4480-82cb-68c48bbfeeac', 0, '{"format":2,"name":"issues.create","origin":{"release":"130v4ctfsbw","api":"forge","method":"addIssue","endpoint":"mutation.addIssue","undeclared":[]},"account":"ann","args":{"repo":"app","title":"new","mark":"new","labels":[104]},"idempotencyKey":"3b6cd2db-dbae-4480-82cb-68c48bbfeeac","createdAt":1798157768334,"attempts":2,"changes":[{"model":"Issue","table":"issue","values":{"repo":"app","title":"new","mark":"new","id":-1781465498,"number":-1675755349},"sent":["repo","title","mark"],"key":-1781465498,"creates":true,"temporaries":{"id":-1781465498,"number":-1675755349}},{"model":"IssueLabel","table":"issue_label","values":{"issue_id":-1781465498,"label_id":104},"sent":["label_id"],"isSecondary":true,"key":[-1781465498,104],"creates":true}],"temporary":{"table":"issue","column":"id","key":-1781465498},"inDoubt":true,"triedAt":1798157768431,"error":{"name":"ApiError","message":"AddIssue got no whole answer from the server.","kind":"offline"}}');
INSERT INTO public._tenon_results VALUES ('4ac1a61b2fc4-nvmro545bi', 1, 'forge.Issues', 1798157768176, 0, '{"repo":"app"}', '{"value":null,"keys":{"issue":[102,103]}}');
INSERT INTO public._tenon_results VALUES ('4ac1a61b2fc4-nvmro545bi', 0, 'forge.Issues', 1798157768183, 0, '{"repo":"app"}', '{"value":{"issues":[[0,{"labels":[]}],[1,{"labels":[]}]]},"keys":{"issue":[102,103]},"mark":3}');
INSERT INTO public._tenon_results VALUES ('ade0a7499d2d-nvmro545bi', 0, 'forge.Issues', 1798157768203, 0, '{"repo":"app"}', '{"value":{"issues":[[0,{"labels":[]}],[1,{"labels":[]}]]},"keys":{"issue":[102,103]},"seen":2}');
INSERT INTO public._tenon_results VALUES ('ade0a7499d2d-q3cnrur26a', 0, 'forge.Issues', 1798157768247, 0, '{"repo":"other"}', '{"value":{"issues":[[0,{"labels":[]}]]},"keys":{"issue":[101]},"seen":3}');
INSERT INTO public._tenon_results VALUES ('19b59f496f0d-s2tjekoaqq', 0, 'forge.Labels', 1798157768266, 0, '{}', '{"value":{"labels":[0]},"keys":{"label":[104]},"seen":4}');
INSERT INTO public._tenon_row_writes VALUES ('issue', 1, '{"ids":["101"],"at":[1798157768],"oldFed":[0],"fed":[459870344244487],"oldLocal":[0],"local":[1],"hashes":[0,655716986411110]}');
INSERT INTO public._tenon_row_writes VALUES ('label', 1, '{"ids":["104"],"at":[1798157768],"oldFed":[0],"fed":[2861583466812799],"oldLocal":[0],"local":[1],"hashes":[0,655719118183877]}');
INSERT INTO public._tenon_row_writes VALUES ('issue', 2, '{"ids":["103"],"at":[1798157768],"oldFed":[203856814959532],"fed":[2893356631118689],"oldLocal":[0],"local":[1],"hashes":[655716986411110,-1]}');
INSERT INTO public._tenon_row_writes VALUES ('issue', 3, '{"ids":["103"],"at":[1798157768],"oldFed":[2893356631118689],"fed":[203856814959532],"oldLocal":[0],"local":[1],"hashes":[655716986411110,-1]}');
INSERT INTO public._tenon_row_writes VALUES ('issue', 4, '{"ids":["-1781465498"],"at":[1798157768],"oldFed":[0],"fed":[1393400424561078],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO public._tenon_row_writes VALUES ('issue_label', 1, '{"ids":["[\"-1781465498\",\"104\"]"],"at":[1798157768],"oldFed":[0],"fed":[2265447144745119],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO public._tenon_row_writes VALUES ('comment', 1, '{"ids":["-1129283131"],"at":[1798157768],"oldFed":[0],"fed":[1299920858618089],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO public._tenon_row_writes VALUES ('issue', 5, '{"ids":["-1781465498"],"at":[1798157768],"oldFed":[1393400424561078],"fed":[4242201798666778],"oldLocal":[0],"local":[1],"hashes":[655716986411110,-1]}');
INSERT INTO public._tenon_row_writes VALUES ('label', 2, '{"ids":["104"],"at":[1798157768],"oldFed":[2861583466812799],"fed":[1552308533261887],"oldLocal":[0],"local":[1],"hashes":[655719118183877,-1]}');
INSERT INTO public._tenon_rows VALUES ('issue', '102', 1798157768, 1849540520536690, 655716986411110, 1);
INSERT INTO public._tenon_rows VALUES ('issue', '103', 1798157768, 203856814959532, 655716986411110, 1);
INSERT INTO public._tenon_schema VALUES (1, '[]');
INSERT INTO public._tenon_values VALUES ('tokens', 'forge', '{"accessToken":"eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbm4iLCJzYWx0IjowLjQ5ODQ4MzQyNjI0NjEzMjR9.c2ln","refreshToken":"refresh"}');
INSERT INTO public._tenon_values VALUES ('accounts', 'forge', '"ann"');
INSERT INTO public._tenon_values VALUES ('temporary keys', '-1781465498', '{"at":1798157768335}');
INSERT INTO public._tenon_values VALUES ('temporary keys', '-1675755349', '{"at":1798157768335}');
INSERT INTO public._tenon_values VALUES ('ledger size:issue_label', 'size', '[1,1]');
INSERT INTO public._tenon_values VALUES ('pending:issue_label', '["-1781465498","104"]', '{"key":[-1781465498,104],"base":null,"changes":[{"entry":"3b6cd2db-dbae-4480-82cb-68c48bbfeeac","values":{"issue_id":-1781465498,"label_id":104},"creates":true}]}');
INSERT INTO public._tenon_values VALUES ('joins:forge.Issues', '-1781465498', '{"key":-1781465498,"write":"3b6cd2db-dbae-4480-82cb-68c48bbfeeac","createdAt":1798157768349}');
INSERT INTO public._tenon_values VALUES ('temporary keys', '-1129283131', '{"at":1798157768355}');
INSERT INTO public._tenon_values VALUES ('ledger size:comment', 'size', '[1,1]');
INSERT INTO public._tenon_values VALUES ('pending:comment', '-1129283131', '{"key":-1129283131,"base":null,"changes":[{"entry":"37ba1bae-6abc-4d2d-85f8-2638d181abb0","values":{"issue_id":-1781465498,"text":"on the new one","id":-1129283131},"creates":true}]}');
INSERT INTO public._tenon_values VALUES ('ledger size:issue', 'size', '[5,2]');
INSERT INTO public._tenon_values VALUES ('pending:issue', '-1781465498', '{"key":-1781465498,"base":null,"changes":[{"entry":"3b6cd2db-dbae-4480-82cb-68c48bbfeeac","values":{"repo":"app","title":"new","mark":"new","id":-1781465498,"number":-1675755349},"creates":true},{"entry":"c5a05131-537a-4487-8b2b-7612e3618e20","values":{"repo":"app","title":"newer","id":-1781465498},"creates":false}]}');
INSERT INTO public._tenon_values VALUES ('ledger size:label', 'size', '[2,1]');
INSERT INTO public._tenon_values VALUES ('pending:label', '104', '{"key":104,"base":{"id":104,"name":"bug"},"changes":[{"entry":"cd1a2603-6e23-49e4-8bf1-87ffdad531cd","values":{"name":"defect","id":104},"creates":false}]}');
INSERT INTO public._tenon_values VALUES ('pending:issue', '102', '{"key":102,"base":{"id":102},"changes":[{"entry":"cae1d8e2-85fd-44db-8fbc-09f6c6bca6fa","values":null,"creates":false}],"removed":[{"table":"issue","values":{"id":102,"repo":"app","number":1,"title":"first","mark":"first","version":2,"is_deleted":false,"draft":"mine"}},{"table":"memo","values":{"issue_id":102,"text":"memo"}}]}');
INSERT INTO public._tenon_versions VALUES ('migrations', 1);
INSERT INTO public._tenon_versions VALUES ('app', 2);
INSERT INTO public.comment VALUES (-1129283131, -1781465498, 'on the new one');
INSERT INTO public.issue VALUES (101, 'other', 1, 'elsewhere', 'elsewhere', 1, false, '');
INSERT INTO public.issue VALUES (103, 'app', 2, 'locked', 'locked', 3, false, '');
INSERT INTO public.issue VALUES (-1781465498, 'app', -1675755349, 'newer', 'new', 0, false, '');
INSERT INTO public.issue_label VALUES (-1781465498, 104);
INSERT INTO public.label VALUES (104, 'defect', NULL);
ALTER TABLE ONLY public._tenon_journal
    ADD CONSTRAINT _tenon_journal_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public._tenon_linked_pages
    ADD CONSTRAINT _tenon_linked_pages_pkey PRIMARY KEY (id, page);
ALTER TABLE ONLY public._tenon_links
    ADD CONSTRAINT _tenon_links_pkey PRIMARY KEY (target, source);
ALTER TABLE ONLY public._tenon_migrations
    ADD CONSTRAINT _tenon_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public._tenon_milestones
    ADD CONSTRAINT _tenon_milestones_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public._tenon_outbox
    ADD CONSTRAINT _tenon_outbox_id_key UNIQUE (id);
ALTER TABLE ONLY public._tenon_outbox
    ADD CONSTRAINT _tenon_outbox_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public._tenon_results
    ADD CONSTRAINT _tenon_results_pkey PRIMARY KEY (id, page);
ALTER TABLE ONLY public._tenon_row_writes
    ADD CONSTRAINT _tenon_row_writes_pkey PRIMARY KEY (source, seq);
ALTER TABLE ONLY public._tenon_rows
    ADD CONSTRAINT _tenon_rows_pkey PRIMARY KEY (source, id);
ALTER TABLE ONLY public._tenon_schema
    ADD CONSTRAINT _tenon_schema_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public._tenon_values
    ADD CONSTRAINT _tenon_values_pkey PRIMARY KEY (scope, name);
ALTER TABLE ONLY public._tenon_versions
    ADD CONSTRAINT _tenon_versions_pkey PRIMARY KEY (component);
ALTER TABLE ONLY public.comment
    ADD CONSTRAINT comment_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.issue_label
    ADD CONSTRAINT issue_label_pkey PRIMARY KEY (issue_id, label_id);
ALTER TABLE ONLY public.issue
    ADD CONSTRAINT issue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.issue
    ADD CONSTRAINT issue_repo_number_key UNIQUE (repo, number);
ALTER TABLE ONLY public.label
    ADD CONSTRAINT label_name_key UNIQUE (name);
ALTER TABLE ONLY public.label
    ADD CONSTRAINT label_pkey PRIMARY KEY (id);
CREATE INDEX _tenon_links_source ON public._tenon_links USING btree (source);
CREATE INDEX _tenon_outbox_status ON public._tenon_outbox USING btree (refused, seq);
CREATE INDEX _tenon_rows_loose ON public._tenon_rows USING btree (source, loose, stored_at);
ALTER TABLE ONLY public.comment
    ADD CONSTRAINT comment_issue_id_fkey FOREIGN KEY (issue_id) REFERENCES public.issue(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.issue_label
    ADD CONSTRAINT issue_label_issue_id_fkey FOREIGN KEY (issue_id) REFERENCES public.issue(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.memo
    ADD CONSTRAINT memo_issue_id_fkey FOREIGN KEY (issue_id) REFERENCES public.issue(id) ON DELETE CASCADE;
