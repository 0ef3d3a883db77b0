-- More cases in the form of sqlite-types.sql. `Money` is an adapter named `money`.

CREATE TABLE team (id INTEGER PRIMARY KEY, name TEXT NOT NULL, motto TEXT);
CREATE TABLE player (
  id INTEGER PRIMARY KEY,
  team_id INTEGER REFERENCES team (id),
  name TEXT NOT NULL,
  nick TEXT,
  role TEXT NOT NULL CHECK (role IN ('goal', 'field')),
  foot TEXT CHECK (foot IS NULL OR foot IN ('left', 'right')),
  score INTEGER NOT NULL DEFAULT 0,
  rating REAL,
  fit BOOLEAN NOT NULL DEFAULT TRUE,
  joined TEXT AS Date NOT NULL,
  seen INTEGER AS Date,
  wage INTEGER AS Money NOT NULL,
  fans INTEGER AS bigint NOT NULL,
  tags TEXT AS Json<string[]>,
  photo BLOB,
  country TEXT DEFAULT 'NZ'
);
CREATE TABLE goal (id INTEGER PRIMARY KEY, player_id INTEGER NOT NULL, minute INTEGER NOT NULL);
CREATE TABLE odd (
  code TEXT PRIMARY KEY,
  size TEXT NOT NULL COLLATE NOCASE CHECK (size IN ('s', 'm')),
  leaky TEXT NOT NULL CHECK (leaky IN ('a', NULL)),
  checked TEXT CHECK (checked IS NOT NULL AND checked <> ''),
  kind TEXT NOT NULL,
  amount DECIMAL(10, 2) NOT NULL,
  day DATE NOT NULL,
  doc JSON NOT NULL,
  anything,
  twice AS (amount * 2),
  upper_code TEXT AS (upper(code)) STORED,
  CHECK (kind = 'a' OR kind = 'b')
);
CREATE TABLE keyed (a TEXT, b INT, PRIMARY KEY (a, b)) WITHOUT ROWID;
CREATE TABLE descending (id INTEGER PRIMARY KEY DESC);
CREATE TABLE groups (match TEXT NOT NULL, left INTEGER NOT NULL, window TEXT);
CREATE TABLE draft (id INTEGER PRIMARY KEY, old TEXT AS Date NOT NULL, gone TEXT);
ALTER TABLE draft RENAME TO memo;
ALTER TABLE memo RENAME COLUMN old TO written;
ALTER TABLE memo DROP COLUMN gone;
ALTER TABLE memo ADD COLUMN done INTEGER AS Boolean NOT NULL DEFAULT 0;
CREATE TABLE watched (id INTEGER PRIMARY KEY, note TEXT);
CREATE TRIGGER blank BEFORE UPDATE OF id ON watched BEGIN UPDATE watched SET note = NULL; END;
CREATE VIEW lineup (team, player, role, wage) AS
  SELECT t.name, p.name, p.role, p.wage FROM team t LEFT JOIN player p ON p.team_id = t.id;
CREATE VIRTUAL TABLE search USING fts5(body, player_id UNINDEXED);
CREATE VIRTUAL TABLE names USING fts5(name, joined, content=player);
CREATE VIRTUAL TABLE legacy USING fts4(body TEXT, tokenize=porter);
CREATE VIRTUAL TABLE area USING rtree(id, low, high);

-- name: declaredTypes
-- row: { code: string | null; size: string; leaky: string; checked: string; kind: 'a' | 'b'; amount: number; day: string; doc: string | number; anything: unknown | null; twice: number; upper_code: string | null }
SELECT * FROM odd;

-- name: keysThatCannotBeNull
-- row: { a: string; b: number; id: number | null; rowid: number }
SELECT keyed.*, d.id, d.rowid FROM keyed, descending d;

-- name: altered
-- row: { id: number; written: Date; done: boolean }
SELECT * FROM memo;

-- name: keywordsAsNames
-- params: { match: string }
-- row: { match: string; left: number; window: string | null; name: string | null }
SELECT groups.*, name FROM groups LEFT JOIN team ON id = left WHERE match LIKE ?;

-- name: rowidOnAMiss
-- row: { rowid: number | null }
SELECT p.rowid FROM team t LEFT JOIN player p ON p.team_id = t.id;

-- name: nestedJoinStaysOptional
-- row: { name: string | null; minute: number | null }
SELECT p.name, g.minute FROM team t LEFT JOIN (player p JOIN goal g ON g.player_id = p.id) ON p.team_id = t.id;

-- name: chainOfLeftJoinsUndone
-- row: { name: string; team_id: number; minute: number }
SELECT p.name, p.team_id, g.minute FROM team t
LEFT JOIN player p ON p.team_id = t.id LEFT JOIN goal g ON g.player_id = p.id WHERE g.id IS NOT NULL;

