-- +goose Up
CREATE TABLE instances (
    id         TEXT PRIMARY KEY,
    digest     TEXT NOT NULL UNIQUE,
    filename   TEXT NOT NULL,
    format     TEXT NOT NULL,
    data       BLOB NOT NULL,
    created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'))
) STRICT;
