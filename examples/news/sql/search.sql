-- The cache is an ordinary table, so triggers can keep a full-text index of it.
CREATE VIRTUAL TABLE article_text USING fts5 (
  title, summary, body, topic, site,
  content = 'article', content_rowid = 'id', tokenize = 'unicode61 remove_diacritics 2'
);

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

-- name: selectMatches
-- The best matches first. In the marked columns, a matching word stands between two U+0002 characters.
SELECT
  article.*,
  highlight(article_text, 0, char(2), char(2)) AS marked_title,
  highlight(article_text, 1, char(2), char(2)) AS marked_summary,
  snippet(article_text, 2, char(2), char(2), '…', 24) AS marked_body
FROM article_text
JOIN article ON article.id = article_text.rowid
WHERE article_text MATCH :words
ORDER BY bm25(article_text, 4, 2, 1, 3, 3), article.id DESC;
