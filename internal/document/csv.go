package document

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// CSVWriter writes CSV that is safe to open in a spreadsheet: a text that would
// be read as a formula gets a leading apostrophe. Numbers are left as they are.
type CSVWriter struct {
	out    *csv.Writer
	record []string
}

// NewCSVWriter returns a buffered writer.
func NewCSVWriter(w io.Writer) *CSVWriter { return &CSVWriter{out: csv.NewWriter(w)} }

// Write writes a row. Flush reports any error.
func (w *CSVWriter) Write(record []string) {
	w.record = w.record[:0]
	for _, field := range record {
		if isFormula(field) {
			field = "'" + field
		}
		w.record = append(w.record, field)
	}
	_ = w.out.Write(w.record) // the buffer keeps the error
}

// Flush writes what is buffered, and returns the first error.
func (w *CSVWriter) Flush() error {
	w.out.Flush()
	return w.out.Error()
}

func isFormula(field string) bool {
	field = strings.TrimLeftFunc(field, unicode.IsSpace)
	if field == "" || strings.IndexByte("=+-@", field[0]) < 0 {
		return false
	}
	if strings.Trim(field, "+-.e0123456789") != "" {
		return true
	}
	_, err := strconv.ParseFloat(field, 64)
	return err != nil
}
