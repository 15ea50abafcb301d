package similarity

import "slices"

// Comparer gives the values of [Space.At], bit for bit. Under Jaccard it is
// several times quicker while the first point stays the same, since it marks the
// terms of that point once. It is not safe for concurrent use.
type Comparer struct {
	space  *Space
	marks  []uint8 // 1 for each term of the point marked; nil if Space.At is used
	marked int32
}

// Comparer returns a new comparer for the points of the space.
func (s *Space) Comparer() *Comparer {
	c := &Comparer{space: s}
	// Centroids have shares of terms, which cannot be counted.
	hasShares := func(x float64) bool { return x != 1 }
	if s.measure == Jaccard && s.Len() > 0 && !slices.ContainsFunc(s.vectors.Values, hasShares) {
		c.marks = make([]uint8, s.vectors.Cols)
		c.setMarks(1)
	}
	return c
}

func (c *Comparer) setMarks(mark uint8) {
	terms, _ := c.space.vectors.Row(c.marked)
	for _, term := range terms {
		c.marks[term] = mark
	}
}

// At returns the similarity of points i and j.
func (c *Comparer) At(i, j int32) float64 {
	if c.marks == nil {
		return c.space.At(i, j)
	}
	if i != c.marked {
		c.setMarks(0)
		c.marked = i
		c.setMarks(1)
	}
	own, _ := c.space.vectors.Row(i)
	theirs, _ := c.space.vectors.Row(j)
	marks, both := c.marks, 0
	for _, term := range theirs {
		both += int(marks[term])
	}
	if both == 0 {
		return 0
	}
	return float64(both) / float64(len(own)+len(theirs)-both)
}
