package results

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/commbench/commbench/internal/stats"
)

// meansFolder has one cell, with a metric for each list of our runs.
func meansFolder(rounding Rounding, ours [][]float64, published ...PublishedValue) *Folder {
	m := &Manifest{
		Datasets: []Dataset{{}}, Algorithms: []Algorithm{{Random: len(ours[0]) > 1}}, Cells: []Cell{{Runs: len(ours[0])}},
		Published: &Published{Rounding: rounding, Values: published},
	}
	runs := make([]Run, len(ours[0]))
	for i, values := range ours {
		m.Metrics, published[i].Metric = append(m.Metrics, Metric{Name: strconv.Itoa(i)}), strconv.Itoa(i)
		for r, x := range values {
			runs[r].Status, runs[r].Scores = OK, append(runs[r].Scores, x)
		}
	}
	return &Folder{Manifest: m, Runs: [][]Run{runs}}
}

// The p-values are those of SciPy 1.10's ttest_ind_from_stats with equal_var=False,
// or of its t.sf where one side alone gives the variance.
func TestVerdictsOnAMean(t *testing.T) {
	varying := []float64{0.50, 0.52, 0.54, 0.56, 0.58}
	for name, c := range map[string]struct {
		ours             []float64
		value, deviation string
		rounding         Rounding
		want             Verdict
		p                float64
	}{
		"our digits":               {varying, "0.54", "0.01", Round, Matched, 1},
		"near":                     {varying, "0.56", "0.02", Round, Consistent, 0.4008281},
		"far":                      {varying, "0.60", "0.02", Round, Differs, 0.0140459},
		"truncated, so not nearer": {varying, "0.56", "0.02", Truncate, Consistent, 0.2722462},
		"truncated, from below":    {varying, "0.51", "0.02", UnknownRounding, Consistent, 0.2722462},
		"our deviation for theirs": {varying, "0.59", "", Round, Consistent, 0.0876452},
		"we are deterministic":     {[]float64{0.54}, "0.56", "0.02", Round, Consistent, 0.1688381},
		"neither varies":           {[]float64{0.54, 0.54}, "0.55", "", Round, Differs, 0},
		"nor with a printed zero":  {[]float64{0.54}, "0.55", "0.00", Round, Differs, 0},
	} {
		f := meansFolder(c.rounding, [][]float64{c.ours}, PublishedValue{Value: c.value, Deviation: c.deviation, MeanOf: 5})
		if got := f.Audit()[0]; got.Verdict != c.want || math.Abs(got.OfMeans.P-c.p) > 1e-6 || f.AuditRows()[0].MeansVerdict != c.want {
			t.Errorf("%s: got %+v and the row %+v", name, got, f.AuditRows()[0])
		}
	}

	f := meansFolder(Round, [][]float64{{0.5}}, PublishedValue{Value: "0.9", Deviation: "0.1", MeanOf: 5})
	f.Manifest.Algorithms[0].Random = true
	if got := f.Audit()[0]; got.Verdict != Unaudited || f.AuditRows()[0].Runs != 0 {
		t.Errorf("one random run gives %+v", got)
	}
}

// Both sides sample the same normal scores, so each "differs" is a false alarm.
// Of 3,000 trials at 5%, more than 6.2% would be three standard errors too many.
func TestATrueReplicationSeldomDiffers(t *testing.T) {
	const trials, metrics = 3000, 4
	random := rand.New(rand.NewPCG(1, 2))
	sample := func(runs int) (values []float64) {
		for range runs {
			values = append(values, 0.5+0.03*random.NormFloat64())
		}
		return values
	}
	for _, c := range []struct {
		ours, theirs  int
		withDeviation bool
	}{{5, 5, true}, {5, 5, false}, {3, 20, false}, {10, 5, true}, {20, 20, true}} {
		differing := 0
		for range trials {
			var ours [][]float64
			var published []PublishedValue
			for range metrics {
				mean, deviation := stats.MeanDeviation(sample(c.theirs))
				value := PublishedValue{Value: strconv.FormatFloat(mean, 'f', 4, 64), MeanOf: c.theirs}
				if c.withDeviation {
					value.Deviation = strconv.FormatFloat(deviation, 'f', 4, 64)
				}
				ours, published = append(ours, sample(c.ours)), append(published, value)
			}
			if meansFolder(Round, ours, published...).AuditRows()[0].MeansVerdict == Differs {
				differing++
			}
		}
		share := 100 * float64(differing) / trials
		if t.Logf("%+v: %.1f%% of the rows differ", c, share); share > 6.2 || share < 2 {
			t.Error("that is not about 5%")
		}
	}
}
