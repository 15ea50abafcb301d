// Package market scans Matrix Market files, which hold graphs or features.
package market

import (
	"slices"
	"strconv"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/textio"
)

// IDComment starts the comments in which the writer keeps ids other than 1 to n.
const IDComment = "%node "

// Scanner reads a Matrix Market file, sparse or dense.
type Scanner struct {
	*textio.Reader
	Dense, Pattern, Symmetric bool

	Header        int // the line of the sizes
	Rows, Columns int
	Entries, Read int
	row, column   int // the next cell of a dense matrix
	Names         []string
}

// IsBanner reports whether a line, which is not empty, is the first of a Matrix Market file.
func IsBanner(line string) bool {
	const word = "matrixmarket"
	rest := strings.TrimLeft(line, "% ")
	return line[0] == '%' && len(rest) >= len(word) && strings.EqualFold(rest[:len(word)], word)
}

// marketEntry takes an entry of a matrix, whose row and column count from 0.
type marketEntry func(line int, row, column int32, value string) error

// Scan reads the file. It calls sized once the sizes are known, and then add for each entry.
func (p *Scanner) Scan(sized func() error, add marketEntry) error {
	var words []string
	banner := false
	for line, ok := p.Next(); ok; line, ok = p.Next() {
		var err error
		switch line = strings.TrimSpace(line); {
		case line == "":
		case !banner:
			banner, err = true, p.banner(line)
		case strings.HasPrefix(line, IDComment+`"`) && strings.HasSuffix(line, `"`):
			p.Names = append(p.Names, textio.Unescape(strings.Trim(line[len(IDComment):], `"`)))
		case line[0] == '%':
		default:
			if words = slices.AppendSeq(words[:0], strings.FieldsSeq(line)); p.Header > 0 {
				err = p.entry(words, add)
			} else if err = p.sizes(words); err == nil {
				err = sized()
			}
		}
		if err != nil {
			return err
		}
	}
	if p.Header == 0 || p.Read < p.Entries {
		return p.Errorf(p.Line(), "the file ends after %d of its %d entries, or before its sizes; it may be cut short", p.Read, p.Entries)
	}
	return nil
}

func (p *Scanner) banner(line string) error {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(line, "% ")))
	if !IsBanner(line) || len(words) != 5 || words[1] != "matrix" || words[2] != "coordinate" && words[2] != "array" {
		return p.Errorf(p.Line(), "the first line must be like \"%%%%MatrixMarket matrix coordinate real symmetric\"; correct it, or name the file's format with {{format}}")
	}
	p.Dense, p.Pattern, p.Symmetric = words[2] == "array", words[3] == "pattern", words[4] == "symmetric"
	if !slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]) ||
		!p.Symmetric && words[4] != "general" || p.Dense && p.Pattern {
		return p.Errorf(p.Line(), "%s is not a kind of matrix that is read; it must be real, integer or pattern, and general or symmetric", textio.Quote(strings.Join(words[2:], " ")))
	}
	return nil
}

func (p *Scanner) sizes(words []string) (err error) {
	p.Header = p.Line()
	if p.Dense && len(words) != 2 || !p.Dense && (len(words) != 3 || !textio.IsDigits(words[2])) {
		return p.Errorf(p.Header, "this line must give the numbers of rows, of columns and, unless the matrix is an array, of entries; correct it")
	}
	if p.Rows, err = tabular.NodeCount(p.Reader, p.Header, words[0]); err != nil {
		return err
	}
	if p.Columns, err = tabular.NodeCount(p.Reader, p.Header, words[1]); err != nil {
		return err
	}
	switch {
	case p.Symmetric && p.Rows != p.Columns:
		return p.Errorf(p.Header, "a symmetric matrix is square; correct the sizes or the first line")
	case !p.Dense:
		p.Entries, _ = strconv.Atoi(words[2]) // too large a number is never reached
	case p.Symmetric:
		p.Entries = p.Rows * (p.Rows + 1) / 2
	default:
		p.Entries = p.Rows * p.Columns
	}
	return nil
}

func (p *Scanner) entry(words []string, add marketEntry) (err error) {
	line, want := p.Line(), 3
	if p.Dense {
		want = 1
	} else if p.Pattern {
		want, words = 3, append(words, "1")
	}
	p.Read++
	if p.Read > p.Entries {
		return p.Errorf(line, "there are more than the %d entries that line %d gives; correct that line", p.Entries, p.Header)
	}
	if len(words) != want {
		return p.Errorf(line, "an entry is a row, a column and a value (no value in a pattern, only the value in an array); correct this line or the first")
	}
	from, to := int32(p.row), int32(p.column)
	if p.Dense { // by columns, and only the lower triangle if symmetric
		p.row++
		if p.row == p.Rows {
			if p.row, p.column = 0, p.column+1; p.Symmetric {
				p.row = p.column
			}
		}
	} else if from, err = tabular.Vertex(p.Reader, line, words[0], p.Rows); err != nil {
		return err
	} else if to, err = tabular.Vertex(p.Reader, line, words[1], p.Columns); err != nil {
		return err
	}
	return add(line, from, to, words[want-1])
}
