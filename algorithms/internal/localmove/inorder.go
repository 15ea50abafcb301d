package localmove

import "context"

// LouvainInOrder is Louvain without randomness. At any size, each sweep visits all
// nodes in the order of their numbers, and of equal gains the lowest community wins.
func LouvainInOrder(ctx context.Context, g CSR, o Options) ([]int32, error) {
	e := New(ctx, g, o, lowestOfEquals{})
	e.inOrder = true
	return e.Run()
}

// lowestOfEquals is the gain in modularity, with another rule for ties.
type lowestOfEquals struct{}

func (lowestOfEquals) Choose(e *Engine, _ int, links *Sums, v int32) Move {
	own, stay, scale := e.Staying(links, v)
	best, highest, margin := own, stay, e.Margin(v)
	for i := range links.Len() {
		c, link := links.Pop(i)
		score := link - float64(scale*e.Total[c])
		winsTie := best != own && c < best && score >= highest-margin
		if c != own && score > stay+margin && (score > highest+margin || winsTie) {
			best, highest = c, score
		}
	}
	return Move{Node: v, From: own, To: best, Gain: highest - stay}
}

func (lowestOfEquals) Moved(*Engine, Move)                {}
func (lowestOfEquals) MayMoveAtALoss(*Engine, int32) bool { return false }
func (lowestOfEquals) Merge(*Engine, *Groups) error       { return nil }
func (lowestOfEquals) Reset(*Engine)                      {}
