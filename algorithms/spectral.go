package algorithms

import (
	"fmt"

	"github.com/commbench/commbench/algorithms/internal/linear"
	"github.com/commbench/commbench/catalog"
)

var regularisedSpectralPaper = catalog.Citation{
	Key:         "qin2013",
	Authors:     []string{"Qin, Tai", "Rohe, Karl"},
	Title:       "Regularized spectral clustering under the degree-corrected stochastic blockmodel",
	Proceedings: "Advances in Neural Information Processing Systems", Volume: "26", Pages: "3120-3128", Year: 2013,
}

// Regularised spectral clustering, of Qin and Rohe. Steps 1 to 3 are the spectral
// mapping of fcm, in internal/evidential/spectral.go.
//
//  1. L = (D+τI)^-½·A·(D+τI)^-½, where D has the degrees and τ is their mean.
//  2. The eigenvectors of the k largest eigenvalues of L are the columns of X.
//  3. Each row of X is scaled to length 1. Our reading: the rows of a component
//     that no eigenvector reaches stay zero.
//  4. K-means clusters the rows, as in kmeans.go.
func init() {
	method := linearMethod{
		run: linear.Spectral, bytes: linear.Size.SpectralBytes, blank: "are in components that the spectral mapping does not reach",
	}
	builtIn(method.entry(Algorithm{
		Name:      "spectral",
		Summary:   "Regularised spectral clustering: k-means on the leading eigenvectors; ignores attributes",
		Citations: []catalog.Citation{regularisedSpectralPaper, kMeansPaper},
	}))
}

// repeatedNote is for a spectral mapping that uses some, but not all, of the
// eigenvectors of one eigenvalue. Verification knows it by its first words.
func repeatedNote(param string, value int) string {
	return fmt.Sprintf("an eigenvalue repeats at %[1]s = %[2]d, so the choice of eigenvectors is arbitrary, "+
		"and another kind of processor may find other communities; try another value of %[1]s", param, value)
}
