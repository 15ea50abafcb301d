package results

import "slices"

// Published holds the values that a paper printed.
type Published struct {
	Source   string           `json:"source"` // how the report names the paper
	Rounding Rounding         `json:"rounding"`
	Values   []PublishedValue `json:"values"`
}

// PublishedValue is a printed value and the cell to compare it with. A value
// that several entries answer for appears once for each.
type PublishedValue struct {
	Table  string `json:"table"`
	Cell   int    `json:"cell"` // index into Manifest.Cells
	Metric string `json:"metric"`
	// Value has the printed digits. One that was printed in percent is a share here.
	Value string `json:"value"`
	Note  string `json:"note,omitempty"`
	// MeanOf is the number of runs of which the value is the mean, or 0 if it is
	// from a single run. Deviation is theirs, if the paper gives it.
	MeanOf    int    `json:"mean_of,omitempty"`
	Deviation string `json:"deviation,omitempty"`
}

// Quoted is an algorithm whose values tables show as another paper printed them.
type Quoted struct {
	Algorithm string        `json:"algorithm"`
	Source    string        `json:"source"`
	Values    []QuotedValue `json:"values"`
}

// QuotedValue is a printed value, in the form of a [PublishedValue].
type QuotedValue struct {
	Dataset   int    `json:"dataset"` // index into Manifest.Datasets
	Metric    string `json:"metric"`
	Value     string `json:"value"`
	Deviation string `json:"deviation,omitempty"`
}

// Find returns the value of a metric on a dataset, or nil.
func (q *Quoted) Find(dataset int, metric string) *QuotedValue {
	if i := slices.IndexFunc(q.Values, func(v QuotedValue) bool { return v.Dataset == dataset && v.Metric == metric }); i >= 0 {
		return &q.Values[i]
	}
	return nil
}
