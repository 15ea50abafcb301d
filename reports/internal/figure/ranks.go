package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// criticalDifference draws the diagram of Demšar (2006): the algorithms along an
// axis of mean rank, with a bar under each group that the test cannot tell apart.
func (d *drawer) criticalDifference() {
	r := d.summary.Rank(d.datasets, d.algorithms, d.metric, d.spec.Summary)
	d.noteList("Not ranked, for having no value", each(r.OmittedAlgorithms, d.summary.AlgorithmName))
	d.noteList("Left out because an algorithm has no value there", each(r.OmittedDatasets, d.summary.DatasetName))
	if r.Reason != "" {
		d.abandon("%s", r.Reason)
		return
	}
	type entry struct {
		name string
		rank float64
	}
	entries := make([]entry, len(r.Algorithms))
	for j, a := range r.Algorithms {
		entries[j] = entry{d.summary.AlgorithmName(a), r.MeanRanks[j]}
	}
	slices.SortStableFunc(entries, func(p, q entry) int { return cmp.Compare(p.rank, q.rank) })
	ranks, names := each(entries, func(p entry) float64 { return p.rank }), each(entries, func(p entry) string { return p.name })
	k, significant := len(entries), r.Significant()
	groups := [][2]int{{0, k - 1}}
	if significant {
		groups = cliques(ranks, r.CriticalDifference)
	}

	const arm, groupPitch = 28, 5
	nameWidth := min(widest(names, textSize), 115, d.inner()*0.35)
	labels, pitch := d.fitAll(names, textSize, nameWidth, 2)
	pitch = max(pitch+2, 14)
	left := max(margin+nameWidth+3+arm, 80)
	right, centre, half := d.width-left, d.width/2, ceilDiv(k, 2)
	if d.narrow() {
		// All names stand on the left, which leaves a longer axis.
		right = d.width - 10
		centre, half = (left+right)/2, k
	}
	// With few datasets the critical difference may be longer than the axis.
	unit := (right - left) / vg.Length(max(float64(k-1), r.CriticalDifference))
	x := func(rank float64) vg.Length { return centre + unit*vg.Length(rank-float64(k+1)/2) }

	_, p, criticalDifference := r.Figures()
	ruler := d.take(24)
	from, y := min(x(1), centre-unit*vg.Length(r.CriticalDifference)/2), ruler.Max.Y-14
	to := from + unit*vg.Length(r.CriticalDifference)
	d.path(thin, slices.Concat(polyline(xy(from, y), xy(to, y)), polyline(xy(from, y-2), xy(from, y+2)), polyline(xy(to, y-2), xy(to, y+2))))
	d.write("critical difference "+criticalDifference, textSize, xy((from+to)/2, y+8), text.XCenter, black)

	top := d.take(15).Min.Y
	d.line(thin, xy(x(1), top), xy(x(float64(k)), top))
	for rank := 1; rank <= k; rank++ {
		at := x(float64(rank))
		d.line(thin, xy(at, top), xy(at, top+3))
		if (rank-1)%(1+int(13/unit)) == 0 {
			d.write(strconv.Itoa(rank), textSize, xy(at, top+9), text.XCenter, black)
		}
	}
	d.write("mean rank", textSize, xy(x(1)-10, top+9), text.XRight, black)

	d.take(groupPitch*vg.Length(len(groups)) + 8)
	if d.rowsThatFit(1, 1, pitch*vg.Length(half), 0) == 0 {
		return
	}
	body := d.take(pitch * vg.Length(half))
	for j, rank := range ranks {
		row, end, side, inner, outer := j, x(1)-arm, vg.Length(-1), text.XLeft, text.XRight
		if j >= half {
			row, end, side, inner, outer = k-1-j, x(float64(k))+arm, 1, text.XRight, text.XLeft
		}
		y := body.Max.Y - (vg.Length(row)+0.5)*pitch
		d.line(thin, xy(x(rank), top), xy(x(rank), y), xy(end, y))
		d.write(fmt.Sprintf("%.2f", rank), textSize-1, xy(end-2*side, y+4.5), inner, black)
		d.block(labels[j], textSize, xy(end+3*side, y), outer)
	}
	for g, group := range groups {
		y := top - groupPitch*vg.Length(g+1) - 1
		d.line(pen{stroke: blue, width: 2.6}, xy(x(ranks[group[0]])-2.5, y), xy(x(ranks[group[1]])+2.5, y))
	}

	first := []string{"best", "highest", "best"}[d.metric.Sign()+1]
	p = strings.Replace("p = "+p, "= <", "< ", 1)
	d.explain("Ranks are over %d datasets, and rank 1 is the %s value.", r.Blocks, first)
	if significant {
		d.explain("Friedman's test gives %s; a thick bar joins algorithms that Nemenyi's test does not tell apart at the 5%% level.", p)
	} else {
		d.explain("Friedman's test finds no difference at the 5%% level (%s), so one thick bar joins all algorithms.", p)
	}
}

// cliques returns the first and last index of each maximal run of two or more
// ascending ranks that lie less than a distance apart.
func cliques(ranks []float64, distance float64) [][2]int {
	var groups [][2]int
	reached := 0
	for first, rank := range ranks {
		last := first
		for last+1 < len(ranks) && ranks[last+1]-rank < distance {
			last++
		}
		if last > max(first, reached) {
			groups = append(groups, [2]int{first, last})
			reached = last
		}
	}
	return groups
}
