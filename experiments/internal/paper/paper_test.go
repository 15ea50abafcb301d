package paper

import (
	"strings"
	"testing"

	"github.com/commbench/commbench/results"
)

var columns = []string{"dataset", "algorithm", "metric", "published"}

func TestNumbers(t *testing.T) {
	nmi, count, entropy := results.Metric{Name: "nmi"}, results.Metric{Name: "communities", Count: true}, results.Metric{Name: "entropy"}
	for _, c := range []struct {
		written string
		metric  results.Metric
		scale   Scale
		want    string
	}{
		{"0.420", nmi, "", "0.420|"},
		{"3.81E-01", nmi, "", "0.381|"},
		{"13.89±4.46", nmi, Percent, "0.1389|0.0446"},
		{"13.80 +- 4.4", nmi, Percent, "0.1380|0.044"},
		{"13.89 (4.46)", nmi, Percent, "0.1389|0.0446"},
		{"13,89 ± 4,46", nmi, Percent, "0.1389|0.0446"},
		{"13.89%", nmi, "", "0.1389|"},
		{"13.89 ± 4.46 %", nmi, Percent, "0.1389|0.0446"},
		{"−1.5", results.Metric{Name: "ari"}, Percent, "-0.015|"},
		{"7", count, Percent, "7|"},
		{"1.7", entropy, Percent, "1.7|"},
		{"50.00", nmi, Plain, "50.00|"},
		{"50.00", nmi, "", `set scale = "percent"`},
		{"0.5 ± 4", nmi, "", `set scale = "percent"`},
		{"150", nmi, Percent, "0% to 100%"},
		{"7%", count, "", "no share"},
		{"0.5 ± -0.1", nmi, "", "negative deviation"},
		{"0.5 ±", nmi, "", "not a number"},
		{"1.2.3", nmi, "", "not a number"},
		{"OOM", nmi, "", "not a number"},
		{"74.2(6)", nmi, Percent, "several ways"},
		{"74 (6)", nmi, Percent, "0.74|0.06"},
		{"0.51 ± 4%", nmi, "", "two ways"},
		{"0.51 ± 0.4%", nmi, Percent, "0.0051|0.004"},
		{"0.51% ± 0.4%", nmi, "", "0.0051|0.004"},
		{"0.51%", nmi, "", "0.0051|"},
		{"10.5 ± 4%", nmi, "", "0.105|0.04"},
	} {
		f, err := Read([]byte("dataset;algorithm;metric;published\nd;a;m;"+c.written), "p.csv", columns, false)
		if err != nil {
			t.Fatal(err)
		}
		value, deviation, err := f.Number(f.Rows[0], c.metric, c.scale)
		if got := value + "|" + deviation; err == nil && got != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s of %s: got %s, %v; want %s", c.written, c.metric.Name, got, err, c.want)
		}
	}
}

func TestHeaders(t *testing.T) {
	const rows = "Dataset,Year,Algorithm,Metric,Published\ncora,2020,DGI,NMI,56.2\n"
	for text, want := range map[string]string{
		rows:                              "",
		"Table 2: results, in %\n" + rows: "",
		"Table 2,,,,\n,,,,\n" + rows:      "",
		"Dataset\n" + rows:                "",
		strings.Replace(rows, "Year", "Param", 1):     `must be called "params"`,
		strings.Replace(rows, "Year", "Published", 1): "twice",
		strings.Replace(rows, "Metric", "Score", 1):   `p.csv:1: the header lacks the column "metric"`,
		"dataset,algorithm,metric,published\n":        "has no values",
	} {
		f, err := Read([]byte(text), "p.csv", columns, false)
		switch {
		case err != nil && (want == "" || !strings.Contains(err.Error(), want)):
			t.Errorf("%q: %v", text, err)
		case err == nil && (want != "" || len(f.Rows) != 1 || f.Rows[0].Fields["metric"] != "nmi" || f.Rows[0].Fields["published"] != "56.2"):
			t.Errorf("%q gives %+v", text, f.Rows)
		}
	}
}
