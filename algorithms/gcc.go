package algorithms

import (
	"github.com/commbench/commbench/algorithms/internal/linear"
	"github.com/commbench/commbench/catalog"
)

var gccPaper = catalog.Citation{
	Key:         "fettal2022",
	Authors:     []string{"Fettal, Chakib", "Labiod, Lazhar", "Nadif, Mohamed"},
	Title:       "Efficient graph convolution for joint node representation learning and clustering",
	Proceedings: "Proceedings of the Fifteenth ACM International Conference on Web Search and Data Mining", Pages: "289-297", Year: 2022,
	DOI: "10.1145/3488560.3498533",
}

// GCC, graph convolutional clustering, of Fettal, Labiod and Nadif. It is defined
// in internal/plain/gcc.go, and internal/linear is its fast form.
//
//  1. T is S + I with each row divided by its sum, for the S of agc.go. The smoothed
//     features are H = T^depth·X, with X prepared as in kmeans.go.
//  2. The loss is ‖H − G·F·Wᵀ‖, for an assignment G of each node to one cluster,
//     centroids F, and a projection W with k orthonormal columns.
//  3. W starts as the first k principal axes of H, and G and F as k-means on H·W.
//  4. Up to 30 times: W = U·Vᵀ, from the SVD of Hᵀ·G·F; G takes the centroid nearest
//     to each row of H·W; F takes the means. Our reading: this ends once no node
//     moves and ‖G·F‖² has stopped growing.
//  5. The depth rises from 1 until the loss changes by less than features/nodes,
//     and the clusters of the depth before are the result. Depth 150 is the last.
func init() {
	method := linearMethod{run: linear.GCC, bytes: linear.Size.SmoothingBytes, unitRows: true}
	builtIn(method.entry(Algorithm{
		Name:            "gcc",
		Summary:         "GCC: smooths the attributes over the edges, and fits a projection and clusters to them together",
		Params:          []catalog.Param{depthParam},
		NeedsAttributes: true,
		Citations:       []catalog.Citation{gccPaper},
	}))
}