-- name: innerJoinUnderRightJoin
-- row: { team_id: number | null; minute: number }
SELECT p.team_id, g.minute FROM team t JOIN player p ON p.team_id = t.id RIGHT JOIN goal g ON g.player_id = p.id;

-- name: fullJoinHasOneSide
-- row: { id: number; name: string }
SELECT id, coalesce(t.name, p.name) AS name FROM team t FULL JOIN player p USING (id);

-- name: antiJoin
-- row: { name: string | null }
SELECT p.name FROM team t LEFT JOIN player p ON p.team_id = t.id WHERE p.id IS NULL;

-- name: viewUndoneByWhere
-- params: { role: 'goal' | 'field' }
-- row: { team: string; player: string; role: 'goal' | 'field'; wage: money }
SELECT * FROM lineup WHERE role = ?;

-- name: notInMayBeEmpty
-- params: { nick: readonly string[] }
-- row: { nick: string | null; rating: number | null; team_id: number }
SELECT nick, rating, team_id FROM player
WHERE nick NOT IN ? AND rating NOT IN (SELECT minute FROM goal) AND team_id NOT IN (1, 2);

-- name: negations
-- row: { nick: string; rating: number | null; team_id: number | null; foot: 'left' | 'right' }
SELECT nick, rating, team_id, foot FROM player
WHERE NOT (nick IS NULL OR foot = 'left') AND (rating > 1) IS NOT TRUE AND team_id IS NOT 3;

-- name: bothSidesOfOr
-- row: { nick: string; either: number }
SELECT nick, coalesce(rating, team_id) AS either FROM player
WHERE (nick = 'a' OR length(nick) > 3) AND (rating > 0 OR team_id > 0);

-- name: relationalBindsTighter
-- row: { rating: number | null }
SELECT rating FROM player WHERE team_id IS 1 < rating;

-- name: narrowedExpressions
-- row: { day: string; n: string }
SELECT date(name) AS day, nick AS n FROM player WHERE date(name) > '2000' AND n <> '';

-- name: narrowedByExists
-- row: { team_id: number }
SELECT team_id FROM player p WHERE EXISTS (SELECT 1 FROM team WHERE id = p.team_id);

-- name: narrowedByCase
-- row: { a: string; b: string; c: boolean; d: number }
SELECT CASE WHEN nick IS NULL THEN name ELSE nick END AS a, iif(nick <> '', nick, name) AS b,
       rating IS NOT NULL AND rating > 3 AS c, CASE role WHEN 'goal' THEN 1 WHEN 'field' THEN 2 END AS d
FROM player;

-- name: narrowedByHaving
-- row: { best: number }
SELECT max(rating) AS best FROM player GROUP BY team_id HAVING max(rating) > 3;

-- name: whereOverNothing
-- row: { nick: string | null; one: number; best: string | null }
SELECT nick, 1 AS one, max(nick) AS best FROM player WHERE nick IS NOT NULL;

-- name: aggregateOfTheOuterQuery
-- row: { name: string | null; best: number | null }
SELECT name, (SELECT max(p.score)) AS best FROM player p;

-- name: scalarSubqueries
-- row: { a: number | null; b: number | null; c: number | null; d: number }
SELECT (SELECT count(*) FROM goal GROUP BY minute) AS a, (SELECT count(*) FROM goal HAVING count(*) > 1) AS b,
       (SELECT count(*) FROM goal LIMIT 1 OFFSET 1) AS c, (SELECT coalesce(sum(minute), 0) FROM goal LIMIT 1) AS d;

-- name: frames
-- params: { frame: number }
-- row: { a: number; b: number | null; c: number | null; d: number; e: number | null; f: money }
SELECT sum(score) OVER (ORDER BY id ROWS ? PRECEDING) AS a, sum(score) OVER past AS b,
       first_value(score) OVER (ORDER BY id GROUPS CURRENT ROW EXCLUDE GROUP) AS c,
       lag(score, 1, 0) OVER () AS d, nth_value(score, 2) OVER () AS e, last_value(wage) OVER () AS f
FROM player WINDOW past AS (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING);

-- name: byZero
-- row: { a: number | null; b: number | null; c: number; d: number }
SELECT score / 0 AS a, score % 0.5 AS b, score / -2.0 AS c, score % 7 AS d FROM player;

-- name: dates
-- row: { a: string; b: string; c: string | null; d: number; e: string }
SELECT datetime('now', '-1 day') AS a, strftime('%s', 'now') AS b, date('never') AS c,
       unixepoch() AS d, CURRENT_TIMESTAMP AS e;

