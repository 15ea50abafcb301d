package knn

import (
	"cmp"
	"math"
	"slices"

	"github.com/commbench/commbench/internal/matrix"
	"github.com/commbench/commbench/internal/similarity"
)

// index lists the profiles that have each term. It serves the measures that are
// bounded by a rising function of the dot product.
type index struct {
	profiles *similarity.Space
	columns  float64
	postings *matrix.Sparse

	// The rest is set only if the profiles have signatures. posted repeats those in
	// the order of the postings, so that a scan reads memory in sequence.
	signatures *signatures
	posted     []uint64
	peak       []float64 // the largest value of each term
	// counted says that the number of shared lanes gives the similarity.
	counted bool
}

func newIndex(profiles *similarity.Space, columns int) *index {
	x := profiles.Vectors()
	ix := &index{profiles: profiles, columns: float64(columns), postings: x.Transpose(), signatures: newSignatures(x)}
	if ix.signatures == nil {
		return ix
	}
	ix.posted, ix.peak = make([]uint64, len(x.Indices)), make([]float64, x.Cols)
	ix.counted = profiles.Factors() && ix.signatures.exact
	for i, d := range x.Indices {
		ix.posted[i] = ix.signatures.of[ix.postings.Indices[i]]
		ix.peak[d] = max(ix.peak[d], x.Values[i])
		ix.counted = ix.counted && x.Values[i] == x.Values[0]
	}
	return ix
}

type term struct {
	dim     int32
	holders int
	most    float64 // that it can add to a dot product
}

type indexSearcher struct {
	*index
	query int32
	size  int // of the query
	list  *shortlist
	// Both dots and the bit set offered are zero but for the profiles in seen.
	dots    []float64
	offered []uint64
	seen    []int32

	terms []term
	probe probe
	// A profile that agrees with the probe in c lanes has a dot product of at most
	// most[c], and it takes needed lanes to reach the final cutoff.
	most   []float64
	needed int
}

func newIndexSearcher(ix *index) *indexSearcher {
	if ix.signatures == nil {
		return &indexSearcher{index: ix, dots: make([]float64, ix.profiles.Len())}
	}
	return &indexSearcher{index: ix, offered: make([]uint64, ix.profiles.Len()/64+1)}
}

// limit returns the highest similarity to the query that a dot product allows.
func (s *indexSearcher) limit(dot float64) float64 {
	dot = float64(dot * slack)
	switch s.profiles.Measure() {
	case similarity.Jaccard:
		return dot / float64(max(1, s.size))
	case similarity.Euclidean:
		return 1 / (1 + math.Sqrt(max(0, s.columns-dot)))
	default:
		return dot
	}
}

func (s *indexSearcher) search(query int32, list *shortlist) {
	dims, values := s.profiles.Vectors().Row(query)
	s.query, s.size, s.list = query, len(dims), list
	list.reset(roundScore(s.limit(0)))
	if s.signatures == nil {
		s.addUp(dims, values)
	} else {
		s.scanAll(dims, values)
	}
	s.seen = s.seen[:0]
}

// addUp computes the dot product with every profile that shares a term.
func (s *indexSearcher) addUp(dims []int32, values []float64) {
	dots := s.dots
	if s.profiles.HasFeatures() && s.postingsLength(dims) > len(dots) {
		s.addUpDense(dims, values)
	} else {
		s.addUpSparse(dims, values)
	}
	for _, q := range s.seen {
		if s.profiles.Factors() {
			s.list.offer(q, dots[q])
		} else if s.list.admits(s.limit(dots[q])) {
			s.list.offer(q, s.profiles.At(s.query, q))
		}
		dots[q] = 0
	}
}

func (ix *index) postingsLength(dims []int32) (total int) {
	for _, d := range dims {
		total += ix.postings.Offsets[d+1] - ix.postings.Offsets[d]
	}
	return total
}

// addUpSparse lists the profiles as it meets them.
func (s *indexSearcher) addUpSparse(dims []int32, values []float64) {
	dots := s.dots
	for i, d := range dims {
		holders, theirs := s.postings.Row(d)
		for p, q := range holders {
			if dots[q] == 0 {
				s.seen = append(s.seen, q)
			}
			dots[q] += float64(values[i] * theirs[p])
		}
	}
}

// addUpDense lists the profiles afterwards, which is quicker if it meets most of
// them. The order of the list decides which tied node a seed draws.
func (s *indexSearcher) addUpDense(dims []int32, values []float64) {
	s.postings.AddRows(dims, values, s.dots)
	for q, dot := range s.dots {
		if dot != 0 {
			s.seen = append(s.seen, int32(q))
		}
	}
}

// scanAll takes the rare terms first. The common ones alone seldom reach the
// cutoff, and then their long postings are never read.
func (s *indexSearcher) scanAll(dims []int32, values []float64) {
	s.terms = s.terms[:0]
	for i, d := range dims {
		s.terms = append(s.terms, term{d, s.postings.Offsets[d+1] - s.postings.Offsets[d], values[i] * s.peak[d]})
	}
	slices.SortFunc(s.terms, func(a, b term) int { return cmp.Or(a.holders-b.holders, int(a.dim-b.dim)) })
	for i := range s.terms {
		s.scan(s.terms[i:])
	}
	for _, q := range s.seen {
		s.offered[q/64] = 0
	}
	s.setProbe(s.terms)
	s.needed = slices.IndexFunc(s.most, func(dot float64) bool { return roundScore(s.limit(dot)) >= s.list.cutoff })
}

// scan deals with the profiles that have the first of the remaining terms. One
// that also has an earlier term was dealt with then, so only these terms count.
func (s *indexSearcher) scan(remaining []term) {
	s.setProbe(remaining)
	d := remaining[0].dim
	holders, _ := s.postings.Row(d)
	posted := s.posted[s.postings.Offsets[d]:][:len(holders)]
	for i, needed := 0, 0; ; i++ {
		for needed < len(s.most) && !s.list.admits(s.limit(s.most[needed])) {
			needed++
		}
		if needed == len(s.most) {
			return
		}
		i += s.probe.skip(posted[i:], needed)
		if i == len(posted) {
			return
		}
		if q := holders[i]; s.offered[q/64]&(1<<(q&63)) == 0 {
			s.offered[q/64] |= 1 << (q & 63)
			s.seen = append(s.seen, q)
			s.list.offer(q, s.similarity(q, posted[i]))
		}
	}
}

// setProbe points the probe at some of the terms of the query.
func (s *indexSearcher) setProbe(terms []term) {
	s.probe = probe{query: s.signatures.of[s.query], low: s.signatures.low}
	s.most = append(s.most[:0], 0)
	for _, t := range terms {
		s.probe.lanes |= s.signatures.top[t.dim]
		s.most = append(s.most, t.most)
	}
	slices.Sort(s.most[1:])
	slices.Reverse(s.most[1:])
	for c := range terms {
		s.most[c+1] += s.most[c]
	}
}

// similarity returns that of the query to a profile that shares no term with it
// outside the probe.
func (s *indexSearcher) similarity(q int32, signature uint64) float64 {
	if s.counted {
		return s.most[s.probe.shared(signature)]
	}
	return s.profiles.At(s.query, q)
}

func (s *indexSearcher) reaches(q int32) bool {
	if s.signatures == nil {
		return roundScore(s.profiles.At(s.query, q)) >= s.list.cutoff
	}
	signature := s.signatures.of[q]
	return s.probe.shared(signature) >= s.needed && roundScore(s.similarity(q, signature)) >= s.list.cutoff
}
