// Package truth gives what follows from a dataset's true communities: the value
// of a parameter that stands for their number, and how far the edges agree with them.
package truth

import (
	"errors"
	"maps"
	"strconv"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
)

// Word, as the value of the parameter Param, stands for the number of true communities.
const (
	Param = "k"
	Word  = "truth"
)

// Resolve returns the parameters with that number in place of the word. It
// leaves its argument as it is. communities is nil for a dataset without a truth.
func Resolve(params catalog.Values, communities *graph.Result) (catalog.Values, error) {
	if params[Param] != Word {
		return params, nil
	}
	if communities == nil {
		return nil, errors.New(`k = "truth", and there is no truth`)
	}
	resolved := maps.Clone(params)
	resolved[Param] = strconv.Itoa(communities.NumCommunities())
	return resolved, nil
}