-- name: bigNumbers
-- row: { a: bigint; b: bigint | null; c: bigint; d: number; e: number | null }
SELECT max(fans + 1, 0) AS a, (SELECT sum(fans) FROM player) AS b, random() AS c,
       abs(random()) % 6 AS d, fans * rating AS e FROM player;

-- name: conversionsSurvive
-- row: { a: Date; b: money; c: Date; d: 'left' | 'right' | 'none'; e: boolean; f: Json; g: number }
SELECT min(joined) AS a, max(wage) AS b, coalesce(max(seen), 0) AS c, coalesce(foot, 'none') AS d,
       CASE WHEN score > 1 THEN fit ELSE 0 END AS e, coalesce(tags, '[]') AS f, sum(fit) AS g
FROM player GROUP BY id;

-- name: conversionsThatCannot
-- row: { a: string | number; b: string; c: number; d: string }
SELECT coalesce(seen, joined) AS a, iif(fit, joined, '') AS b, wage + 1 AS c, coalesce(foot, name) AS d FROM player;

-- name: conversionsThroughUnions
-- row: { at: Date | null; side: 'goal' | 'field' | 'left' | 'right' | null }
SELECT joined AS at, role AS side FROM player UNION SELECT NULL, foot FROM player;

-- name: intersection
-- row: { nick: string }
SELECT nick FROM player INTERSECT SELECT name FROM team;

-- name: valueRows
-- row: { column1: number; column2: string | null }
VALUES (1, 'a'), (2, NULL);

-- name: nullTravelsInARecursion
-- row: { a: number | null; b: number | null; c: number | null }
WITH RECURSIVE r (a, b, c) AS (SELECT 1, 1, 1 UNION SELECT b, c, NULL FROM r) SELECT * FROM r;

-- name: cteHidesTable
-- row: { name: string | null }
WITH early AS (SELECT * FROM team), team AS (SELECT nick AS name FROM player) SELECT * FROM early;

-- name: unnamedAndRepeated
-- row: { id: number; id_3: number; count: number; column4: number; score: string; id_2: string }
SELECT p.id, t.id, count(*), p.id + 1, CAST(score AS TEXT), t.name AS id_2 FROM player p, team t GROUP BY p.id;

-- name: fullText
-- params: { search: string }
-- row: { body: string | null; player_id: string | number | null; rank: number; score: number; rowid: number }
SELECT *, rank, bm25(search) AS score, rowid FROM search WHERE search MATCH ?;

-- name: externalContent
-- params: { term: string }
-- row: { name: string | null; joined: Date | null }
SELECT * FROM names(:term);

-- name: oldFullText
-- params: { body: string }
-- row: { docid: number; body: string | null; offsets: string }
SELECT docid, body, offsets(legacy) FROM legacy WHERE body MATCH ?;

-- name: tableValued
-- params: { list: string }
-- row: { key: string | number | null; value: string | number; fullkey: string; low: number }
SELECT key, value, fullkey, low FROM json_each(:list) JOIN area ON area.id = value;

-- name: jsonValues
-- row: { a: string | number | null; b: string | null; c: string; d: string }
SELECT tags ->> 0 AS a, tags -> 0 AS b, json_object('n', nick) AS c, json_group_array(nick) AS d FROM player;

-- name: everySpelling
-- params: { id: number; name: string; score: number; rating: number; name_2: string }
-- row: { id: number }
SELECT id FROM player WHERE id = ?1 AND name = : name AND score > @score AND rating < $rating AND team_id <> ?1 AND name <> ?;

-- name: conversionsFlowIn
-- params: { joined: Date; seen: Date; seen_2: Date; wages: readonly money[]; least: money; fit: boolean; one: number }
-- row: { id: number }
SELECT id FROM player WHERE ? < joined AND seen BETWEEN ? AND ? AND wage IN :wages
GROUP BY id HAVING max(wage) > :least AND fit = ? AND id IN (:one);

-- name: flagsAndNulls
-- params: { all: boolean; nick: string | null; role: 'goal' | 'field' | 'any'; term: string | number }
-- row: { id: number }
SELECT id FROM player WHERE (:all OR nick IS :nick) AND (:role = 'any' OR role = :role) AND (id = :term OR name LIKE :term);

-- name: throughFunctions
-- params: { name: string; score: number; pattern: string; escape: string; id: number; nick: string }
-- row: { id: number }
SELECT id FROM player WHERE lower(name) = lower(?) AND score + ? > 3 AND name LIKE :pattern ESCAPE :escape AND (id, nick) > (?, ?);

-- name: parametersInResults
-- params: { fallback: string; team: number | null }
-- row: { nick: string; team: number | null }
SELECT coalesce(nick, :fallback) AS nick, :team AS team FROM player WHERE :team IS NULL OR team_id = :team;

