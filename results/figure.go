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
	Heatmap            FigureKind = "heatmap"             // over the swept parameters X and Y
)

// Figure is a [[figure]] of a spec. In a manifest, its names are checked, Name
// is safe as a file name, and Summary is filled in.
type Figure struct {
	Name    string     `toml:"name" json:"name"`
	Kind    FigureKind `toml:"kind" json:"kind"`
	Caption string     `toml:"caption" json:"caption,omitempty"`
	Metric  string     `toml:"metric" json:"metric,omitempty"`
	Selection
	// X and Y are parameters that a dataset or an algorithm sweeps.
	X       string  `toml:"x" json:"x,omitempty"`
	Y       string  `toml:"y" json:"y,omitempty"`
	Summary Summary `toml:"summary" json:"summary"`
	// CaptionLaTeX takes the place of Caption in LaTeX, and is not escaped.
	CaptionLaTeX string `toml:"caption_latex" json:"caption_latex,omitempty"`
	// Width is as in a [Table]. If it is empty, the figure is 16 cm wide, or takes
	// what it needs of a report that has two columns.
	Width string `toml:"width" json:"width,omitempty"`
	// Log names the logarithmic axes: "x", "y" or "xy". If it is empty, only the
	// settings of X can be on such an axis, where they grow by factors.
	Log string `toml:"log" json:"log,omitempty"`
}
