CREATE TABLE date (day TEXT AS Date);
