CREATE TABLE article (
        id INTEGER PRIMARY KEY,
        title TEXT NOT NULL,
        summary TEXT NOT NULL,
        body TEXT NOT NULL,
        topic TEXT NOT NULL CHECK (topic IN ('launch', 'moon', 'mars', 'planets', 'astronomy')),
        site TEXT NOT NULL,
        published_at TEXT NOT NULL
      );

CREATE VIRTUAL TABLE article_text USING fts5 (
        title, summary, body,
        content = 'article', content_rowid = 'id', tokenize = 'unicode61'
      );

CREATE TRIGGER article_added AFTER INSERT ON article BEGIN
        INSERT INTO article_text (rowid, title, summary, body) VALUES (new.id, new.title, new.summary, new.body);
      END;

CREATE TRIGGER article_changed AFTER UPDATE OF title, summary, body ON article BEGIN
        INSERT INTO article_text (article_text, rowid, title, summary, body)
        VALUES ('delete', old.id, old.title, old.summary, old.body);
        INSERT INTO article_text (rowid, title, summary, body) VALUES (new.id, new.title, new.summary, new.body);
      END;

CREATE TRIGGER article_removed AFTER DELETE ON article BEGIN
        INSERT INTO article_text (article_text, rowid, title, summary, body)
        VALUES ('delete', old.id, old.title, old.summary, old.body);
      END;
