package textio

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/commbench/commbench/internal/reading"
)

// Spaces is the delimiter of a table whose fields are parted by runs of spaces and tabs.
const Spaces = ' '

// Row is a row of a table.
type Row struct {
	// Line is the line on which the row starts.
	Line int
	// Fields are unquoted and trimmed. At least one is not empty.
	Fields []string

	quoted uint64 // a bit for each of the first fields that stood in quotes
}

// IsQuoted reports whether field i, among the first 64, stood in quotes.
func (r *Row) IsQuoted(i int) bool { return r.quoted>>i&1 == 1 }

// Clone returns a row whose fields stay valid.
func (r *Row) Clone() Row { return Row{r.Line, slices.Clone(r.Fields), r.quoted} }

// Width returns the number of fields without the empty ones at the end.
func (r *Row) Width() int {
	n := len(r.Fields)
	for n > 0 && r.Fields[n-1] == "" {
		n--
	}
	return n
}

// Field returns field i, or "" if the row is shorter.
func (r *Row) Field(i int) string {
	if i < len(r.Fields) {
		return r.Fields[i]
	}
	return ""
}

// Table reads delimited text. It passes over empty rows, and over comments,
// which are the lines that start with # or %. A line that starts with a hashtag
// is a row, though, if the second column has hashtags too, and likewise with %.
type Table struct {
	*Reader
	// Delimiter is a tab, ';', ',', '|' or [Spaces].
	Delimiter byte
	// Preamble holds the first comments above the first row, each as one field.
	Preamble []Row
	// Tagged holds the first comments that start as a hashtag does, split into fields.
	Tagged []Row

	ahead        []Row
	row          Row // the one that was read last
	hasComments  bool
	tag          byte // ids start with this # or %, so a line that starts with one is a row
	started      bool
	comments     int
	firstComment int
}

// NewTable reads the rest of r as a table, whose delimiter it tells from the
// first lines or from Excel's "sep=" line.
// If comments is false, a line that starts with # or % is a row like any other.
func NewTable(r *Reader, comments bool) *Table {
	t := &Table{Reader: r, hasComments: comments}
	if comments {
		t.tag = tagMark(r)
	}
	sample := t.sample()
	if len(sample) > 0 {
		if d, ok := strings.CutPrefix(sample[0], "sep="); ok && len(d) <= 1 && strings.Contains(",;|", d) {
			t.Delimiter = (d + "\t")[0] // a tab was trimmed away
			t.read()
			return t
		}
	}
	delimiter, _ := reading.Settle(r.File, "delimiter", string(rune(sniffDelimiter(sample))), nil, " ", ",", "\t", ";", "|")
	t.Delimiter = delimiter[0]
	return t
}

// ReadTable returns the rows of a small table, header included, and the line
// of each. Empty columns on the right are dropped. Rows may differ in length.
func ReadTable(data []byte, name string) (rows [][]string, lines []int, err error) {
	r, err := Open(bytes.NewReader(data), name, "")
	if err != nil {
		return nil, nil, inSpec.WordError(err)
	}
	all, err := NewTable(r, true).All()
	width := 0
	for _, row := range all {
		width = max(width, row.Width())
	}
	for _, row := range all {
		rows, lines = append(rows, row.Fields[:min(width, len(row.Fields))]), append(lines, row.Line)
	}
	return rows, lines, inSpec.WordError(err)
}

// Row returns the next row, whose fields are valid until the next call. ok is
// false at the end of the table; check [Reader.Err] then.
func (t *Table) Row() (row Row, ok bool) {
	if len(t.ahead) > 0 {
		row, t.ahead = t.ahead[0], t.ahead[1:]
		return row, true
	}
	if !t.read() {
		return Row{}, false
	}
	return t.row, true
}

// Borrow yields the remaining rows without copying their text. A row, and the
// bytes of its fields, are valid only until more of the table is read: keep a field
// with [strings.Clone]. Check [Reader.Err] at the end.
func (t *Table) Borrow() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		for len(t.ahead) > 0 {
			row := &t.ahead[0]
			if t.ahead = t.ahead[1:]; !yield(row) {
				return
			}
		}
		t.lends = true
		for t.read() {
			if !yield(&t.row) {
				break
			}
		}
		t.lends, t.text = false, ""
	}
}

// Ahead returns up to n of the next rows without consuming them. It returns
// fewer at the end of the table, or when they hold a million fields.
func (t *Table) Ahead(n int) []Row {
	for fields := 0; len(t.ahead) < n && fields < 1<<20; {
		if !t.read() {
			break
		}
		t.ahead = append(t.ahead, t.row.Clone())
		fields += len(t.row.Fields)
	}
	return t.ahead[:min(n, len(t.ahead))]
}

// LookingAhead reports whether rows from [Table.Ahead] are still to be consumed.
func (t *Table) LookingAhead() bool { return len(t.ahead) > 0 }

// All returns the remaining rows.
func (t *Table) All() ([]Row, error) {
	var rows []Row
	for row, ok := t.Row(); ok; row, ok = t.Row() {
		rows = append(rows, row.Clone())
	}
	if t.err != nil {
		return nil, t.err
	}
	return rows, nil
}

// CommentedHeader returns the last comment of the preamble, split into fields.
func (t *Table) CommentedHeader() Row {
	if len(t.Preamble) == 0 {
		return Row{}
	}
	last := t.Preamble[len(t.Preamble)-1]
	delimiter := t.Delimiter
	if delimiter == '\t' {
		delimiter = Spaces
	}
	return splitAlone(last.Line, strings.TrimLeft(last.Fields[0], "#%"), delimiter)
}

