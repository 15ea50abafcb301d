package algorithms

import (
	"context"
	"fmt"
	"sort"
	"strings"

	"github.com/commbench/commbench/algorithms/internal/evidential"
	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/similarity"
)

var (
	fcmPaper = catalog.Citation{
		Key:     "bezdek1984",
		Authors: []string{"Bezdek, James C.", "Ehrlich, Robert", "Full, William"},
		Title:   "FCM: The fuzzy c-means clustering algorithm",
		Journal: "Computers & Geosciences", Volume: "10", Number: "2-3", Pages: "191-203", Year: 1984,
		DOI: "10.1016/0098-3004(84)90020-7",
	}
	ecmPaper = catalog.Citation{
		Key:     "masson2008",
		Authors: []string{"Masson, Marie-Hélène", "Denoeux, Thierry"},
		Title:   "ECM: An evidential version of the fuzzy c-means algorithm",
		Journal: "Pattern Recognition", Volume: "41", Number: "4", Pages: "1384-1397", Year: 2008,
		DOI: "10.1016/j.patcog.2007.08.014",
	}
	signalPaper = catalog.Citation{
		Key:     "hu2008",
		Authors: []string{"Hu, Yanqing", "Li, Menghui", "Zhang, Peng", "Fan, Ying", "Di, Zengru"},
		Title:   "Community detection by signaling on complex networks",
		Journal: "Physical Review E", Volume: "78", Number: "1", Pages: "016115", Year: 2008,
	}
)

// maxPrototypes bounds k and the dimensions. Every iteration factorises a matrix
// of that order, which cannot be interrupted.
const maxPrototypes = 256

// cMeansParams returns the parameters of all three methods, with those of one.
func cMeansParams(own ...catalog.Param) []catalog.Param {
	k := catalog.Param{Name: "k", Type: catalog.Int, Min: 1, Max: maxPrototypes, Summary: "number of communities"}
	return append(append([]catalog.Param{k}, own...),
		catalog.Param{
			Name: "mapping", Type: catalog.Choice, Default: "signal", Choices: []string{"signal", "spectral"},
			Summary: "how nodes become points: signal is the paper's; spectral suits large graphs and many communities",
		},
		catalog.Param{
			Name: "steps", Type: catalog.Int, Default: "3", Min: 1, Max: 10,
			Summary: "steps that a signal travels, for mapping=signal",
		},
		catalog.Param{
			Name: "dimensions", Type: catalog.Int, Default: "auto", Min: 1, Max: maxPrototypes, Choices: []string{"auto"},
			Summary: "number of eigenvectors, for mapping=spectral; auto is k",
		},
		catalog.Param{
			Name: "restarts", Type: catalog.Int, Default: "5", Min: 1, Max: 1000,
			Summary: "random starts of fuzzy c-means, of which the best is kept",
		},
		catalog.Param{
			Name: "iterations", Type: catalog.Int, Default: "300", Min: 1, Max: 1e6,
			Summary: "the most iterations of each stage",
		},
		catalog.Param{
			Name: "tolerance", Type: catalog.Float, Default: "1e-5", Min: 0, Max: 1,
			Summary: "a stage ends when no mass changes by more than this",
		})
}

// credalParams returns the parameters of ecm, with any that ecsa adds.
func credalParams(own ...catalog.Param) []catalog.Param {
	return cMeansParams(append([]catalog.Param{
		{
			Name: "alpha", Type: catalog.Float, Default: "1", Min: 0, Max: 20,
			Summary: "penalty on sets of several communities; a higher value gives fewer imprecise nodes",
		},
		{
			Name: "delta", Type: catalog.Float, Default: "10", Min: 0.001, Max: 1e6,
			Summary: "distance from which a node is an outlier; points are at most 2 apart",
		},
		{
			Name: "focal", Type: catalog.Choice, Default: "full", Choices: []string{"full", "pairs"},
			Summary: "sets that can carry mass: all 2^k, or those of up to two communities and that of all",
		},
	}, own...)...)
}

// cMeans completes the entry of one of the three methods.
func cMeans(method evidential.Method, a Algorithm) Algorithm {
	a.Random = true
	a.Check = func(g *graph.Graph, params catalog.Values) error {
		return checkCMeans(g, cMeansOptions(method, Options{Params: params}))
	}
	a.Run = func(ctx context.Context, g *graph.Graph, o Options) (*graph.Result, error) {
		return runCMeans(ctx, g, cMeansOptions(method, o))
	}
	return a
}

func cMeansOptions(method evidential.Method, run Options) evidential.Options {
	p := run.Params
	o := evidential.Options{
		Method: method, K: p.Int("k"), Alpha: p.Float("alpha"), Delta: p.Float("delta"), Tau: p.Float("tau"),
		Pairs: p["focal"] == "pairs", Spectral: p["mapping"] == "spectral", Steps: p.Int("steps"), Dimensions: p.Int("dimensions"),
		Restarts: p.Int("restarts"), Iterations: p.Int("iterations"), Tolerance: p.Float("tolerance"),
		Seed: run.Seed, Threads: run.Threads,
	}
	if p["tau"] == "auto" {
		o.Tau = evidential.AutoTau
	}
	if p["dimensions"] == "auto" {
		o.Dimensions = o.K
	}
	return o
}

