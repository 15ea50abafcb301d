// Package external runs another program as a community-detection algorithm.
//
// The program starts without a shell. Placeholders in its arguments give it the
// graph, the seed and its parameters, and it prints node,community rows, or
// writes them to a file.
package external

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/suggest"
)

// The placeholders, besides one for each parameter.
const (
	edges      = "edges"
	attributes = "attributes"
	features   = "features"
	graphML    = "graphml"
	seed       = "seed"
	output     = "output"
	dataset    = "dataset"
	repetition = "repetition"
)

// yielding are the placeholders that came after the first release, and so give
// way to what a command may already mean by them: a parameter of that name, or a
// variable of a script.
var yielding = []string{features, output, dataset, repetition}

var (
	placeholder = regexp.MustCompile(`\{[\w-]+\}`)
	// lonePlaceholder is an argument that can only be meant as one. Braces
	// elsewhere may be a script's own.
	lonePlaceholder = regexp.MustCompile(`^(?:-*[\w-]+=)?\{([\w-]+)\}$`)
	// beforeVariable matches the text before the braces of a variable of the shell,
	// Perl or Ruby, or of one in a formatted string of Python.
	beforeVariable = regexp.MustCompile(`(?:\$\w*(?:->)?|#|(?:^|[\s(\[,=+:])(?i:r?f|fr)\\?(?:'(?:'')?[^']*|"(?:"")?[^"]*))$`)
)

// Check refuses a misspelt placeholder, and a parameter that never reaches the program.
func Check(args, params []string) error {
	if len(args) == 0 || args[0] == "" {
		return errors.New(`command needs a program, as in ["python3", "mine.py", "{edges}"]`)
	}
	known := []string{edges, attributes, graphML, seed}
	for _, name := range params {
		if slices.Contains(known, name) {
			return fmt.Errorf("{%s} is filled in by commbench; give the parameter another name", name)
		}
	}
	known = slices.Concat(known, yielding, params)
	for _, arg := range args {
		if m := lonePlaceholder.FindStringSubmatch(arg); m != nil && !slices.Contains(known, m[1]) {
			return suggest.Unknown("placeholder", m[1], known)
		}
	}
	for _, name := range params {
		if !uses(args, name) {
			return fmt.Errorf("the parameter %[1]s never reaches the program; put {%[1]s} in command", name)
		}
	}
	return nil
}

// ReadsAttributes reports whether a command is given the node attributes.
func ReadsAttributes(args, params []string) bool {
	return uses(args, attributes) || uses(args, graphML) || (uses(args, features) && !slices.Contains(params, features))
}

// CheckGraph refuses a command, with its parameters filled in, that asks for a
// file which g cannot give. Inside a longer argument, {features} may be a script's
// own text, and without attributes it stays as it is.
func CheckGraph(args []string, g *graph.Graph) error {
	asks := slices.ContainsFunc(args, func(arg string) bool {
		m := lonePlaceholder.FindStringSubmatch(arg)
		return m != nil && m[1] == features
	})
	if asks && len(g.Attributes()) == 0 {
		return errors.New("{features} needs an attribute in use other than the truth, and there is none: " +
			"give the dataset attributes or features, or list the other datasets in the algorithm's datasets key")
	}
	return nil
}

func hasVector(g *graph.Graph) bool {
	return slices.ContainsFunc(g.Attributes(), func(a *graph.Attribute) bool { return a.Type() == graph.Vector })
}

func uses(args []string, name string) bool {
	return slices.ContainsFunc(args, func(arg string) bool { return strings.Contains(arg, "{"+name+"}") })
}

// takes reports whether a command has a yielding placeholder that does not give way.
func takes(args []string, params map[string]string, name string) bool {
	_, isParam := params[name]
	return !isParam && uses(args, name) && !slices.Equal(args, fill(args, nil, map[string]string{name: ""}))
}

// TakesRepetition reports whether a command is told the number of its run.
func TakesRepetition(args []string, params map[string]string) bool {
	return takes(args, params, repetition)
}

// Fill replaces the placeholders that are known before a run: those of the
// parameters and of the dataset's label.
func Fill(args []string, params map[string]string, label string) []string {
	return fill(args, params, map[string]string{dataset: label})
}

// fill replaces the placeholders that have a value. Those of giveWay are left
// where they are a script's variable. It takes one pass, so that no value is
// read as a placeholder.
func fill(args []string, values, giveWay map[string]string) []string {
	filled := make([]string, len(args))
	for i, arg := range args {
		done := 0
		for _, match := range placeholder.FindAllStringIndex(arg, -1) {
			name := arg[match[0]+1 : match[1]-1]
			value, ok := values[name]
			if !ok {
				value, ok = giveWay[name]
				ok = ok && !beforeVariable.MatchString(arg[:match[0]]) && !defines(arg, name)
			}
			if ok {
				filled[i] += arg[done:match[0]] + value
				done = match[1]
			}
		}
		filled[i] += arg[done:]
	}
	return filled
}

// defines reports whether a script gives a name a value of its own, by an
// assignment, a keyword argument or a loop. output={output} does not.
func defines(script, name string) bool {
	if strings.Count(script, name) == strings.Count(script, "{"+name+"}") {
		return false
	}
	statement := regexp.MustCompile(`(?:^|[\s(,;"'])` + name + `(?:\s*,[\w\s,]*)?\s*(?:=|<-|\bin\b)[^;:\n]*`)
	return slices.ContainsFunc(statement.FindAllString(script, -1), func(s string) bool { return !strings.Contains(s, "{"+name+"}") })
}
