-- +goose Up
-- The defaults are the rules of the assignments that exist: whole marks, and no expiry.
ALTER TABLE assignments ADD COLUMN part_marks INTEGER NOT NULL DEFAULT 0;
ALTER TABLE assignments ADD COLUMN solutions TEXT NOT NULL DEFAULT 'finished';
ALTER TABLE assignments ADD COLUMN ask_id INTEGER NOT NULL DEFAULT 0;
ALTER TABLE assignments ADD COLUMN roster TEXT NOT NULL DEFAULT '';
ALTER TABLE assignments ADD COLUMN last_item INTEGER NOT NULL DEFAULT 0; -- the highest id that an item has had
ALTER TABLE assignments ADD COLUMN expires_at BIGINT NOT NULL DEFAULT 0; -- 0 for never

ALTER TABLE students ADD COLUMN given_id TEXT NOT NULL DEFAULT '';
ALTER TABLE students ADD COLUMN extended_to BIGINT NOT NULL DEFAULT 0;

-- In tasks, variants and attempts, number is the item's id, which a new order does not change.
-- A round is one variant of a question.
ALTER TABLE tasks ADD COLUMN round INTEGER NOT NULL DEFAULT 0;
ALTER TABLE tasks ADD COLUMN studied INTEGER NOT NULL DEFAULT 0;
ALTER TABLE attempts ADD COLUMN round INTEGER NOT NULL DEFAULT 0;
ALTER TABLE attempts ADD COLUMN credit INTEGER NOT NULL DEFAULT 0; -- in millionths of the question's points
UPDATE attempts SET credit = 1000000 WHERE correct = 1;

CREATE TABLE past_variants (
    student_id TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    number     INTEGER NOT NULL,
    round      INTEGER NOT NULL,
    variant    TEXT NOT NULL,
    PRIMARY KEY (student_id, number, round)
);

-- Further secrets of a student: handed out again, or left by a merged duplicate.
CREATE TABLE student_links (
    hash       TEXT PRIMARY KEY,
    student_id TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE
);
CREATE INDEX student_links_by_student ON student_links (student_id);

-- A teacher's own question, with its solved variants.
CREATE TABLE pools (
    assignment_id TEXT NOT NULL REFERENCES assignments (id) ON DELETE CASCADE,
    item          INTEGER NOT NULL,
    pool          TEXT NOT NULL,
    PRIMARY KEY (assignment_id, item)
);
