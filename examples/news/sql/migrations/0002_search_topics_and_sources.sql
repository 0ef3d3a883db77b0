DROP TRIGGER IF EXISTS article_added;

DROP TRIGGER IF EXISTS article_changed;

DROP TRIGGER IF EXISTS article_removed;

DROP TABLE article_text;
CREATE VIRTUAL TABLE article_text USING fts5 (
  title, summary, body, topic, site,
  content = 'article', content_rowid = 'id', tokenize = 'unicode61 remove_diacritics 2'
);
INSERT INTO article_text (article_text) VALUES ('rebuild');

CREATE TRIGGER article_added AFTER INSERT ON article BEGIN
  INSERT INTO article_text (rowid, title, summary, body, topic, site)
  VALUES (new.id, new.title, new.summary, new.body, new.topic, new.site);
END;

CREATE TRIGGER article_changed AFTER UPDATE OF title, summary, body, topic, site ON article BEGIN
  INSERT INTO article_text (article_text, rowid, title, summary, body, topic, site)
  VALUES ('delete', old.id, old.title, old.summary, old.body, old.topic, old.site);
  INSERT INTO article_text (rowid, title, summary, body, topic, site)
  VALUES (new.id, new.title, new.summary, new.body, new.topic, new.site);
END;

CREATE TRIGGER article_removed AFTER DELETE ON article BEGIN
  INSERT INTO article_text (article_text, rowid, title, summary, body, topic, site)
  VALUES ('delete', old.id, old.title, old.summary, old.body, old.topic, old.site);
END;
