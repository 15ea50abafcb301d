package bench

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"

	"golang.org/x/perf/benchunit"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/commbench/commbench/internal/atomicfile"
	"github.com/commbench/commbench/internal/document"
)

const (
	chartWidth, chartHeight = vg.Length(440), vg.Length(125)
	// chartsInFigure fit on a page of LaTeX.
	chartsInFigure = 4
	mostTicks      = 9
)

var (
	lineColour = color.RGBA{R: 0x00, G: 0x72, B: 0xb2, A: 0xff}
	stepColour = color.RGBA{R: 0xd5, G: 0x5e, B: 0x00, A: 0xff}
)

// addCharts writes history.svg with a chart for each series, and adds the same
// charts to a page, as figures that it also writes.
func (t *timeline) addCharts(page *document.Document, out string, steps []step) error {
	var charts []*plot.Plot
	for _, s := range t.series {
		chart, err := t.chart(s, steps)
		if err != nil {
			return fmt.Errorf("the chart of %s: %w", s.benchmark, err)
		}
		charts = append(charts, chart)
	}
	for i, group := range slices.Collect(slices.Chunk(charts, chartsInFigure)) {
		figure := document.Figure{Path: fmt.Sprintf("figures/history-%d", i+1), Points: float64(chartWidth),
			Caption: "Each benchmark by commit.", Explanation: "A ring marks a step, and a bar is the interval of a measurement."}
		var svg bytes.Buffer
		if err := render(&svg, group, newSVG); err != nil {
			return err
		}
		figure.SVG = svg.Bytes()
		path := filepath.Join(out, figure.Path)
		err := atomicfile.Stream(path+".pdf", 0o644, func(w io.Writer) error { return render(w, group, newPDF) })
		if err := errors.Join(err, atomicfile.Write(path+".svg", figure.SVG)); err != nil {
			return err
		}
		page.Add(figure)
	}
	return atomicfile.Stream(filepath.Join(out, "history.svg"), 0o644, func(w io.Writer) error { return render(w, charts, newSVG) })
}

func newSVG(width, height vg.Length) vg.CanvasWriterTo { return vgsvg.New(width, height) }
func newPDF(width, height vg.Length) vg.CanvasWriterTo { return vgpdf.New(width, height) }

// render writes charts one above the other.
func render(w io.Writer, charts []*plot.Plot, newCanvas func(width, height vg.Length) vg.CanvasWriterTo) error {
	canvas := newCanvas(chartWidth, chartHeight*vg.Length(len(charts)))
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	var rows [][]*plot.Plot
	for _, chart := range charts {
		rows = append(rows, []*plot.Plot{chart})
	}
	tiles := draw.Tiles{Rows: len(charts), Cols: 1, PadY: 10, PadTop: 4, PadBottom: 4, PadLeft: 4, PadRight: 10}
	for i, row := range plot.Align(rows, tiles, whole) {
		charts[i].Draw(row[0])
	}
	_, err := canvas.WriteTo(w)
	return err
}

// chart plots a series over the commits of the whole history, evenly spaced.
func (t *timeline) chart(s *series, steps []step) (*plot.Plot, error) {
	var data struct {
		plotter.XYs
		plotter.YErrors
	}
	var marked plotter.XYs
	for _, p := range s.points {
		centre, low, high := s.level(p)
		xy := plotter.XY{X: float64(t.position[p.hash]), Y: centre}
		data.XYs, data.YErrors = append(data.XYs, xy), append(data.YErrors, struct{ Low, High float64 }{centre - low, high - centre})
		if slices.ContainsFunc(steps, func(found step) bool { return found.to == p }) {
			marked = append(marked, xy)
		}
	}
	line, dots, errLine := plotter.NewLinePoints(data.XYs)
	bars, errBars := plotter.NewYErrorBars(data)
	rings, errRings := plotter.NewScatter(marked)
	if err := errors.Join(errLine, errBars, errRings); err != nil {
		return nil, err
	}
	line.Color, bars.Color, bars.CapWidth = lineColour, lineColour, 0
	dots.GlyphStyle = draw.GlyphStyle{Color: lineColour, Radius: 1.5, Shape: draw.CircleGlyph{}}
	rings.GlyphStyle = draw.GlyphStyle{Color: stepColour, Radius: 4, Shape: draw.RingGlyph{}}

	chart := plot.New()
	chart.Add(line, bars, dots, rings)
	chart.Title.Text, chart.Y.Label.Text = s.benchmark, "time / that of "+commit{hash: s.basis}.short()
	if s.unit == unitInstructions {
		chart.Title.Text, chart.Y.Label.Text = s.benchmark+", "+s.basis, s.unit
		chart.Y.Tick.Marker = plot.TickerFunc(scaledTicks)
	}
	chart.Title.TextStyle.Font.Size, chart.Y.Label.TextStyle.Font.Size = 9, 8
	chart.X.Tick.Label.Font.Size, chart.Y.Tick.Label.Font.Size = 8, 8
	// Without a margin, a change of a thousandth would fill the chart.
	chart.Y.Min, chart.Y.Max = 0.97*chart.Y.Min, 1.03*chart.Y.Max
	chart.X.Min, chart.X.Max = -0.5, float64(len(t.commits))-0.5
	ticks := make(plot.ConstantTicks, len(t.commits))
	for i, c := range t.commits {
		if ticks[i].Value = float64(i); i%((len(ticks)+mostTicks-1)/mostTicks) == 0 {
			ticks[i].Label = c.short()
		}
	}
	chart.X.Tick.Marker = ticks
	return chart, nil
}

// level returns the value of a point with its interval, or with none if it has too few samples.
func (s *series) level(p *point) (centre, low, high float64) {
	if p.values == nil {
		return 1, 1, 1
	}
	e := s.step(&point{}, p).interval() // the change from a value of 1
	if math.IsInf(e.High, 0) {
		e.Low, e.High = e.Centre, e.Centre
	}
	return 1 + e.Centre, 1 + e.Low, 1 + e.High
}

// scaledTicks labels an axis with prefixes, as in 4.1M.
func scaledTicks(low, high float64) []plot.Tick {
	ticks := plot.DefaultTicks{}.Ticks(low, high)
	for i, tick := range ticks {
		if !tick.IsMinor() {
			ticks[i].Label = benchunit.Scale(tick.Value, benchunit.Decimal)
		}
	}
	return ticks
}