// splitAlone splits a line that is not a row of its table.
func splitAlone(line int, text string, delimiter byte) Row {
	alone := Table{Reader: &Reader{eof: true}, Delimiter: delimiter}
	alone.split(text)
	return Row{Line: line, Fields: alone.row.Fields}
}

var (
	hashtag       = regexp.MustCompile(`^[#%][\pL\d_]`)
	secondHashtag = regexp.MustCompile(`^[#%]?[^\s,;#%]+[\s,;]+([#%])[\pL\d_][^\s,;]*\s*($|[,;\t]|[\d{#])`)
	taggedRow     = regexp.MustCompile(`^[#%][\pL\d_][^\s,;]*([,;\t]| +[^\s,;]+\s*($|[\d{#%]))`)
)

// tagMark returns the # or % with which the second field of one of the first
// lines starts, as a hashtag does, or 0.
func tagMark(r *Reader) byte {
	lines := 0
	for line := range r.Peek() {
		if strings.ContainsAny(line[1:], "#%") {
			m := secondHashtag.FindStringSubmatch(line)
			if m != nil && (!IsComment(line) || line[0] == m[1][0]) && (m[1] == "#" || r.Corrects("ids may start with %")) {
				return m[1][0]
			}
		}
		lines++
		if lines == sampleLines {
			break
		}
	}
	return 0
}

// skips reports whether a trimmed line is a comment in this table.
func (t *Table) skips(line string) bool {
	return t.hasComments && IsComment(line) && (line[0] != t.tag || !taggedRow.MatchString(line))
}

// IsComment reports whether a trimmed line starts as a comment does.
func IsComment(line string) bool { return line != "" && (line[0] == '#' || line[0] == '%') }

// read puts the next row in t.row. It returns false at the end of the table.
func (t *Table) read() bool {
	for t.err == nil {
		line, ok := t.Next()
		if !ok {
			break
		}
		text := line
		if !isTrimmed(text) {
			text = strings.TrimSpace(text)
		}
		if IsComment(text) && t.skips(text) {
			t.comments++
			if t.comments == 1 {
				t.firstComment = t.line
			}
			if len(t.Tagged) < sampleLines && hashtag.MatchString(text) {
				t.Tagged = append(t.Tagged, splitAlone(t.line, strings.Clone(text), t.Delimiter))
			}
			if !t.started && len(t.Preamble) < sampleLines {
				t.Preamble = append(t.Preamble, Row{Line: t.line, Fields: []string{strings.Clone(text)}})
			}
			continue
		}
		t.row.Line = t.line
		if t.split(line); t.err == nil && t.row.Width() > 0 {
			t.started = true
			return true
		}
	}
	if t.comments > 0 {
		t.Notef(t.firstComment, "skipped %s (# or %% comes first)", Count(t.comments, "comment line"))
		t.comments = 0
	}
	return false
}

// split parts a line into the fields of t.row. A quoted field may take in further lines.
func (t *Table) split(line string) {
	fields, delimiter := t.row.Fields[:0], t.Delimiter
	t.row.quoted = 0
	// Where one byte ends every field, the search for it is many times as fast.
	oneDelimiter := delimiter != Spaces || strings.IndexByte(line, '\t') < 0
	for t.err == nil {
		line = t.skipPadding(line)
		if line == "" && delimiter == Spaces {
			break
		}
		field := line
		if line != "" && line[0] == '"' {
			t.row.quoted |= 1 << len(fields)
			field, line = t.quoted(line[1:])
			oneDelimiter = delimiter != Spaces
		} else if !oneDelimiter {
			end := t.fieldEnd(line)
			field, line = line[:end], line[end:]
		} else if end := strings.IndexByte(line, delimiter); end >= 0 {
			field, line = line[:end], line[end:]
		} else {
			line = ""
		}
		if !isTrimmed(field) {
			field = strings.TrimSpace(field)
		}
		if fields = append(fields, field); line == "" {
			break
		}
		line = line[1:]
	}
	t.row.Fields = fields
}

func (t *Table) skipPadding(line string) string {
	for line != "" && (line[0] == ' ' || line[0] == '\t' && t.Delimiter != '\t') {
		line = line[1:]
	}
	return line
}

func (t *Table) fieldEnd(line string) int {
	first, second := t.Delimiter, t.Delimiter
	if first == Spaces {
		second = '\t'
	}
	for i := range len(line) {
		if line[i] == first || line[i] == second {
			return i
		}
	}
	return len(line)
}

// quoted reads a field up to its closing quote. rest is empty or starts with a delimiter.
func (t *Table) quoted(line string) (field, rest string) {
	opened := t.line
	var long strings.Builder
	for {
		part, after, closed := strings.Cut(line, `"`)
		if closed && !strings.HasPrefix(after, `"`) {
			end := t.fieldEnd(after)
			if strings.TrimSpace(after[:end]) != "" {
				t.err = t.Errorf(opened, `%s follows a closing quote; put the whole value in quotes, and write a quote within it as ""`, Quote(after[:end]))
			}
			if long.Len() > 0 {
				part = long.String() + part
			}
			return part, after[end:]
		}
		long.WriteString(part)
		if closed {
			long.WriteByte('"')
			line = after[1:]
			continue
		}
		long.WriteByte('\n')
		t.stopLending() // The earlier fields must outlast their block.
		var ok bool
		if line, ok = t.Next(); !ok || long.Len() > MaxLine {
			if t.err == nil {
				t.err = t.Errorf(opened, "a quote is opened and never closed; close it or remove it")
			}
			return "", ""
		}
	}
}

// isTrimmed reports whether s starts and ends with ASCII that is no space, as the usual field does.
func isTrimmed(s string) bool {
	return s != "" && s[0]-'!' < utf8.RuneSelf-'!' && s[len(s)-1]-'!' < utf8.RuneSelf-'!'
}
