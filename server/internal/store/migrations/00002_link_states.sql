-- +goose Up
CREATE TABLE link_states (
    id     TEXT PRIMARY KEY,
    digest TEXT NOT NULL UNIQUE,
    state  TEXT NOT NULL
);
