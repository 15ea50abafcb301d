// Package paper reads a CSV file of the values that a paper printed.
package paper

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/internal/textio"
)

// File is a file of values.
type File struct {
	Rows []Row
	// Stored says that a results folder was made from the file. What has since
	// come to be refused is then read, so that the folder's runs can be checked.
	Stored bool

	decimalComma bool
}

// Row is a row of values. Fields are by the name of their column, in lower case.
type Row struct {
	Line   int
	Fields map[string]string
}

// Read reads a file that must have the required columns. It passes over other
// columns, and over titles above the header.
func Read(data []byte, name string, required []string, stored bool) (*File, error) {
	rows, lines, err := textio.ReadTable(data, name)
	if err != nil {
		return nil, err
	}
	isHeader := func(row []string) bool {
		return slices.ContainsFunc(row, func(field string) bool { return slices.Contains(required, strings.ToLower(field)) }) &&
			slices.ContainsFunc(row[1:], func(field string) bool { return field != "" })
	}
	first := max(0, slices.IndexFunc(rows, isHeader))
	if len(rows) < first+2 {
		return nil, fmt.Errorf("%s has no values; it needs the header %s and a row for each", name, strings.Join(required, ","))
	}
	header := rows[first]
	if err := checkHeader(header, required); err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, lines[first], err)
	}
	f := &File{Stored: stored}
	for i := first + 1; i < len(rows); i++ {
		fields, err := f.fieldsOf(header, rows[i])
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, lines[i], err)
		}
		f.Rows = append(f.Rows, Row{lines[i], fields})
	}
	f.decimalComma = hasDecimalCommas(f.Rows)
	return f, nil
}

// checkHeader puts the header in lower case.
func checkHeader(header, required []string) error {
	for i, name := range header {
		header[i] = strings.ToLower(name)
		// Passing over this one would compare its rows with every setting.
		if strings.HasPrefix(header[i], "param") && header[i] != "params" {
			return fmt.Errorf(`the column %q must be called "params", or have a name unlike that`, name)
		}
		if slices.Contains(required, header[i]) && slices.Contains(header[:i], header[i]) {
			return fmt.Errorf("the header has the column %q twice", name)
		}
	}
	for _, name := range required {
		if !slices.Contains(header, name) {
			return fmt.Errorf("the header lacks the column %q", name)
		}
	}
	return nil
}

// cutNumber matches a number with a comma that would hardly be a number followed by a note.
var cutNumber = regexp.MustCompile(`^[-+]?(0,\d+|\d{1,3},\d{3})$`)

// fieldsOf refuses a row in which a comma without quotes seems to have cut a field in two.
func (f *File) fieldsOf(header, fields []string) (map[string]string, error) {
	row := map[string]string{}
	for i, value := range fields {
		if i < len(header) {
			row[header[i]] = value
		} else if value != "" {
			return nil, errors.New("the row has more fields than the header; quote a field that has a comma")
		}
	}
	row["metric"] = strings.ToLower(row["metric"])
	next := slices.Index(header, "published") + 1
	if next >= min(len(header), len(fields)) || header[next] != "note" && header[next] != "" {
		return row, nil
	}
	whole := row["published"] + "," + fields[next]
	if !cutNumber.MatchString(whole) {
		return row, nil
	}
	if !f.Stored {
		return nil, fmt.Errorf("%s is read as two fields; write the number without a comma, or begin the note with a word", whole)
	}
	row["published"] = whole
	return row, nil
}
