package knn

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
)

const (
	leafSize = 16
	// denseDims is the most sparse dimensions that a tree takes as coordinates.
	denseDims = 32
	// missing stands for NaN. It is more than 1 from any scaled number.
	missing = 2
)

// suitsTree reports whether there are numbers, which an index cannot tell apart,
// in a space where distance bounds the similarity.
func suitsTree(g *graph.Graph, s *similarity.Space) bool {
	numeric := slices.ContainsFunc(g.Attributes(), func(a *graph.Attribute) bool { return a.Type() == graph.Numeric })
	return numeric && s.Len() > 0 &&
		(s.Measure() == similarity.Euclidean || (s.Measure() == similarity.Cosine && s.Vectors().Cols <= denseDims))
}

// tree is a k-d tree over the profiles. Its coordinates only bound the
// similarity, so they may leave columns out.
type tree struct {
	profiles *similarity.Space
	dims     int
	coords   []float64 // a row for each profile
	order    []int32   // the profiles, with those of each cell together
	cells    []cell
	boxes    []float64 // for each cell, the lowest and then the highest coordinates
}

// cell holds order[from:to]. Its left child is the next cell; a leaf has right 0.
type cell struct{ from, to, right int }

// newTree returns an unfinished tree if ctx ends.
func newTree(ctx context.Context, s *similarity.Space) *tree {
	width, x := len(s.Numbers(0)), s.Vectors()
	t := &tree{profiles: s, dims: width, order: make([]int32, s.Len())}
	if x.Cols <= denseDims {
		t.dims += x.Cols
	}
	scale := 1.0
	if s.Measure() == similarity.Euclidean {
		scale = math.Sqrt2 / 2 // two labels are 1 apart
	}
	t.coords = make([]float64, s.Len()*t.dims)
	for q := range int32(s.Len()) {
		t.order[q] = q
		point := t.point(q)
		for c, number := range s.Numbers(q) {
			point[c] = number
			if math.IsNaN(number) {
				point[c] = missing
			}
		}
		if dims, values := x.Row(q); t.dims > width {
			for i, d := range dims {
				point[width+int(d)] = values[i] * scale
			}
		}
	}
	t.split(ctx, 0, s.Len())
	return t
}

func (t *tree) point(q int32) []float64 { return t.coords[int(q)*t.dims:][:t.dims] }

func (t *tree) box(c int) (lo, hi []float64) {
	return t.boxes[2*c*t.dims:][:t.dims], t.boxes[(2*c+1)*t.dims:][:t.dims]
}

// split adds the cell of order[from:to] and its descendants. It cuts the widest
// side in the middle, which keeps equal values together; a cut that leaves
// almost everything on one side gives way to the median.
func (t *tree) split(ctx context.Context, from, to int) {
	c, members := len(t.cells), t.order[from:to]
	t.cells = append(t.cells, cell{from: from, to: to})
	t.boxes = append(append(t.boxes, t.point(members[0])...), t.point(members[0])...)
	lo, hi := t.box(c)
	for _, q := range members {
		for d, x := range t.point(q) {
			lo[d], hi[d] = min(lo[d], x), max(hi[d], x)
		}
	}
	if len(members) <= leafSize || ctx.Err() != nil {
		return
	}
	widest := 0
	for d := range lo {
		if hi[d]-lo[d] > hi[widest]-lo[widest] {
			widest = d
		}
	}
	left, middle := 0, (lo[widest]+hi[widest])/2
	for i, q := range members {
		if t.point(q)[widest] < middle {
			members[i], members[left] = members[left], q
			left++
		}
	}
	if min(left, len(members)-left) <= len(members)/64 {
		slices.SortFunc(members, func(p, q int32) int {
			return cmp.Or(cmp.Compare(t.point(p)[widest], t.point(q)[widest]), int(p-q))
		})
		left = len(members) / 2
	}
	t.split(ctx, from, from+left)
	t.cells[c].right = len(t.cells)
	t.split(ctx, from+left, to)
}

type treeSearcher struct {
	*tree
	query int32
	list  *shortlist
}

func (s *treeSearcher) search(query int32, list *shortlist) {
	s.query, s.list = query, list
	if s.profiles.Measure() == similarity.Cosine && s.profiles.At(query, query) == 0 {
		list.reset(0)
		return
	}
	list.reset(-1)
	s.visit(0)
}

func (s *treeSearcher) visit(c int) {
	here := s.cells[c]
	if here.right == 0 {
		for _, q := range s.order[here.from:here.to] {
			s.list.offer(q, s.profiles.At(s.query, q))
		}
		return
	}
	near, far := c+1, here.right
	nearLimit, farLimit := s.limit(near), s.limit(far)
	if nearLimit < farLimit {
		near, far, nearLimit, farLimit = far, near, farLimit, nearLimit
	}
	if s.list.admits(nearLimit) {
		s.visit(near)
	}
	if s.list.admits(farLimit) {
		s.visit(far)
	}
}

// limit returns the highest similarity to the query that a cell can hold.
func (s *treeSearcher) limit(c int) float64 {
	lo, hi := s.box(c)
	var squared float64
	for d, x := range s.point(s.query) {
		var gap float64
		switch {
		case x == missing || lo[d] == missing:
			gap = 1
		case x < lo[d]:
			gap = lo[d] - x
		case x > hi[d]:
			gap = x - hi[d]
		}
		squared += float64(gap * gap)
	}
	if s.profiles.Measure() == similarity.Cosine {
		return max(0, slack-squared/2)
	}
	return slack / (1 + math.Sqrt(squared))
}

func (s *treeSearcher) reaches(profile int32) bool {
	return roundScore(s.profiles.At(s.query, profile)) >= s.list.cutoff
}
