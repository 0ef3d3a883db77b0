-- The database of test/outbox/forge (GraphQL, release 2), in format 2. Never edit it.
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE issue (
            id INTEGER NOT NULL PRIMARY KEY,
            repo TEXT NOT NULL,
            number INTEGER NOT NULL,
            title TEXT NOT NULL,
            mark TEXT NOT NULL,
            version INTEGER NOT NULL DEFAULT 0,
            is_deleted BOOLEAN NOT NULL DEFAULT FALSE,
            draft TEXT NOT NULL DEFAULT '',
            UNIQUE (repo, number)
          );
INSERT INTO issue VALUES(-1433768931,'app',-2044956496,'newer','new',0,0,'');
INSERT INTO issue VALUES(101,'other',1,'elsewhere','elsewhere',1,0,'');
INSERT INTO issue VALUES(103,'app',2,'locked','locked',3,0,'');
CREATE TABLE label (id INTEGER NOT NULL PRIMARY KEY, name TEXT NOT NULL UNIQUE, colour TEXT);
INSERT INTO label VALUES(104,'defect',NULL);
CREATE TABLE issue_label (
            issue_id INTEGER NOT NULL REFERENCES issue (id) ON DELETE CASCADE,
            label_id INTEGER NOT NULL,
            PRIMARY KEY (issue_id, label_id)
          );
INSERT INTO issue_label VALUES(-1433768931,104);
CREATE TABLE comment (
            id INTEGER NOT NULL PRIMARY KEY,
            issue_id INTEGER NOT NULL REFERENCES issue (id) ON DELETE CASCADE,
            text TEXT NOT NULL
          );
