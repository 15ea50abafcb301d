// Package reading connects the readers of files with their callers. It records
// how each file was read, so that a stored folder does not depend on the guesses
// of a later release, and words the options that readers ask for.
package reading

import (
	"context"
	"fmt"
	"maps"
	"strconv"
)

// Choices are the answers to the questions that reading raised, such as which
// row is the header: by file, and then by question. Results folders store them,
// so neither a question nor the form of its answers may change.
type Choices = map[string]map[string]string

// Departure begins the note on a dataset whose guide [Guide.Departs].
const Departure = "read the files as they were read for the folder's first runs, which is not how they would be read afresh"

// Guide directs the reading of one dataset. nil reads afresh and records nothing.
type Guide struct {
	// InSpec words options as the keys of a spec, not as flags.
	InSpec bool
	// Replays takes the Given answers, and doubts nothing. The caller must compare
	// what is read with a checksum.
	Replays bool
	Given   Choices

	// Made are the answers that were taken.
	Made Choices
	// Departs says that reading afresh would have gone another way.
	Departs bool
	others  [][3]string // a file, a question, and an answer that was not taken
}

type guideKey struct{}

// With returns a context in which datasets.Load follows g.
func With(ctx context.Context, g *Guide) context.Context {
	return context.WithValue(ctx, guideKey{}, g)
}

// From returns the guide of a context, or nil.
func From(ctx context.Context) *Guide {
	g, _ := ctx.Value(guideKey{}).(*Guide)
	return g
}

// File is one of the files that a guide directs.
type File struct {
	Guide *Guide
	Path  string
}

// Doubt returns a refusal, or nil in a replay. It is for a file that can be read,
// but perhaps not as it was meant.
func (f File) Doubt(refusal error) error {
	if refusal == nil || f.Guide == nil || !f.Guide.Replays {
		return refusal
	}
	f.Guide.Departs = true
	return nil
}

// Corrects reports whether to apply a rule that earlier releases lacked. A replay
// does so only if the rule was applied before. Ask only where it changes the outcome.
func (f File) Corrects(rule string) bool {
	applies := f.Guide == nil || !f.Guide.Replays || f.Guide.Given[f.Path][rule] == "true"
	if f.Guide != nil {
		f.Guide.Departs = f.Guide.Departs || !applies
		f.Guide.Made = with(f.Guide.Made, f.Path, rule, strconv.FormatBool(applies))
	}
	return applies
}

// Settle answers a question with the guess, unless that failed with a refusal. A
// replay takes the given answer instead, if that is one of the possible ones.
func Settle[T any](f File, question string, guess T, refusal error, possible ...T) (T, error) {
	const mostTried = 6
	g := f.Guide
	if g == nil {
		return guess, refusal
	}
	given, guessed := g.Given[f.Path][question], fmt.Sprint(guess)
	for i, answer := range possible {
		if text := fmt.Sprint(answer); text == given {
			g.Departs = g.Departs || text != guessed || refusal != nil
			guess, refusal = answer, nil
		} else if given == "" && i < mostTried && (text != guessed || refusal != nil) {
			g.others = append(g.others, [3]string{f.Path, question, text})
		}
	}
	if refusal == nil {
		g.Made = with(g.Made, f.Path, question, fmt.Sprint(guess))
	}
	return guess, refusal
}

func with(choices Choices, file, question, answer string) Choices {
	if choices == nil {
		choices = Choices{}
	}
	if choices[file] == nil {
		choices[file] = map[string]string{}
	}
	choices[file][question] = answer
	return choices
}

// Others returns the Given answers once for each other answer to a question
// that they left open, with that answer added.
func (g *Guide) Others() (all []Choices) {
	for _, other := range g.others {
		choices := Choices{}
		for file, answers := range g.Given {
			choices[file] = maps.Clone(answers)
		}
		all = append(all, with(choices, other[0], other[1], other[2]))
	}
	return all
}
