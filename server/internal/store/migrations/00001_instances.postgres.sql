-- +goose Up
CREATE TABLE instances (
    id         TEXT PRIMARY KEY,
    digest     TEXT NOT NULL UNIQUE,
    filename   TEXT NOT NULL,
    format     TEXT NOT NULL,
    data       BYTEA NOT NULL,
    created_at TEXT NOT NULL DEFAULT to_char(now() AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')
);
