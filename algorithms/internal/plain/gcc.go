package plain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commbench/commbench/graph"
)

// GCC is graph convolutional clustering (Fettal, Labiod and Nadif 2022). It returns
// the clusters at the depth that it chooses, and that depth.
func GCC(g *graph.Graph, k, starts int, seed uint64) (cluster []int32, depth int) {
	n, d := Features(g).Dims()
	previous := math.Inf(1)
	for p := 1; p <= 150; p++ {
		next, loss := GCCAtDepth(g, p, k, starts, seed)
		if math.Abs(loss-previous) < float64(d)/float64(n) {
			break
		}
		cluster, depth, previous = next, p, loss
	}
	return cluster, depth
}

// GCCAtDepth returns the clusters at depth p, and their loss ‖H − G·F·Wᵀ‖.
func GCCAtDepth(g *graph.Graph, p, k, starts int, seed uint64) (cluster []int32, loss float64) {
	// T is S + I with each row divided by its sum, and H = T^p·X.
	T, H := withRowSumsOne(identityPlusS(g)), Prepared(Features(g))
	for range p {
		H = matrixProduct(T, H)
	}

	// W starts as the first k principal axes. Our reading: those along which the
	// rows do not vary are arbitrary, and are left out.
	_, axes, rank := singularVectors(centred(H))
	W := firstColumns(axes, min(k, rank))

	// G and F start from k-means on H·W.
	cluster = KMeans(matrixProduct(H, W), k, starts, seed)
	F, GF := centroidsOf(matrixProduct(H, W), cluster, k)

	for range 30 {
		U, V, _ := singularVectors(matrixProduct(H.T(), GF))
		W = matrixProduct(U, V.T())
		clusterBefore, sizeBefore := cluster, mat.Norm(GF, 2)
		cluster, _ = nearestCentres(matrixProduct(H, W), F)
		F, GF = centroidsOf(matrixProduct(H, W), cluster, k)

		// Our reading: the loop ends once no node moves and the loss has stopped
		// falling. Its square is ‖H‖² − ‖G·F‖².
		size := mat.Norm(GF, 2)
		if slices.Equal(cluster, clusterBefore) && !lessBeyondRounding(sizeBefore*sizeBefore, size*size) {
			break
		}
	}
	H.Sub(H, matrixProduct(GF, W.T()))
	return cluster, mat.Norm(H, 2)
}

// centroidsOf returns F, which has the mean row of each cluster, and G·F. Our
// reading: the centroid of an empty cluster is zero.
func centroidsOf(HW *mat.Dense, cluster []int32, k int) (F [][]float64, GF *mat.Dense) {
	n, f := HW.Dims()
	F, GF = make([][]float64, k), mat.NewDense(n, f, nil)
	for c := range F {
		F[c] = make([]float64, f)
		if rows := rowsIn(HW, cluster, c); len(rows) > 0 {
			F[c] = meanRow(rows)
		}
	}
	for i, c := range cluster {
		GF.SetRow(i, F[c])
	}
	return F, GF
}
