package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/commbench/commbench/experiments"
)

// Without a terminal, lines come at intervals that grow between these.
const firstInterval, longestInterval = time.Second, time.Minute

// meter shows the runs done and the time left: as a bar on a terminal, and as
// plain lines elsewhere.
type meter struct {
	w    io.Writer
	name string
	last experiments.Progress

	bar          *progressbar.ProgressBar
	start, shown time.Time
	interval     time.Duration
}

func newMeter(w io.Writer, name string) *meter {
	return &meter{w: w, name: name, interval: firstInterval}
}

func (m *meter) show(p experiments.Progress) {
	m.last = p
	switch {
	case m.start.IsZero():
		m.begin(p)
	case m.bar != nil:
		_ = m.bar.Set(p.Done) // a bar that cannot be drawn stops no run
	case time.Since(m.shown) >= m.interval && p.Done < p.Total:
		m.shown = time.Now()
		m.interval = min(m.interval*3/2, longestInterval)
		left := time.Duration(float64(time.Since(m.start)) / float64(p.Done) * float64(p.Total-p.Done))
		fmt.Fprintf(m.w, "%s: %d/%d runs done, about %v left\n", m.name, p.Done, p.Total, left.Round(time.Second))
	}
}

func (m *meter) begin(p experiments.Progress) {
	m.start, m.shown = time.Now(), time.Now()
	if p.Reusable > 0 {
		fmt.Fprintf(m.w, "note: %s: other builds of commbench stored %d of the runs to do; --reuse-builds accepts them\n", m.name, p.Reusable)
	}
	if f, ok := m.w.(*os.File); ok && term.IsTerminal(int(f.Fd())) && p.Total > 0 {
		m.bar = progressbar.NewOptions(p.Total,
			progressbar.OptionSetWriter(m.w), progressbar.OptionSetDescription(m.name), progressbar.OptionShowCount(),
			progressbar.OptionSetWidth(30), progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish())
	} else if p.Total > 0 {
		fmt.Fprintf(m.w, "%s: 0/%d runs done\n", m.name, p.Total)
	}
}

// end removes the bar, and sums up a run that came to its end.
func (m *meter) end(complete bool) {
	if m.bar != nil {
		_ = m.bar.Clear()
	}
	if !complete {
		return
	}
	p, rescored := m.last, ""
	if p.Rescored > 0 {
		rescored = fmt.Sprintf(" (%d of them scored again)", p.Rescored)
	}
	fmt.Fprintf(m.w, "%s: %d/%d runs done in %v, %d reused%s\n",
		m.name, p.Done-p.Rescored, p.Total-p.Rescored, time.Since(m.start).Round(10*time.Millisecond), p.Reused+p.Rescored, rescored)
}
