package scan

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"

	"github.com/dustin/go-humanize"
)

// maxLayers bounds gzip inside gzip, which a browser makes of a download that was gzipped already.
const maxLayers = 2

// foreignFiles are the signatures of files that are not read, with what to do instead.
var foreignFiles = []struct{ magic, advice string }{
	{"PK\x03\x04", "a zip archive or a workbook: unpack it, or save the sheet as CSV"},
	{"\xd0\xcf\x11\xe0", "an Office document: save the sheet as CSV"},
	{"BZh91AY", "compressed with bzip2: unpack it, or use gzip"},
	{"\xfd7zXZ", "compressed with xz: unpack it, or use gzip"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it, or use gzip"},
	{"\x93NUMPY", "a binary NumPy array: write it with numpy.savetxt"},
	{"MATLAB 5.0 MAT", "a binary MAT-file: write the matrix with writematrix"},
	{"%PDF-", "a PDF document: paste the problem as text"},
}

// unpack returns the file inside any gzip layers. No layer may exceed limit bytes.
func unpack(data []byte, limit int) ([]byte, error) {
	if limit <= 0 || limit > MaxBytes {
		limit = MaxBytes
	}
	if len(data) > limit {
		return nil, &Error{Code: CodeTooLarge, Message: "the input is larger than " + humanize.IBytes(uint64(limit))}
	}
	for layer := 0; bytes.HasPrefix(data, []byte{0x1f, 0x8b}); layer++ {
		if layer == maxLayers {
			return nil, &Error{Code: CodeTooLarge, Message: "the input is gzipped more than twice"}
		}
		var err error
		if data, err = gunzip(data, limit); err != nil {
			return nil, err
		}
	}
	for _, file := range foreignFiles {
		if bytes.HasPrefix(data, []byte(file.magic)) {
			return nil, &Error{Code: CodeUnknownFormat, Message: "the input is " + file.advice}
		}
	}
	if len(data) >= 512 && string(data[257:262]) == "ustar" && bytes.IndexByte(data[:257], 0) >= 0 {
		return nil, &Error{Code: CodeUnknownFormat, Message: "the input is a tar archive: unpack it and choose one file"}
	}
	return data, nil
}

// gunzip inflates twice, first only to count, so that it allocates nothing for a file that is too
// large. The size in the trailer is not to be trusted, and covers only the last member.
func gunzip(data []byte, limit int) ([]byte, error) {
	inflate := func(w io.Writer) (int64, error) {
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return 0, err
		}
		return io.Copy(w, io.LimitReader(r, int64(limit)+1))
	}
	size, err := inflate(io.Discard)
	if size > int64(limit) {
		return nil, &Error{Code: CodeTooLarge,
			Message: "the input is larger than " + humanize.IBytes(uint64(limit)) + " once it is decompressed"}
	}
	var text bytes.Buffer
	if err == nil {
		text.Grow(int(size) + bytes.MinRead)
		_, err = inflate(&text)
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, &Error{Code: CodeSyntax, Message: "the gzip archive is cut off"}
	case err != nil:
		return nil, &Error{Code: CodeSyntax, Message: "the gzip archive is damaged (" + err.Error() + ")"}
	}
	return text.Bytes(), nil
}
