CREATE TABLE cake (
  id INTEGER PRIMARY KEY,
  size TEXT NOT NULL CHECK (size IN ('small', 'large')),
  weight REAL,
  vegan BOOLEAN NOT NULL,
  baked TEXT AS Date NOT NULL,
  price INTEGER AS Money NOT NULL,
  tags TEXT AS Json<string[]> NOT NULL,
  photo BLOB
);
