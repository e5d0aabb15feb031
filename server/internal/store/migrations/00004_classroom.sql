-- +goose Up
-- Times are Unix milliseconds. A hash is the SHA-256 of a secret.
CREATE TABLE assignments (
    id         TEXT PRIMARY KEY,
    hash       TEXT NOT NULL UNIQUE,
    code       TEXT NOT NULL UNIQUE,
    title      TEXT NOT NULL,
    items      TEXT NOT NULL,
    attempts   INTEGER NOT NULL,
    closed     INTEGER NOT NULL DEFAULT 0,
    closes_at  BIGINT NOT NULL, -- 0 for never
    joined     INTEGER NOT NULL DEFAULT 0, -- the last student's number
    created_at BIGINT NOT NULL
);

CREATE TABLE sheets (
    assignment_id TEXT NOT NULL REFERENCES assignments (id) ON DELETE CASCADE,
    version       INTEGER NOT NULL,
    variants      TEXT NOT NULL,
    PRIMARY KEY (assignment_id, version)
);

CREATE TABLE students (
    id            TEXT PRIMARY KEY,
    hash          TEXT NOT NULL UNIQUE,
    assignment_id TEXT NOT NULL REFERENCES assignments (id) ON DELETE CASCADE,
    number        INTEGER NOT NULL,
    name          TEXT NOT NULL,
    joined_at     BIGINT NOT NULL,
    UNIQUE (assignment_id, number)
);

CREATE TABLE tasks (
    student_id TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    number     INTEGER NOT NULL,
    hints      INTEGER NOT NULL DEFAULT 0,
    revealed   INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (student_id, number)
);

-- Variants are large and never change, so they lie apart from the rows that the board reads.
CREATE TABLE variants (
    student_id TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    number     INTEGER NOT NULL,
    variant    TEXT NOT NULL,
    PRIMARY KEY (student_id, number)
);

CREATE TABLE attempts (
    student_id   TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    number       INTEGER NOT NULL,
    attempt      INTEGER NOT NULL,
    client_key   TEXT NOT NULL,
    correct      INTEGER NOT NULL,
    short        TEXT NOT NULL,
    mistake      TEXT NOT NULL,
    submitted_at BIGINT NOT NULL,
    answer       TEXT NOT NULL,
    verdict      TEXT NOT NULL,
    PRIMARY KEY (student_id, number, attempt),
    UNIQUE (student_id, number, client_key)
);
