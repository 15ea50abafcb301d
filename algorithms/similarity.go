package algorithms

import (
	"cmp"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
)

// withAttributeNotes adds to a result any warning about how its measure read the attributes of g.
func withAttributeNotes(result *graph.Result, g *graph.Graph, m similarity.Measure) *graph.Result {
	if !similarity.Choose(g, m).Geometric() {
		return withAnyNote(result, cmp.Or(similarity.PresenceNote(g), similarity.SameValuesNote(g)))
	}
	result = withAnyNote(result, similarity.SignNote(g, m))
	return withAnyNote(result, cmp.Or(similarity.SameValuesNote(g), similarity.CloseVectorsNote(g, true)))
}

// withAnyNote adds a note, unless it is empty.
func withAnyNote(result *graph.Result, note string) *graph.Result {
	if note == "" {
		return result
	}
	return result.WithNote(note)
}
