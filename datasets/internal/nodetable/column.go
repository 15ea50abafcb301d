package nodetable

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// MaxCells is the most attribute values: nodes times columns.
const MaxCells = 100_000_000

// Types are the attribute types.
var Types = []graph.AttributeType{graph.Categorical, graph.Numeric, graph.MultiValued, graph.Text, graph.Vector}

// Column is a node attribute as a file has it.
type Column struct {
	Name   string
	Values []string
	// Type is empty unless the file settles it.
	Type graph.AttributeType
	// Origin is the file or dataset that the column is from.
	Origin string
	// Delimiter is that of the table that the column is from, or 0.
	Delimiter byte
	// Lines has the line of each value in that table, or is nil.
	Lines []int
	// Class says that the form of the file makes this column the truth. It is
	// then the default truth, and algorithms do not see it unless asked to.
	Class bool
	// IsTruth says that the user has named this column as the truth.
	IsTruth bool
	// Parts names the columns that were made into this one vector.
	Parts []string
	// Missing are the texts among the Values that stand for none.
	Missing textio.Missing
	// File records the type that is inferred.
	File reading.File

	vector *vectorColumn // in place of Values, for a column from [Features.Column]
}

// Moved returns the column for a graph of n nodes, in which value i belongs to nodes[i].
func (c Column) Moved(nodes []int32, n int) Column {
	if c.vector != nil {
		c.vector = c.vector.moved(nodes)
		return c
	}
	c.Values = moved(c.Values, nodes, n)
	if c.Lines != nil {
		c.Lines = moved(c.Lines, nodes, n)
	}
	return c
}

func moved[T string | int](values []T, nodes []int32, n int) []T {
	byNode := make([]T, n)
	for i, v := range nodes {
		byNode[v] = values[i]
	}
	return byNode
}

// ColumnNames returns the name of each column.
func ColumnNames(columns []Column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
	}
	return names
}

// CheckCells refuses more than [MaxCells] attribute values.
func CheckCells(nodes, columns int) error {
	if nodes*columns > MaxCells {
		return fmt.Errorf("%d nodes with %d attributes each exceed the limit of %d values; leave out the columns that you do not need", nodes, columns, MaxCells)
	}
	return nil
}

// Attribute cleans the column, which has a value for each node of g, and gives
// it its type. If c.Type is empty the type is inferred, and remark may then say
// why it could be the wrong one. separator parts the values of a multi-valued
// cell; if it is empty, "|" does.
func (c Column) Attribute(g *graph.Graph, separator string) (a *graph.Attribute, remark string, err error) {
	if c.vector != nil {
		if a, err = c.vector.attribute(c.Name, g); err != nil {
			return nil, "", fmt.Errorf("%s: %w", c.Origin, err)
		}
		return a, "", nil
	}
	values := c.cleaned()
	if separator == "" {
		separator = "|"
	}
	typ := c.Type
	if typ == "" {
		vectors, err := c.holdsVectors(values, separator)
		if err := c.File.Doubt(err); err != nil {
			return nil, "", err
		}
		if !vectors {
			typ, remark = c.Infer(values, separator)
		} else if typ = graph.Vector; !slices.ContainsFunc(values, isSparseText) {
			remark = "lists numbers, so it is a vector, in which 0 means absent; {{types}} overrides that"
		}
		typ, _ = reading.Settle(c.File, "type of "+c.Name, typ, nil, Types...)
	}
	switch typ {
	case graph.Vector:
		a, err = c.vectorAttribute(g, values)
		return a, remark, err
	case graph.MultiValued:
		for v, value := range values {
			values[v] = strings.ReplaceAll(value, separator, "|")
		}
	case graph.Numeric:
		err = c.plainNumbers(g, values)
	case graph.Categorical:
		if c.Type == "" {
			c.unifyCodes(values)
		}
	}
	if err != nil {
		return nil, "", err
	}
	if a, err = graph.NewAttribute(c.Name, typ, values); err == nil && remark == "" && c.Type == "" && typ == graph.Categorical {
		remark = NearDuplicates(a.Levels())
	}
	return a, cmp.Or(remark, c.RemarkOnNA()), err
}

