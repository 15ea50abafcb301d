package figure

import (
	"math"
	"testing"

	"github.com/commbench/commbench/internal/document"
	"github.com/commbench/commbench/internal/summary"
	"github.com/commbench/commbench/results"
)

func TestAFigureTakesTheLeastRoomThatSuitsIt(t *testing.T) {
	for _, c := range []struct {
		columns, datasets int
		width             string
		place             document.Width
		points            float64
	}{
		{0, 2, "", "", 455.24}, // 16 cm
		{0, 2, "page", document.AnyPage, 345},
		{2, 2, "", document.OneColumn, 229.5},
		{2, 2, "two-columns", document.TwoColumns, 469},
		{2, 14, "", document.TwoColumns, 469},
		{2, 14, "column", document.OneColumn, 229.5},
		{2, 28, "", document.TwoColumns, 455.24},
	} {
		f := folder(numbered("d", c.datasets), numbered("a", 12), noisy)
		f.Manifest.Columns = c.columns
		got, err := Draw(summary.Of(f, summary.Latest), results.Figure{Kind: results.Bars, Metric: "q", Width: c.width})
		if err != nil || got.Width != c.place || math.Abs(got.Points-c.points) > 0.01 {
			t.Errorf("%+v: got %q, %v pt, error %v", c, got.Width, got.Points, err)
		}
	}
}
