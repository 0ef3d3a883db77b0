CREATE TYPE genre AS ENUM ('crime', 'children''s');
CREATE SCHEMA desk;

CREATE TABLE desk.loan (
  book_id bigint AS number NOT NULL REFERENCES book ON DELETE CASCADE,
  due date NOT NULL
);

CREATE TABLE desk.log (line text NOT NULL);
INSERT INTO desk.log VALUES ('Opened');

CREATE FUNCTION desk.log_loan() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO desk.log VALUES ('Lent until ' || new.due);
  RETURN new;
END
$$;

CREATE TRIGGER logged AFTER INSERT ON desk.loan FOR EACH ROW EXECUTE FUNCTION desk.log_loan();

CREATE FUNCTION desk.lend(book bigint, due date) RETURNS void
BEGIN ATOMIC
  INSERT INTO desk.loan VALUES (book, due);
END;

-- name: lend
SELECT desk.lend($1, $2);

-- name: note
INSERT INTO desk.log VALUES (?);

-- name: selectLog
SELECT line FROM desk.log ORDER BY line;