func checkCMeans(g *graph.Graph, o evidential.Options) error {
	n := g.NumNodes()
	switch {
	case n == 0:
		return nil
	case o.K > n:
		return fmt.Errorf("k = %d is more than the %d nodes: set k=%[2]d or less", o.K, n)
	case o.Spectral && o.Dimensions > n:
		return fmt.Errorf("dimensions = %d is more than the %d nodes: set dimensions=%[2]d or less", o.Dimensions, n)
	}
	var causes, fixes []string
	if size := 8 * float64(n) * float64(n); !o.Spectral && size > memoryLimit {
		o.Spectral, o.Dimensions = true, min(o.Dimensions, n)
		causes = append(causes, fmt.Sprintf("the signal mapping of %d nodes is a %[1]d×%[1]d matrix of %s", n, overLimit(size)))
		fixes = append(fixes, "mapping=spectral")
	}
	if need := evidential.Bytes(g, o); need > memoryLimit {
		cause := fmt.Sprintf("%d communities for %d nodes need %s", o.K, n, overLimit(need))
		if o.Method != evidential.FCM && !o.Pairs {
			cause = fmt.Sprintf("2^%d focal sets for %d nodes need %s", o.K, n, overLimit(need))
			o.Pairs = true
			fixes = append(fixes, "focal=pairs")
		}
		causes = append(causes, cause)
		fixes = append(fixes, smallerSizes(g, o)...)
	}
	if len(causes) == 0 {
		return nil
	}
	return fmt.Errorf("too large for memory: %s: set %s", strings.Join(causes, "; "), strings.Join(fixes, " and "))
}

// smallerSizes returns the settings, if any, that bring a run within the limit.
func smallerSizes(g *graph.Graph, o evidential.Options) []string {
	dimensions := o.Dimensions
	if evidential.Bytes(g, o) <= memoryLimit {
		return nil
	}
	wanted := o.K
	k := sort.Search(wanted, func(fewer int) bool {
		o.K, o.Dimensions = fewer+1, min(dimensions, fewer+1)
		return evidential.Bytes(g, o) > memoryLimit
	})
	switch {
	case k == 0:
		return []string{"a smaller graph or fewer attributes, or choose louvain"}
	case o.Spectral && dimensions != wanted && dimensions > k:
		return []string{fmt.Sprintf("k=%d and dimensions=%[1]d, or less", k)}
	}
	return []string{fmt.Sprintf("k=%d or less", k)}
}

func runCMeans(ctx context.Context, g *graph.Graph, o evidential.Options) (*graph.Result, error) {
	if g.NumNodes() == 0 {
		return graph.NewCredal([][]int32{{0}}, nil)
	}
	out, err := evidential.Run(ctx, g, o)
	if err != nil {
		return nil, err
	}
	result, err := graph.NewCredal(out.Focal, out.Masses)
	if err != nil {
		return nil, err
	}
	for _, note := range cMeansNotes(result, out, o) {
		result = result.WithNote(note)
	}
	if o.Method == evidential.ECSA {
		result = withAttributeNotes(result, g, similarity.Matching)
	}
	return result, nil
}

func cMeansNotes(r *graph.Result, out *evidential.Outcome, o evidential.Options) []string {
	var notes []string
	note := func(applies bool, format string, args ...any) {
		if applies {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	n, remedy, lowerTau := r.NumNodes(), "mapping=spectral or a smaller k", ""
	if o.Spectral {
		remedy = "a smaller k or fewer dimensions"
	}
	if out.Tau > 0 {
		lowerTau = ", or a lower tau"
	}
	note(o.Tau == evidential.AutoTau && out.Tau > 0, "tau=auto chose %.2g", out.Tau)
	note(o.Tau == evidential.AutoTau && out.Tau == 0, "no two nodes share an attribute value, so this is the result of ecm")
	note(out.Distinct < o.K, "the %d prototypes collapsed onto %d, so tiny differences of mass decide some communities; try %s%s",
		o.K, out.Distinct, remedy, lowerTau)
	note(out.Distinct == o.K && r.NumCommunities() < o.K, "only %d of the %d communities have a node", r.NumCommunities(), o.K)
	note(2*len(r.Imprecise()) > n, "%d of %d nodes are imprecise; try a higher alpha%s", len(r.Imprecise()), n, lowerTau)
	note(2*len(r.Outliers()) > n, "%d of %d nodes are outliers; try a higher delta", len(r.Outliers()), n)
	note(out.Change > o.Tolerance, "the masses had not settled after %d iterations; try more iterations%s", o.Iterations, lowerTau)
	note(out.Unmapped > 0, "%d of %d nodes are in components that the spectral mapping does not reach, so their links play no part", out.Unmapped, n)
	note(out.Rough, "the eigenvectors of the spectral mapping did not fully converge, as their eigenvalues lie close together")
	note(out.Repeated, "%s", repeatedNote("dimensions", o.Dimensions))
	return notes
}