-- name: startsWithParameter
-- params: { n: number }
-- row: { next: number }
SELECT :n + 1 AS next;

-- name: throughCte
-- params: { start: number; limit: number; offset: number }
-- row: { id: number }
WITH RECURSIVE up (id) AS (SELECT :start UNION SELECT team_id FROM player JOIN up USING (id) WHERE team_id > 0)
SELECT id FROM up LIMIT :limit OFFSET ?;

-- name: commaLimit
-- params: { offset: number; limit: number }
-- row: { id: number }
SELECT id FROM team LIMIT ?, ?;

-- name: insertSelect
-- params: { name: string; motto: string | null; id: number }
INSERT INTO team (name, motto) SELECT ?, ? WHERE NOT EXISTS (SELECT 1 FROM team WHERE id = ?);

-- name: insertRows
-- params: { id: number; name: string; motto: string | null; name_2: string }
INSERT INTO team VALUES (?, ?, ?), (NULL, ?, 'x');

-- name: insertWholeRow
-- params: { code: string | null; size: string; leaky: string; checked: string; kind: 'a' | 'b'; amount: number; day: string; doc: string | number; anything: unknown | null }
INSERT INTO odd VALUES ?;

-- name: returningWhatWasPut
-- params: { name: string; role: 'goal' | 'field'; joined: Date; wage: money; fans: bigint }
-- row: { nick: string; country: string; rating: number | null }
INSERT INTO player (name, nick, role, joined, wage, fans) VALUES (:name, :name, ?, ?, ?, ?) RETURNING nick, country, rating;

-- name: upsertMayKeepNull
-- params: { id: number }
-- row: { motto: string | null }
INSERT INTO team (id, name, motto) VALUES (?, 'a', 'b') ON CONFLICT DO UPDATE SET name = 'c' RETURNING motto;

-- name: updateUndoesWhere
-- params: { rating: number | null; score: number }
-- row: { nick: string; rating: number | null }
UPDATE player SET rating = ?, score = score + ? WHERE nick <> '' AND rating > 0 RETURNING nick, rating;

-- name: triggerMayInterfere
-- row: { note: string | null }
UPDATE watched SET id = id + 1 WHERE note IS NOT NULL RETURNING note;

-- name: updateFrom
-- params: { name: string; nick: string | null; motto: string }
-- row: { team_id: number }
UPDATE player AS p SET (name, nick) = (?, ?) FROM team t WHERE t.id = p.team_id AND t.motto = ? RETURNING team_id;

-- name: sqlcMacros
-- params: { least: number; nick: string | null; ids: readonly number[] }
-- row: { nick: string }
SELECT nick FROM player WHERE score > sqlc.arg(least) AND nick = sqlc.narg('nick') AND id IN (sqlc.slice(ids));

-- name: overridden
-- @param path: string
-- @column value: 'a' | 'b' | null
-- @column at: Date
-- params: { path: string }
-- row: { value: 'a' | 'b' | null; at: Date }
SELECT tags ->> :path AS value, seen + 1000 AS at FROM player;

-- name: castParameter
-- params: { team: number | null }
-- row: { nick: string }
SELECT nick FROM player WHERE nick NOT LIKE 'a%' AND (CAST(:team AS INTEGER) IS NULL OR team_id = :team);

-- name: divisorsThatCannotBeZero
-- row: { a: number; b: number; c: number; d: number | null; e: number | null; f: number | null }
SELECT sum(score) / count(*) AS a, 1 / max(score, 1) AS b, 1 / rating AS c, 1 % rating AS d,
       1 / count(nick) AS e, 1 / name AS f
FROM player WHERE rating > 0 AND name > 0 GROUP BY team_id;

-- name: guardedByCount
-- row: { mean: number; other: number | null }
SELECT CASE WHEN count(*) = 0 THEN 0 ELSE sum(score) / count(*) END AS mean, 1 / count(*) AS other FROM player;

-- name: bothOrEither
-- params: { both: 'goal' | 'field'; either: string; count: number }
-- row: { id: number }
SELECT id FROM player WHERE name = :both AND role = :both AND (role = :either OR name = :either)
GROUP BY id HAVING count(*) > ?;

-- name: throughOneFunction
-- params: { nick: string | null; fans: bigint; day: string; epoch: number }
UPDATE player SET nick = lower(?), fans = fans + ? WHERE date(:day) = date(:epoch, 'unixepoch');

-- name: digitSeparators
-- row: { big: number }
SELECT id * 1_000 AS big FROM player;

-- name: collateAfterEscape
-- params: { pattern: string }
-- row: { id: number }
SELECT id FROM player WHERE name LIKE :pattern ESCAPE '\' COLLATE NOCASE;