INSERT INTO comment VALUES(-1848523516,-1433768931,'on the new one');
CREATE TABLE memo (issue_id INTEGER NOT NULL REFERENCES issue (id) ON DELETE CASCADE, text TEXT NOT NULL);
CREATE TABLE _tenon_versions (component TEXT PRIMARY KEY, version INTEGER NOT NULL);
INSERT INTO _tenon_versions VALUES('migrations',1);
INSERT INTO _tenon_versions VALUES('app',2);
CREATE TABLE _tenon_migrations (version TEXT PRIMARY KEY, name TEXT NOT NULL, checksum TEXT NOT NULL);
INSERT INTO _tenon_migrations VALUES('1','1_tables.sql','e0a2a1dbabb2fa26');
CREATE TABLE _tenon_schema (id INTEGER PRIMARY KEY, statements TEXT NOT NULL);
INSERT INTO _tenon_schema VALUES(1,'[]');
CREATE TABLE _tenon_values (scope TEXT NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (scope, name)) WITHOUT ROWID;
INSERT INTO _tenon_values VALUES('accounts','forge','"ann"');
INSERT INTO _tenon_values VALUES('joins:forge.Issues','-1433768931','{"key":-1433768931,"write":"8fab750f-791e-4e7d-898b-4888da36e85e","createdAt":1798157763797}');
INSERT INTO _tenon_values VALUES('ledger size:comment','size','[1,1]');
INSERT INTO _tenon_values VALUES('ledger size:issue','size','[5,2]');
INSERT INTO _tenon_values VALUES('ledger size:issue_label','size','[1,1]');
INSERT INTO _tenon_values VALUES('ledger size:label','size','[2,1]');
INSERT INTO _tenon_values VALUES('pending:comment','-1848523516','{"key":-1848523516,"base":null,"changes":[{"entry":"89e86ccb-9613-478e-85d7-789c6aadcc22","values":{"issue_id":-1433768931,"text":"on the new one","id":-1848523516},"creates":true}]}');
INSERT INTO _tenon_values VALUES('pending:issue','-1433768931','{"key":-1433768931,"base":null,"changes":[{"entry":"8fab750f-791e-4e7d-898b-4888da36e85e","values":{"repo":"app","title":"new","mark":"new","id":-1433768931,"number":-2044956496},"creates":true},{"entry":"8d08a794-e7dc-46db-8f88-97c33ce5def1","values":{"repo":"app","title":"newer","id":-1433768931},"creates":false}]}');
INSERT INTO _tenon_values VALUES('pending:issue','102','{"key":102,"base":{"id":102},"changes":[{"entry":"cf41f52c-1285-4594-8022-2b28eb89e544","values":null,"creates":false}],"removed":[{"table":"issue","values":{"id":102,"repo":"app","number":1,"title":"first","mark":"first","version":2,"is_deleted":0,"draft":"mine"}},{"table":"memo","values":{"issue_id":102,"text":"memo"}}]}');
INSERT INTO _tenon_values VALUES('pending:issue_label','["-1433768931","104"]','{"key":[-1433768931,104],"base":null,"changes":[{"entry":"8fab750f-791e-4e7d-898b-4888da36e85e","values":{"issue_id":-1433768931,"label_id":104},"creates":true}]}');
INSERT INTO _tenon_values VALUES('pending:label','104','{"key":104,"base":{"id":104,"name":"bug"},"changes":[{"entry":"e7ede73c-5f7f-43bb-816f-b66b65786e79","values":{"name":"defect","id":104},"creates":false}]}');
INSERT INTO _tenon_values VALUES('temporary keys','-1433768931','{"at":1798157763795}');
INSERT INTO _tenon_values VALUES('temporary keys','-1848523516','{"at":1798157763804}');
INSERT INTO _tenon_values VALUES('temporary keys','-2044956496','{"at":1798157763795}');
INSERT INTO _tenon_values VALUES('tokens','forge','{"accessToken":"eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbm4iLCJzYWx0IjowLjQwNjI0NDI4NzE4MzIwNzI2fQ.c2ln","refreshToken":"refresh"}');
CREATE TABLE _tenon_results (id TEXT NOT NULL, page INTEGER NOT NULL, operation TEXT NOT NULL, fetched_at BIGINT NOT NULL, invalidated BIGINT NOT NULL, arguments TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (id, page));
INSERT INTO _tenon_results VALUES('4ac1a61b2fc4-nvmro545bi',1,'forge.Issues',1798157763720,0,'{"repo":"app"}','{"value":null,"keys":{"issue":[102,103]}}');
INSERT INTO _tenon_results VALUES('4ac1a61b2fc4-nvmro545bi',0,'forge.Issues',1798157763722,0,'{"repo":"app"}','{"value":{"issues":[[0,{"labels":[]}],[1,{"labels":[]}]]},"keys":{"issue":[102,103]},"mark":3}');
INSERT INTO _tenon_results VALUES('ade0a7499d2d-nvmro545bi',0,'forge.Issues',1798157763744,0,'{"repo":"app"}','{"value":{"issues":[[0,{"labels":[]}],[1,{"labels":[]}]]},"keys":{"issue":[102,103]},"seen":2}');
INSERT INTO _tenon_results VALUES('ade0a7499d2d-q3cnrur26a',0,'forge.Issues',1798157763762,0,'{"repo":"other"}','{"value":{"issues":[[0,{"labels":[]}]]},"keys":{"issue":[101]},"seen":3}');
INSERT INTO _tenon_results VALUES('19b59f496f0d-s2tjekoaqq',0,'forge.Labels',1798157763769,0,'{}','{"value":{"labels":[0]},"keys":{"label":[104]},"seen":4}');
CREATE TABLE _tenon_journal (seq BIGINT NOT NULL PRIMARY KEY, stored_at BIGINT NOT NULL, started DOUBLE PRECISION NOT NULL, is_write INTEGER NOT NULL, body TEXT NOT NULL);
INSERT INTO _tenon_journal VALUES(1,1798157763719,1798157763687.0,0,'{"row issue":["102","103"]}');
INSERT INTO _tenon_journal VALUES(2,1798157763722,1798157763721.0,0,'{"result":["4ac1a61b2fc4-nvmro545bi"]}');
INSERT INTO _tenon_journal VALUES(3,1798157763744,1798157763725.0,0,'{"result":["ade0a7499d2d-nvmro545bi"],"row issue":["102","103"]}');
INSERT INTO _tenon_journal VALUES(4,1798157763762,1798157763753.0,0,'{"result":["ade0a7499d2d-q3cnrur26a"],"row issue":["101"]}');
INSERT INTO _tenon_journal VALUES(5,1798157763769,1798157763763.0,0,'{"result":["19b59f496f0d-s2tjekoaqq"],"row label":["104"]}');
CREATE TABLE _tenon_outbox (seq BIGINT NOT NULL PRIMARY KEY, id TEXT NOT NULL UNIQUE, refused INTEGER NOT NULL, body TEXT NOT NULL);
INSERT INTO _tenon_outbox VALUES(1798157763773,'7a573b14-1ad3-4620-8ab6-baea3895cc55',1,'{"format":2,"name":"issues.change","origin":{"release":"130v4ctfsbw","api":"forge","method":"editIssue","endpoint":"mutation.editIssue","undeclared":[]},"account":"ann","args":{"repo":"app","index":2,"title":"bad title"},"idempotencyKey":"7a573b14-1ad3-4620-8ab6-baea3895cc55","createdAt":1798157763772,"attempts":1,"changes":[{"model":"Issue","table":"issue","values":{"repo":"app","title":"bad title","id":103},"sent":["repo","title"],"key":103}],"inDoubt":false,"error":{"name":"RepositoryError","message":"The server answered that it did not make the change.","kind":"declined","body":{"editIssue":{"issue":null,"userErrors":[{"message":"Not allowed."}]}}}}');
INSERT INTO _tenon_outbox VALUES(1798157763796,'8fab750f-791e-4e7d-898b-4888da36e85e',0,'{"format":2,"name":"issues.create","origin":{"release":"130v4ctfsbw","api":"forge","method":"addIssue","endpoint":"mutation.addIssue","undeclared":[]},"account":"ann","args":{"repo":"app","title":"new","mark":"new","labels":[104]},"idempotencyKey":"8fab750f-791e-4e7d-898b-4888da36e85e","createdAt":1798157763795,"attempts":2,"changes":[{"model":"Issue","table":"issue","values":{"repo":"app","title":"new","mark":"new","id":-1433768931,"number":-2044956496},"sent":["repo","title","mark"],"key":-1433768931,"creates":true,"temporaries":{"id":-1433768931,"number":-2044956496}},{"model":"IssueLabel","table":"issue_label","values":{"issue_id":-1433768931,"label_id":104},"sent":["label_id"],"isSecondary":true,"key":[-1433768931,104],"creates":true}],"temporary":{"table":"issue","column":"id","key":-1433768931},"inDoubt":true,"triedAt":1798157763826,"error":{"name":"ApiError","message":"AddIssue got no whole answer from the server.","kind":"offline"}}');
INSERT INTO _tenon_outbox VALUES(1798157763804,'89e86ccb-9613-478e-85d7-789c6aadcc22',0,'{"format":2,"name":"comments.create","origin":{"release":"130v4ctfsbw","api":"forge","method":"addComment","endpoint":"mutation.addComment","undeclared":[]},"account":"ann","args":{"issueId":-1433768931,"text":"on the new one","note":"comment"},"idempotencyKey":"89e86ccb-9613-478e-85d7-789c6aadcc22","createdAt":1798157763803,"attempts":0,"changes":[{"model":"Comment","table":"comment","values":{"issue_id":-1433768931,"text":"on the new one","id":-1848523516},"sent":["issue_id","text"],"key":-1848523516,"creates":true,"temporaries":{"id":-1848523516}}],"temporary":{"table":"comment","column":"id","key":-1848523516}}');
INSERT INTO _tenon_outbox VALUES(1798157763807,'8d08a794-e7dc-46db-8f88-97c33ce5def1',0,'{"format":2,"name":"issues.change","origin":{"release":"130v4ctfsbw","api":"forge","method":"editIssue","endpoint":"mutation.editIssue","undeclared":[]},"account":"ann","args":{"repo":"app","index":-2044956496,"title":"newer","note":"edit"},"idempotencyKey":"8d08a794-e7dc-46db-8f88-97c33ce5def1","createdAt":1798157763807,"attempts":0,"changes":[{"model":"Issue","table":"issue","values":{"repo":"app","title":"newer","id":-1433768931},"sent":["repo","title"],"key":-1433768931}]}');
INSERT INTO _tenon_outbox VALUES(1798157763809,'e7ede73c-5f7f-43bb-816f-b66b65786e79',0,'{"format":2,"name":"labels.rename","origin":{"release":"130v4ctfsbw","api":"forge","method":"editLabel","endpoint":"mutation.editLabel","undeclared":[]},"account":"ann","args":{"label":"bug","name":"defect","note":"rename"},"idempotencyKey":"e7ede73c-5f7f-43bb-816f-b66b65786e79","createdAt":1798157763809,"attempts":0,"changes":[{"model":"Label","table":"label","values":{"name":"defect","id":104},"sent":["name"],"key":104}]}');
INSERT INTO _tenon_outbox VALUES(1798157763811,'cf41f52c-1285-4594-8022-2b28eb89e544',0,'{"format":2,"name":"issues.remove","origin":{"release":"130v4ctfsbw","api":"forge","method":"removeIssue","endpoint":"mutation.removeIssue","undeclared":[]},"account":"ann","args":{"repo":"app","index":1,"note":"remove"},"idempotencyKey":"cf41f52c-1285-4594-8022-2b28eb89e544","createdAt":1798157763811,"attempts":0,"changes":[{"model":"Issue","table":"issue","values":null,"key":102}]}');
CREATE TABLE _tenon_milestones (name TEXT NOT NULL PRIMARY KEY, place INTEGER NOT NULL);
INSERT INTO _tenon_milestones VALUES('release 130v4ctfsbw',1);
CREATE TABLE _tenon_rows (source TEXT NOT NULL, id TEXT NOT NULL, stored_at BIGINT NOT NULL, fed BIGINT NOT NULL, own BIGINT NOT NULL, loose INTEGER NOT NULL, PRIMARY KEY (source, id)) WITHOUT ROWID;
INSERT INTO _tenon_rows VALUES('issue','102',1798157763,238038794666091,655716986411110,1);
INSERT INTO _tenon_rows VALUES('issue','103',1798157763,2120563214409378,655716986411110,1);
CREATE TABLE _tenon_row_writes (source TEXT NOT NULL, seq BIGINT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (source, seq));
INSERT INTO _tenon_row_writes VALUES('issue',1,'{"ids":["101"],"at":[1798157763],"oldFed":[0],"fed":[4315198006360966],"oldLocal":[0],"local":[1],"hashes":[0,655716986411110]}');
INSERT INTO _tenon_row_writes VALUES('label',1,'{"ids":["104"],"at":[1798157763],"oldFed":[0],"fed":[2861583466812799],"oldLocal":[0],"local":[1],"hashes":[0,655719118183877]}');
INSERT INTO _tenon_row_writes VALUES('issue',2,'{"ids":["103"],"at":[1798157763],"oldFed":[2120563214409378],"fed":[2025126908590549],"oldLocal":[0],"local":[1],"hashes":[655716986411110,-1]}');
INSERT INTO _tenon_row_writes VALUES('issue',3,'{"ids":["103"],"at":[1798157763],"oldFed":[2025126908590549],"fed":[2120563214409378],"oldLocal":[0],"local":[1],"hashes":[655716986411110,-1]}');
INSERT INTO _tenon_row_writes VALUES('issue',4,'{"ids":["-1433768931"],"at":[1798157763],"oldFed":[0],"fed":[1881043510686575],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO _tenon_row_writes VALUES('issue_label',1,'{"ids":["[\"-1433768931\",\"104\"]"],"at":[1798157763],"oldFed":[0],"fed":[3055330906182661],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO _tenon_row_writes VALUES('comment',1,'{"ids":["-1848523516"],"at":[1798157763],"oldFed":[0],"fed":[1922873528248836],"oldLocal":[0],"local":[1],"hashes":[0,-1]}');
INSERT INTO _tenon_row_writes VALUES('issue',5,'{"ids":["-1433768931"],"at":[1798157763],"oldFed":[1881043510686575],"fed":[3243982640786846],"oldLocal":[0],"local":[1],"hashes":[655716986411110,-1]}');
INSERT INTO _tenon_row_writes VALUES('label',2,'{"ids":["104"],"at":[1798157763],"oldFed":[2861583466812799],"fed":[1552308533261887],"oldLocal":[0],"local":[1],"hashes":[655719118183877,-1]}');
CREATE TABLE _tenon_links (target TEXT NOT NULL, source TEXT NOT NULL, PRIMARY KEY (target, source)) WITHOUT ROWID;
INSERT INTO _tenon_links VALUES('_tenon key -1433768931','_tenon 89e86ccb-9613-478e-85d7-789c6aadcc22');
INSERT INTO _tenon_links VALUES('_tenon key -1848523516','_tenon 89e86ccb-9613-478e-85d7-789c6aadcc22');
INSERT INTO _tenon_links VALUES('_tenon row comment -1848523516','_tenon 89e86ccb-9613-478e-85d7-789c6aadcc22');
INSERT INTO _tenon_links VALUES('_tenon key -1433768931','_tenon 8d08a794-e7dc-46db-8f88-97c33ce5def1');
INSERT INTO _tenon_links VALUES('_tenon key -2044956496','_tenon 8d08a794-e7dc-46db-8f88-97c33ce5def1');
INSERT INTO _tenon_links VALUES('_tenon row issue -1433768931','_tenon 8d08a794-e7dc-46db-8f88-97c33ce5def1');
INSERT INTO _tenon_links VALUES('_tenon in doubt','_tenon 8fab750f-791e-4e7d-898b-4888da36e85e');
INSERT INTO _tenon_links VALUES('_tenon key -1433768931','_tenon 8fab750f-791e-4e7d-898b-4888da36e85e');
INSERT INTO _tenon_links VALUES('_tenon key -2044956496','_tenon 8fab750f-791e-4e7d-898b-4888da36e85e');
INSERT INTO _tenon_links VALUES('_tenon row issue -1433768931','_tenon 8fab750f-791e-4e7d-898b-4888da36e85e');
INSERT INTO _tenon_links VALUES('_tenon row issue_label ["-1433768931","104"]','_tenon 8fab750f-791e-4e7d-898b-4888da36e85e');
INSERT INTO _tenon_links VALUES('_tenon key -1433768931','_tenon ["comment","-1848523516"]');
INSERT INTO _tenon_links VALUES('_tenon key -1848523516','_tenon ["comment","-1848523516"]');
INSERT INTO _tenon_links VALUES('_tenon key -1433768931','_tenon ["issue","-1433768931"]');
INSERT INTO _tenon_links VALUES('_tenon key -2044956496','_tenon ["issue","-1433768931"]');
INSERT INTO _tenon_links VALUES('_tenon removed issue 102','_tenon ["issue","102"]');
INSERT INTO _tenon_links VALUES('_tenon key -1433768931','_tenon ["issue_label","[\"-1433768931\",\"104\"]"]');
INSERT INTO _tenon_links VALUES('_tenon row issue 102','_tenon cf41f52c-1285-4594-8022-2b28eb89e544');
INSERT INTO _tenon_links VALUES('_tenon row label 104','_tenon e7ede73c-5f7f-43bb-816f-b66b65786e79');
INSERT INTO _tenon_links VALUES('["issue","102"]','page 4ac1a61b2fc4-nvmro545bi 0');
INSERT INTO _tenon_links VALUES('["issue","103"]','page 4ac1a61b2fc4-nvmro545bi 0');
INSERT INTO _tenon_links VALUES('["issue","102"]','page 4ac1a61b2fc4-nvmro545bi 1');
INSERT INTO _tenon_links VALUES('["issue","103"]','page 4ac1a61b2fc4-nvmro545bi 1');
INSERT INTO _tenon_links VALUES('["issue","102"]','page ade0a7499d2d-nvmro545bi 0');
INSERT INTO _tenon_links VALUES('["issue","103"]','page ade0a7499d2d-nvmro545bi 0');
CREATE TABLE _tenon_linked_pages (id TEXT NOT NULL, page INTEGER NOT NULL, fetched_at BIGINT NOT NULL, size INTEGER NOT NULL, PRIMARY KEY (id, page)) WITHOUT ROWID;
INSERT INTO _tenon_linked_pages VALUES('4ac1a61b2fc4-nvmro545bi',0,1798157763722,94);
INSERT INTO _tenon_linked_pages VALUES('4ac1a61b2fc4-nvmro545bi',1,1798157763720,41);
INSERT INTO _tenon_linked_pages VALUES('ade0a7499d2d-nvmro545bi',0,1798157763744,94);
CREATE INDEX _tenon_outbox_status ON _tenon_outbox (refused, seq);
CREATE INDEX _tenon_rows_loose ON _tenon_rows (source, loose, stored_at);
CREATE INDEX _tenon_links_source ON _tenon_links (source);
COMMIT;
