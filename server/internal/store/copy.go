package store

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// sealTable is found only in a backup. It holds the checksum of the other tables.
const sealTable = "backup_seal"

var errForeign = errors.New("it holds no data of cliquelab")

// Contents sums up the rows of a database.
type Contents struct {
	rows map[string]int
	// sum is the XOR of the rows' hashes, so their order does not matter. Keys keep any two rows
	// distinct. Backups hold it, so it must never change.
	sum [sha256.Size]byte
}

func (c Contents) String() string {
	count := func(table, noun string) string {
		if c.rows[table] != 1 {
			noun += "s"
		}
		return fmt.Sprint(c.rows[table], " ", noun)
	}
	return fmt.Sprintf("%s, %s, %s, %s and %s", count("instances", "problem"), count("link_states", "link state"),
		count("assignments", "assignment"), count("students", "student"), count("attempts", "answer"))
}

func (c Contents) checksum() string { return fmt.Sprintf("%x", c.sum) }

// add takes values that are int64, string or []byte, as both drivers give them.
func (c *Contents) add(table string, columns []string, values []any) {
	hash := sha256.New()
	for i, value := range values {
		data, ok := value.([]byte)
		if !ok {
			data = fmt.Append(nil, value)
		}
		fmt.Fprintf(hash, "%s.%s %d:", table, columns[i], len(data))
		hash.Write(data)
	}
	subtle.XORBytes(c.sum[:], c.sum[:], hash.Sum(nil))
	c.rows[table]++
}

// walk sums up the rows of those tables that hold data, and passes each to visit, if there is one.
func walk(ctx context.Context, q querier, tables []string, visit func(table string, columns []string, values []any) error) (Contents, error) {
	contents := Contents{rows: map[string]int{}}
	for _, table := range dataTables {
		if !slices.Contains(tables, table) {
			continue // The database is older than the table.
		}
		err := eachRow(ctx, q, func(rows *sql.Rows) error {
			columns, values, err := scanRow(rows)
			if err != nil {
				return err
			}
			if contents.add(table, columns, values); visit == nil {
				return nil
			}
			return visit(table, columns, values)
		}, `SELECT * FROM `+table)
		if err != nil {
			return contents, fmt.Errorf("table %s: %w", table, err)
		}
	}
	return contents, nil
}

func scanRow(rows *sql.Rows) (columns []string, values []any, err error) {
	if columns, err = rows.Columns(); err != nil {
		return nil, nil, err
	}
	values = make([]any, len(columns))
	targets := make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	err = rows.Scan(targets...)
	for i, value := range values {
		if text, ok := value.(string); ok {
			values[i] = plain(text)
		}
	}
	return columns, values, err
}

func insertRow(ctx context.Context, tx *sql.Tx, table string, columns []string, values []any) error {
	names, marks := make([]string, len(columns)), make([]string, len(columns))
	for i, column := range columns {
		names[i], marks[i] = `"`+strings.ReplaceAll(column, `"`, `""`)+`"`, fmt.Sprint("$", i+1)
	}
	//nolint:gosec // The table is one of dataTables, and the names are quoted.
	_, err := tx.ExecContext(ctx, `INSERT INTO `+table+` (`+strings.Join(names, ", ")+`) VALUES (`+strings.Join(marks, ", ")+`)`, values...)
	return err
}

// source is a database at one moment, which has passed its engine's check.
type source struct {
	*sql.Tx
	name    string
	version int64
	tables  []string
}

// read hands work a source, without changing the database.
func (s *database) read(ctx context.Context, work func(source) error) error {
	begun := false
	err := s.snapshot(ctx, func(tx *sql.Tx) (err error) {
		from := source{Tx: tx, name: s.name}
		if from.version, err = versionOf(ctx, s.engine, tx); err != nil {
			return err
		}
		if from.tables, err = s.engine.tables(ctx, tx); err != nil {
			return err
		}
		if from.version == 0 || !slices.Contains(from.tables, dataTables[0]) {
			return errForeign
		}
		if err := s.engine.check(ctx, tx); err != nil {
			return err
		}
		begun = true
		return work(from)
	})
	if err != nil && !begun {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	return err
}

// copyInto fills empty tables of the source's version, reads them back, and compares.
func (from source) copyInto(ctx context.Context, tx *sql.Tx) (Contents, error) {
	read, err := walk(ctx, from, from.tables, func(table string, columns []string, values []any) error {
		return insertRow(ctx, tx, table, columns, values)
	})
	if err != nil {
		return read, err
	}
	if slices.Contains(from.tables, sealTable) {
		seals, err := texts(ctx, from, `SELECT checksum FROM `+sealTable)
		if err != nil {
			return read, err
		}
		if !slices.Equal(seals, []string{read.checksum()}) {
			return read, fmt.Errorf("%s is damaged: its rows do not match the checksum made with the backup", from.name)
		}
	}
	written, err := walk(ctx, tx, from.tables, nil)
	if err == nil && written.sum != read.sum {
		err = fmt.Errorf("the copy (%v) differs from %s (%v)", written, from.name, read)
	}
	return read, err
}
