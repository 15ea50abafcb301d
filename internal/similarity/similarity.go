// Package similarity compares nodes by their attributes.
//
// The terms of a node are its labels, numbers and words, and the coordinates at
// which its vectors are not 0, each tied to its column. A missing value has no
// term, so it matches nothing, not even another missing value.
//
// The measures are symmetric and never negative:
//
//   - Matching is the number of terms that two nodes share.
//   - Jaccard is that number over the number of terms that either has.
//   - Cosine is the cosine of the attribute vectors, and 0 for a zero vector. A
//     label is a coordinate of 1, and a text is its tf-idf vector. If there are
//     several columns and all are numeric, each scaled number x is a coordinate.
//     Otherwise x becomes (cos πx/2, sin πx/2), so that it weighs as much as a
//     label, and the two ends of its range have nothing in common.
//   - Euclidean is 1/(1+d), where each column adds from 0 to 1 to d²: the squared
//     difference of scaled numbers, 1 less the cosine for any other type, and 1
//     if either value is missing.
//
// A numeric column is scaled to run from 0 to 1; a constant one is 0. A word
// weighs count·(1 + ln((1+n)/(1+df))), where df of the n nodes use it, and each
// text is then scaled to length 1, as in scikit-learn's TfidfVectorizer.
//
// Under Cosine and Euclidean a vector attribute keeps its values, and is scaled to
// length 1. Its negative values go, as positive ones, to coordinates of their own,
// so that opposite signs have nothing in common and no similarity falls below 0.
//
// Every sum runs over ordered pairs and includes i = j, as modularity does. The
// similarity of a node to itself is that to a node with the same values.
package similarity

import (
	"math"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/matrix"
)

// Measure names a similarity.
type Measure string

// The measures. Auto is Matching if every column is categorical or
// multi-valued, Euclidean if every column is numeric, and Cosine for text, a
// vector or a mixture.
const (
	Auto      Measure = "auto"
	Matching  Measure = "matching"
	Euclidean Measure = "euclidean"
	Cosine    Measure = "cosine"
	Jaccard   Measure = "jaccard"
)

// Geometric reports whether the measure reads the sizes of values. The others
// read only which terms a node has.
func (m Measure) Geometric() bool { return m == Cosine || m == Euclidean }

// Param is the parameter that chooses a Measure.
var Param = catalog.Param{
	Name:    "similarity",
	Summary: "how attributes are compared; auto is matching for labels, euclidean for numbers, and cosine for text, vectors or a mixture",
	Type:    catalog.Choice,
	Default: string(Auto),
	Choices: []string{string(Auto), string(Matching), string(Euclidean), string(Cosine), string(Jaccard)},
}

// DangViennet is the paper of SAC1, SAC2 and attribute modularity.
var DangViennet = catalog.Citation{
	Key:         "dang2012",
	Authors:     []string{"Dang, The Anh", "Viennet, Emmanuel"},
	Title:       "Community Detection based on Structural and Attribute Similarities",
	Proceedings: "International Conference on Digital Society (ICDS)",
	Pages:       "7-12",
	Year:        2012,
}

// Choose returns m, or if that is Auto or empty, the measure that suits the
// columns of g.
func Choose(g *graph.Graph, m Measure) Measure {
	if m != Auto && m != "" {
		return m
	}
	columns := len(g.Attributes())
	switch columns {
	case countType(g, graph.Categorical) + countType(g, graph.MultiValued):
		return Matching
	case countType(g, graph.Numeric):
		return Euclidean
	}
	return Cosine
}

func countType(g *graph.Graph, typ graph.AttributeType) int {
	count := 0
	for _, a := range g.Attributes() {
		if a.Type() == typ {
			count++
		}
	}
	return count
}

// Space holds a point for each node. It is immutable, and so safe for
// concurrent use.
type Space struct {
	measure Measure
	vectors matrix.Sparse
	// features says that the space was made from a graph with a vector attribute.
	features bool
	// Under Euclidean alone: numbers has a row of width scaled numbers for each
	// point, NaN where missing. Every other missing value is a unit vector at
	// right angles to all else, and unknown is the squared length of that part.
	width   int
	numbers []float64
	unknown []float64
}

// Measure returns the measure of the space, which is never Auto.
func (s *Space) Measure() Measure { return s.measure }

// HasFeatures reports whether the space comes from a graph with a vector attribute.
func (s *Space) HasFeatures() bool { return s.features }

// Len returns the number of points.
func (s *Space) Len() int { return s.vectors.Rows() }

// Factors reports whether the similarity is the dot product of the
// [Space.Vectors], as it is for Matching and Cosine. The similarity of a node to
// a whole community is then a dot product with the community's summed vector.
func (s *Space) Factors() bool { return s.measure == Matching || s.measure == Cosine }

// Vectors returns the sparse coordinates of the points, which must not be
// changed. The indices of a row ascend, and its values are positive. Under
// Euclidean they leave out the numeric columns.
func (s *Space) Vectors() *matrix.Sparse { return &s.vectors }

// Numbers returns the scaled numeric columns of point i under Euclidean, with
// NaN for a missing value. It is empty under any other measure.
func (s *Space) Numbers(i int32) []float64 { return s.numbers[int(i)*s.width:][:s.width] }

// At returns the similarity of points i and j, in time linear in their terms.
func (s *Space) At(i, j int32) float64 {
	switch s.measure {
	case Euclidean:
		return 1 / (1 + math.Sqrt(s.squaredDistance(i, j)))
	case Jaccard:
		return jaccard(&s.vectors, i, j)
	default:
		return s.vectors.Dot(i, j)
	}
}

func (s *Space) squaredDistance(i, j int32) float64 {
	var sum float64
	y := s.Numbers(j)
	for c, x := range s.Numbers(i) {
		if d := x - y[c]; math.IsNaN(d) {
			sum++
		} else {
			sum += float64(d * d)
		}
	}
	return sum + float64((squaredDistance(&s.vectors, i, j)+(s.unknown[i]+s.unknown[j]))/2)
}
