// Package format reads and writes the files in which people keep quadratic problems and graphs.
//
// [Read] decompresses and decodes the text, finds the format and returns the problem in matrix
// form. It drops nothing in silence: what it cannot read is an [*Error] with a line and a column,
// and a convention that it had to choose is a [Warning]. [ReadGraph] returns a graph as it is,
// [Write] writes a problem, and [Formats] lists what each of them takes.
//
// The reference for every format, with the limits, is docs/formats.md.
package format