// RemarkOnNA remarks on an NA that was read as missing among codes of two capitals, such as EU.
func (c Column) RemarkOnNA() string {
	other := func(s string) bool {
		return s != "" && (len(s) != 2 || strings.Trim(s, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != "")
	}
	if c.Missing != "" || slices.ContainsFunc(c.Values, other) || !slices.Contains(c.Values, "NA") {
		return ""
	}
	return `has "NA", read as a missing value; if it is a code like the others, use {{missing=none}}`
}

// cleaned returns the values with "" for those that are missing. If the others
// are all true or false, they are put in lower case.
func (c Column) cleaned() []string {
	values, boolean := slices.Clone(c.Values), true
	for v, value := range values {
		if c.Missing.HasValue(c.File, value) {
			values[v] = ""
		} else if boolean {
			boolean = strings.EqualFold(value, "true") || strings.EqualFold(value, "false")
		}
	}
	for v := 0; boolean && v < len(values); v++ {
		values[v] = strings.ToLower(values[v])
	}
	return values
}

// garbledNumber matches what is surely meant as a number but is not read as one:
// digits in groups or of full width, an infinity, or a spreadsheet's error.
var garbledNumber = regexp.MustCompile(`^(?i:[-+−]?(\d{1,3}([.,'\pZ]\d{3})+([.,]\d+)?|[０-９．，]+|inf|infinity)|−[\d.,]+|#[A-Z/0]+[!?])$`)

// Infer chooses a type by the values alone, so that it is the same in every format.
func (c Column) Infer(values []string, separator string) (typ graph.AttributeType, remark string) {
	var style textio.NumberStyle
	var odd string
	given, words, numbers, levels := 0, 0, []float64(nil), map[string]bool{}
	padded, semicolon, garbled := false, false, true
	for _, value := range values {
		if value == "" {
			continue
		}
		if strings.Contains(value, separator) {
			return graph.MultiValued, ""
		}
		given++
		if x, ok := style.Parse(value, 1); ok {
			numbers = append(numbers, x)
			padded = padded || len(value) > 1 && value[0] == '0' && textio.IsDigits(value)
			continue
		}
		odd, levels[value] = value, true
		garbled = garbled && garbledNumber.MatchString(value)
		words += strings.Count(value, " ") + 1
		semicolon = semicolon || strings.Contains(value, ";")
	}
	fix := func(typ graph.AttributeType) string { return fmt.Sprintf("{{types=%s=%s}}", c.Name, typ) }
	switch {
	case given == 0 || padded && len(numbers) == given:
		return graph.Categorical, ""
	case len(numbers) == given && style.Comma.Line > 0 && (c.Delimiter == ',' || c.Delimiter == 0):
		return graph.Categorical, fmt.Sprintf("is categorical, since %s may be a number or a list; use %s, or {{separator=,}}", style.Comma.Text, fix(graph.Numeric))
	case len(numbers) == given:
		whole, codes := areCodes(numbers)
		if codes && slices.Max(numbers) > 1 {
			return graph.Categorical, "has small whole numbers, read as categories; if they are amounts, use " + fix(graph.Numeric)
		} else if codes {
			return graph.Categorical, ""
		} else if whole {
			return graph.Numeric, "has whole numbers, read as amounts; if they are codes, use " + fix(graph.Categorical)
		}
		return graph.Numeric, ""
	case 2*len(numbers) > given && garbled:
		return graph.Numeric, "" // so that they are refused
	case 2*len(numbers) > given:
		return graph.Categorical, fmt.Sprintf("is categorical, since %s is not a number; if the others are amounts, correct it or leave it empty", textio.Quote(odd))
	case words >= 4*given && 2*len(levels) > given:
		return graph.Text, ""
	case semicolon:
		return graph.Categorical, "is categorical; if ; parts several values, use {{separator=;}}"
	}
	return graph.Categorical, ""
}

// areCodes reports whether the numbers are whole, and whether they look like
// the codes of categories: they are single digits (or -1), or they run from 0 or
// 1 without a gap and each is used twice on average.
func areCodes(numbers []float64) (whole, codes bool) {
	if slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Trunc(x) }) {
		return false, false
	}
	levels := slices.Compact(slices.Sorted(slices.Values(numbers)))
	least, most := levels[0], levels[len(levels)-1]
	gapless := least <= 1 && most-least+1 == float64(len(levels))
	return true, least >= -1 && (most <= 9 || gapless && 2*len(levels) <= len(numbers))
}

// unifyCodes writes the codes 1.0 and 1 alike.
func (c Column) unifyCodes(values []string) {
	if slices.ContainsFunc(values, func(s string) bool {
		return s != "" && (!textio.IsNumber(s) || strings.Contains(s, ",") && c.Delimiter != ';')
	}) {
		return
	}
	for v, value := range values {
		if x, ok := new(textio.NumberStyle).Parse(value, 1); ok && !textio.IsDigits(value) {
			values[v] = textio.FormatNumber(x)
		}
	}
}

// IsMatrix reports whether the column was a matrix or many columns, so that it can only be a vector.
func (c Column) IsMatrix() bool { return c.vector != nil || c.Parts != nil }

// place returns the file, and the line if it is known, of value v.
func (c Column) place(v int) string {
	if c.Lines == nil {
		return c.Origin
	}
	return fmt.Sprintf("%s:%d", c.Origin, c.Lines[v])
}

// plainNumbers rewrites decimal commas, and refuses what is not a number.
func (c Column) plainNumbers(g *graph.Graph, values []string) error {
	style := textio.NumberStyle{Semicolons: c.Delimiter == ';'}
	for v, value := range values {
		if _, ok := style.Parse(value, v+1); !ok && value != "" {
			return fmt.Errorf("%s: column %q is numeric, but node %s has %s; write a plain number, leave it empty, or use {{types=%s=categorical}}",
				c.place(v), c.Name, textio.Quote(g.ID(int32(v))), textio.Quote(value), c.Name)
		}
		values[v] = strings.Replace(value, ",", ".", 1)
	}
	if at, err := style.Doubt(); err != nil {
		return fmt.Errorf("%s: column %q: %w, or use {{types=%s=categorical}}", c.place(at-1), c.Name, err, c.Name)
	}
	return nil
}

// NearDuplicates remarks on two labels that differ only in case, width or a final stop.
func NearDuplicates(labels []string) string {
	seen := make(map[string]string, len(labels))
	for _, level := range labels {
		key := strings.TrimSuffix(strings.ToLower(norm.NFKC.String(level)), ".")
		if other, ok := seen[key]; ok {
			return fmt.Sprintf("has both %s and %s, which count as two values; if they are one, write them alike", textio.Quote(other), textio.Quote(level))
		}
		seen[key] = level
	}
	return ""
}

// ColumnOf returns an attribute of g as a column.
func ColumnOf(a *graph.Attribute, g *graph.Graph) Column {
	values := make([]string, g.NumNodes())
	for v := range values {
		values[v] = a.Value(int32(v))
	}
	return Column{Name: a.Name(), Values: values, Type: a.Type()}
}
