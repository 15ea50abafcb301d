package algorithms

import (
	"github.com/commbench/commbench/algorithms/internal/linear"
	"github.com/commbench/commbench/catalog"
)

var s2cagPaper = catalog.Citation{
	Key:     "lin2024",
	Authors: []string{"Lin, Xiaoyang", "Yang, Renchi", "Zheng, Haoran", "Ke, Xiangyu"},
	Title:   "Spectral subspace clustering for attributed graphs",
	Year:    2024, Note: "arXiv:2411.11074",
}

// S²CAG, spectral subspace clustering for attributed graphs, of Lin, Yang, Zheng and
// Ke. It is defined in internal/plain/s2cag.go, and internal/linear is its fast form.
//
//  1. The columns of X are weighted by their rarity, and its rows scaled to length 1.
//     Row i is then divided by √(x_i·Σ_j x_j).
//  2. Z = Σ_{t=0..depth} α^t·T^t·X, for the T of gcc.go.
//  3. Q has the left singular vectors 2 to k+1 of Z.
//  4. Each node takes the column of its largest entry of Q. Up to 100 times, it then
//     takes that of Q·Qᵀ·Y, where Y is the indicator matrix with columns of length 1.
func init() {
	method := linearMethod{run: linear.S2CAG, bytes: linear.Size.SmoothingBytes, unitRows: true, rounds: true}
	builtIn(method.entry(Algorithm{
		Name:    "s2cag",
		Summary: "S2CAG: sums the attributes over walks of every length up to a depth, and rounds their singular vectors to clusters",
		Params: []catalog.Param{
			{Name: "depth", Type: catalog.Int, Default: "10", Min: 0, Max: 1000, Summary: "the longest walk over which the features are smoothed"},
			{Name: "alpha", Type: catalog.Float, Default: "0.9", Min: 0, Max: 1, Summary: "a walk of t steps has the weight alpha^t"},
		},
		NeedsAttributes: true,
		Citations:       []catalog.Citation{s2cagPaper},
	}))
}
