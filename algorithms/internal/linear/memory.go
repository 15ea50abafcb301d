package linear

import (
	"github.com/commbench/commbench/algorithms/internal/evidential"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/features"
	"github.com/commbench/commbench/internal/matrix"
)

// bytesPerEntry is the memory of a value and its index in a sparse matrix.
const bytesPerEntry = 12

// Size is what the memory of a run depends on, apart from its options.
type Size struct {
	g *graph.Graph
	// columns and entries bound the columns and the values of X that are in use.
	nodes, columns, entries float64
}

// SizeOf measures g.
func SizeOf(g *graph.Graph) Size {
	columns, entries := features.Size(g)
	return Size{g, float64(g.NumNodes()), float64(min(columns, entries)), float64(entries)}
}

// KMeansBytes estimates the memory of the tables of [KMeans].
func (s Size) KMeansBytes(o Options) float64 {
	return bytesPerEntry*s.entries + 8*(16*s.nodes+s.columns*float64(8+2*matrix.Padded(o.K)))
}

// SpectralBytes estimates the memory of the tables of [Spectral].
func (s Size) SpectralBytes(o Options) float64 {
	return evidential.Bytes(s.g, evidential.Options{Method: evidential.FCM, K: o.K, Spectral: true, Dimensions: o.K})
}

// SmoothingBytes estimates the memory of the tables of [AGC], [GCC] or [S2CAG].
func (s Size) SmoothingBytes(o Options) float64 {
	k := float64(matrix.Padded(o.K))
	entries := 2*s.entries + 2*float64(s.g.NumEdges())
	vectors := min(s.columns, float64(basisLimit(o.K))+2*k) + 4*k
	cells := s.nodes*(40+4*k) + s.columns*vectors
	if o.Depth == AutoDepth {
		columns := s.columns + min(s.columns, maxSpares*panelWidth)
		if s.columns > narrowWidth {
			columns += (projections+maxSpares)*panelWidth + k
		}
		cells += s.nodes * columns
	}
	return bytesPerEntry*entries + 8*cells
}

// AutosmoothBytes estimates the memory of the tables of [Autosmooth].
func (s Size) AutosmoothBytes(Options) float64 {
	half, whole := min(s.columns, halfAxes), min(s.columns, wholeAxes)+extraAxes
	perNode := max(3*whole, float64(len(alphas)+2)*half) + float64(len(alphas)+2)*panelWidth + 4*finalAxes
	entries := 4*s.entries + 2*float64(s.g.NumEdges())
	return bytesPerEntry*entries + 8*(s.nodes*perNode+s.columns*4*whole)
}
