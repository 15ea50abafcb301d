package nodetable

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// TypeRules are the types that the user has set, for names and for patterns in
// which * stands for any text and ? for one character.
type TypeRules []typeRule

type typeRule struct {
	key     string
	typ     graph.AttributeType
	pattern *regexp.Regexp // nil for a plain name
	// literal counts the characters other than *. The rule with the most wins.
	literal int
}

// NewTypeRules makes the rules from the type for each name or pattern.
func NewTypeRules(types map[string]graph.AttributeType) TypeRules {
	var rules TypeRules
	for _, key := range slices.Sorted(maps.Keys(types)) {
		rule := typeRule{key: key, typ: types[key], literal: len(key) - strings.Count(key, "*")}
		if strings.ContainsAny(key, "*?") {
			quoted := regexp.QuoteMeta(strings.ToValidUTF8(strings.TrimSpace(key), "?"))
			rule.pattern = regexp.MustCompile(`(?is)^` + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(quoted) + `$`)
		}
		rules = append(rules, rule)
	}
	return rules
}

// Resolve returns the type that the rules set for each of the names, or "", and
// the keys that fit no name. A key that is the name of a column is no pattern,
// and wins over any.
func (rules TypeRules) Resolve(names []string) (types []graph.AttributeType, unmatched []string, err error) {
	types = make([]graph.AttributeType, len(names))
	named := make([]bool, len(names))
	var patterns TypeRules
	for _, rule := range rules {
		if j := tabular.FindName(names, rule.key); j >= 0 {
			types[j], named[j] = rule.typ, true
		} else if rule.pattern != nil && slices.ContainsFunc(names, rule.pattern.MatchString) {
			patterns = append(patterns, rule)
		} else {
			unmatched = append(unmatched, rule.key)
		}
	}
	slices.SortStableFunc(patterns, func(a, b typeRule) int { return b.literal - a.literal })
	for j, name := range names {
		var best *typeRule
		for i, rule := range patterns {
			switch {
			case named[j] || !rule.pattern.MatchString(name):
			case best == nil:
				best, types[j] = &patterns[i], rule.typ
			case best.literal == rule.literal && best.typ != rule.typ:
				return nil, nil, fmt.Errorf("types: the column %q fits both %q and %q; give it a type by its name", name, best.key, rule.key)
			}
		}
	}
	return types, unmatched, nil
}

// Options say how to read the columns of a table of nodes. The zero value
// detects everything.
type Options struct {
	// ID names the column of ids. If it is empty, the column is found by its
	// name and its values.
	ID    string
	Types TypeRules
	// Named are the columns that the user refers to, which therefore never
	// become coordinates of a vector.
	Named []string
	// Numbered says that the graph's file may have had no ids, so that the table
	// is free to write the node 1 as 01.
	Numbered bool
	Missing  textio.Missing
	Position tabular.Position
	// allFeatures puts every column of numbers in the vector.
	allFeatures bool
}
