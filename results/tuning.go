package results

import (
	"maps"

	"github.com/commbench/commbench/catalog"
)

// Tuning is the select of an [[algorithm]]. For each dataset it chooses the point
// of the sweep that has the best mean of the metric By over the runs that On names.
type Tuning struct {
	By string     `toml:"by" json:"by"`
	On TuningRuns `toml:"on" json:"on"`
}

// TuningRuns names the runs that judge the points of a sweep.
type TuningRuns string

// The runs that can judge.
const (
	SameRuns      TuningRuns = "same"           // those that are reported
	OtherSeeds    TuningRuns = "other-seeds"    // as many further ones on that dataset
	OtherDatasets TuningRuns = "other-datasets" // those on the entry's other datasets
)

// ParamsOf returns the parameters that the spec gives the algorithm of a cell on
// its dataset. The result must not be changed.
func (m *Manifest) ParamsOf(cell Cell) catalog.Values {
	a := &m.Algorithms[cell.Algorithm]
	own := a.ParamsFor[m.Datasets[cell.Dataset].Label]
	if len(own) == 0 {
		return a.Params
	}
	params := catalog.Values{}
	maps.Copy(params, a.Params)
	maps.Copy(params, own)
	return params
}
