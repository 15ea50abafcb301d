package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/commbench/commbench/algorithms"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/metrics"
	"github.com/commbench/commbench/results"
)

// noteCorrections names the corrections that came after a folder's runs, so that
// a newly rendered report is not taken for this program's results.
func noteCorrections(w io.Writer, m *results.Manifest) {
	var inOrder []catalog.Correction
	names := map[catalog.Correction][]string{}
	add := func(name string, later catalog.Corrections) {
		for _, correction := range later {
			if names[correction] == nil {
				inOrder = append(inOrder, correction)
			}
			if !slices.Contains(names[correction], name) {
				names[correction] = append(names[correction], name)
			}
		}
	}
	for _, stored := range m.Algorithms {
		if algorithm, err := algorithms.Lookup(stored.Name); err == nil && stored.Command == nil {
			add(stored.Name, algorithm.Corrections.Since(stored.Revision))
		}
	}
	for _, stored := range m.Metrics {
		if metric, err := metrics.Lookup(stored.Name); err == nil {
			add(stored.Name, metric.Corrections.Since(stored.Revision))
		}
	}
	for _, correction := range inOrder {
		fmt.Fprintf(w, "note: %s: the runs are older than a correction of %s: %s\n", m.Name, strings.Join(names[correction], ", "), correction.Change)
	}
	if len(inOrder) > 0 {
		fmt.Fprintf(w, "note: %s: the report shows the stored values; \"commbench verify\" tells whether they still hold\n", m.Name)
	}
}
