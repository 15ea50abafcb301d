package results

import "math"

// ImpreciseNodes may stand for a metric in a table or a published value. It is
// not a number but the list of the nodes that are in several communities.
const ImpreciseNodes = "imprecise-nodes"

// The costs of a run, which may stand for a metric. They are measurements, so no
// rerun gives them again.
const (
	Seconds    = "seconds"
	PeakMemory = "peak-memory" // in MB, of a million bytes
)

// Summary is a way to sum up the repetitions of a cell.
type Summary string

// The summaries.
const (
	Mean     Summary = "mean"     // mean ± sample standard deviation
	Median   Summary = "median"   // median with quartiles
	Interval Summary = "interval" // mean with its 95% confidence interval
)

// Rounding is a rule for printing a number to a fixed count of digits.
type Rounding string

// The rounding rules.
const (
	Round    Rounding = "round"
	Truncate Rounding = "truncate"
	// UnknownRounding is for a paper that may have done either.
	UnknownRounding Rounding = "unknown"
)

// Apply returns x as it is printed with so many digits after the point. Every
// rule but [Truncate] rounds.
func (r Rounding) Apply(x float64, digits int) float64 {
	scale := math.Pow10(digits)
	// The slack keeps 0.29, whose float is a hair less, from losing its last digit.
	units := float64(x*scale) + math.Copysign(1e-9, x)
	if r == Truncate {
		return math.Trunc(units) / scale
	}
	return math.Round(units) / scale
}

// Selection picks entries by label, each with its whole sweep, in the given
// order. An empty list picks all.
type Selection struct {
	Datasets   []string `toml:"datasets" json:"datasets,omitempty"`
	Algorithms []string `toml:"algorithms" json:"algorithms,omitempty"`
}

// Table is a [[table]] of a spec. In a manifest, its names are checked, Name is
// safe as a file name, and Summary, Digits and Rounding are filled in.
type Table struct {
	Name    string   `toml:"name" json:"name"`
	Caption string   `toml:"caption" json:"caption,omitempty"`
	Metrics []string `toml:"metrics" json:"metrics"`
	Selection
	// Rows is "algorithms", "datasets" or "dataset-metric". If it is empty the report chooses.
	Rows     string   `toml:"rows" json:"rows,omitempty"`
	Summary  Summary  `toml:"summary" json:"summary"`
	Digits   int      `toml:"digits" json:"digits"`
	Rounding Rounding `toml:"rounding" json:"rounding"`
	// Published names a table of the paper, whose values are shown beside ours.
	Published string `toml:"published" json:"published,omitempty"`
	// Versus is the label of an entry without a sweep. The table then shows by
	// how much each other entry differs from it.
	Versus string `toml:"versus" json:"versus,omitempty"`
	// Compact leaves one measured value in each cell. Spreads, intervals and
	// published values are then only in the table's CSV file.
	Compact bool `toml:"compact" json:"compact,omitempty"`
	// Width is the room that the table has in LaTeX: "column", "page" or
	// "two-columns". If it is empty, that is a page with one column.
	Width string `toml:"width" json:"width,omitempty"`
	// Headings, if there are any, head the columns of Metrics in place of their titles.
	Headings []string `toml:"headings" json:"headings,omitempty"`
	// InPercent names those of Metrics that are printed in percent.
	InPercent []string `toml:"-" json:"in_percent,omitempty"`
	// Second underlines the second best value, and Rank adds each algorithm's mean rank.
	Second bool `toml:"second" json:"second,omitempty"`
	Rank   bool `toml:"rank" json:"rank,omitempty"`
	// NotesInReport leaves only the legend of its marks under the table's own files.
	NotesInReport bool `toml:"-" json:"notes_in_report,omitempty"`
	// CaptionLaTeX, if it is set, is the caption in LaTeX, as it is written.
	CaptionLaTeX string `toml:"caption_latex" json:"caption_latex,omitempty"`
}

// Statistics is the [statistics] of a spec. In a manifest every field is filled in.
type Statistics struct {
	// Summary is the default of the tables and figures.
	Summary Summary `toml:"summary" json:"summary"`
	// Metrics are tested: each algorithm against the baselines, and all of
	// them by their ranks over the datasets.
	Metrics []string `toml:"metrics" json:"metrics"`
	Selection
}
