package results

// FigureKind is a kind of figure.
type FigureKind string

// The kinds of figure.
const (
	Bars               FigureKind = "bars"                // grouped by dataset, with error bars
	Lines              FigureKind = "lines"               // over the swept parameter X
	Spread             FigureKind = "spread"              // over the seeds, with the published value
	CriticalDifference FigureKind = "critical-difference" // mean ranks over the datasets
	NetworkDrawing     FigureKind = "network"             // the first repetition, coloured by community
)

// Figure is a [[figure]] of a spec. In a manifest, its names are checked, Name
// is safe as a file name, and Summary is filled in.
type Figure struct {
	Name    string     `toml:"name" json:"name"`
	Kind    FigureKind `toml:"kind" json:"kind"`
	Caption string     `toml:"caption" json:"caption,omitempty"`
	Metric  string     `toml:"metric" json:"metric,omitempty"`
	Selection
	// X is a parameter that a dataset or an algorithm sweeps.
	X       string  `toml:"x" json:"x,omitempty"`
	Summary Summary `toml:"summary" json:"summary"`
}
