package algorithms

import (
	"cmp"
	"context"
	"fmt"
	"sort"

	"github.com/commbench/commbench/algorithms/internal/linear"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
)

// linearMethod is one of the methods that turn nodes into points and cluster those.
type linearMethod struct {
	run   func(context.Context, *graph.Graph, linear.Options) (linear.Outcome, error)
	bytes func(linear.Size, linear.Options) float64
	// blank says what is the matter with the nodes whose point is the origin.
	blank string
	// unitRows says that the method scales each row of features to length 1, unless its
	// parameter prepare is none.
	unitRows bool
	// findsK says that the method also takes k=auto.
	findsK bool
	// rounds says that the method rounds its points to clusters, without k-means or a seed.
	rounds bool
}

var depthParam = catalog.Param{
	Name: "depth", Type: catalog.Int, Default: "auto", Min: 0, Max: 1000, Choices: []string{"auto"},
	Summary: "times that the features are smoothed over the edges; auto needs memory for nodes × features numbers",
}

// entry completes the method's entry with what all of these methods share.
func (m linearMethod) entry(a Algorithm) Algorithm {
	k := catalog.Param{Name: "k", Type: catalog.Int, Min: 1, Max: linear.MaxK, Summary: "number of communities"}
	restarts := catalog.Param{
		Name: "restarts", Type: catalog.Int, Default: "10", Min: 1, Max: 1000,
		Summary: "random starts of k-means, of which the best is kept",
	}
	if m.findsK {
		k.Default, k.Choices, k.Summary = "auto", []string{"auto"}, "number of communities; auto runs Leiden on the nearest neighbours in place of k-means"
	}
	a.Params = append([]catalog.Param{k}, a.Params...)
	if !m.rounds {
		a.Params, a.Random = append(a.Params, restarts), true
	}
	a.Check = m.check
	a.Run = func(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
		result, err := m.detect(ctx, g, o)
		if err != nil || !a.NeedsAttributes {
			return result, err
		}
		scaled := m.unitRows && linearOptions(o).Prepare != linear.AsGiven
		return withAnyNote(result, cmp.Or(similarity.SameValuesNote(g), similarity.CloseVectorsNote(g, scaled))), nil
	}
	return a
}

func linearOptions(run Options) linear.Options {
	p := run.Params
	o := linear.Options{K: p.Int("k"), Restarts: p.Int("restarts"), Depth: p.Int("depth"), Seed: run.Seed, Threads: run.Threads}
	o.Prepare = map[string]linear.Preparation{"unit": linear.UnitRows, "none": linear.AsGiven}[p["prepare"]]
	if p["depth"] == "auto" {
		o.Depth = linear.AutoDepth
	}
	if o.Alpha = p.Float("alpha"); p["alpha"] == "auto" {
		o.Alpha = linear.AutoAlpha
	}
	return o
}

func (m linearMethod) check(g *graph.Graph, params catalog.Values) error {
	n, o := g.NumNodes(), linearOptions(Options{Params: params})
	if n > 0 && o.K > n {
		return fmt.Errorf("k = %d is more than the %d nodes: set k=%[2]d or less", o.K, n)
	}
	size := linear.SizeOf(g)
	need := m.bytes(size, o)
	if need <= memoryLimit {
		return nil
	}
	largestK := sort.Search(o.K, func(below int) bool { return m.bytes(size, linear.Options{K: below + 1}) > memoryLimit })
	cause, fix := fmt.Sprintf("%d communities for %d nodes need", o.K, n), fmt.Sprintf("set k=%d or less", largestK)
	switch {
	case largestK == 0:
		cause, fix = fmt.Sprintf("%d nodes need", n), "use a smaller graph or fewer attributes, or choose louvain"
	case o.Depth == linear.AutoDepth && largestK == o.K:
		cause, fix = fmt.Sprintf("depth=auto stores every feature of %d nodes, which needs", n), "set a fixed depth, such as depth=10"
	case o.Depth == linear.AutoDepth:
		fix += ", and a fixed depth, such as depth=10"
	}
	return fmt.Errorf("too large for memory: %s %s: %s", cause, overLimit(need), fix)
}

func (m linearMethod) detect(ctx context.Context, g *graph.Graph, run Options) (*graph.Result, error) {
	if g.NumNodes() == 0 {
		return graph.NewPartition(nil), nil
	}
	o := linearOptions(run)
	out, err := m.run(ctx, g, o)
	if err != nil {
		return nil, err
	}
	result := graph.NewPartition(out.Labels)
	if out.Deepest {
		result = result.WithNote(fmt.Sprintf("depth=auto chose %d, the deepest that it tries", out.Depth))
	} else if o.Depth == linear.AutoDepth {
		result = result.WithNote(fmt.Sprintf("depth=auto chose %d", out.Depth))
	}
	if o.Alpha == linear.AutoAlpha {
		result = result.WithNote(fmt.Sprintf("alpha=auto chose %g", out.Alpha))
	}
	if found := result.NumCommunities(); found < o.K {
		result = result.WithNote(fmt.Sprintf("only %d of the %d communities have a node", found, o.K))
	}
	if out.Blank > 0 {
		result = result.WithNote(fmt.Sprintf("%d of %d nodes %s, so they all fall in one community", out.Blank, g.NumNodes(), m.blank))
	}
	if out.Rough {
		result = result.WithNote("the eigenvectors did not fully converge, as their eigenvalues lie close together")
	}
	if out.Repeated {
		result = result.WithNote(repeatedNote("k", o.K))
	}
	return result, nil
}
