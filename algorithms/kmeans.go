package algorithms

import (
	"github.com/commbench/commbench/algorithms/internal/linear"
	"github.com/commbench/commbench/catalog"
)

var kMeansPaper = catalog.Citation{
	Key:         "arthur2007",
	Authors:     []string{"Arthur, David", "Vassilvitskii, Sergei"},
	Title:       "k-means++: The advantages of careful seeding",
	Proceedings: "Proceedings of the Eighteenth Annual ACM-SIAM Symposium on Discrete Algorithms", Pages: "1027-1035", Year: 2007,
}

// K-means on the attributes alone. It is defined in internal/plain/kmeans.go, and
// internal/linear is its fast form.
//
//  1. Our reading: the attributes become a matrix X. With prepare=tf-idf, if all
//     its values are 0 or 1, column j is multiplied by 1 + ln((1+n)/(1+df_j)), where
//     df_j nodes have it. Unless prepare=none, each row is then scaled to length 1.
//  2. The first centre is a random row. Each further one is drawn with a chance in
//     proportion to D(x)², the squared distance from the nearest centre so far.
//     Our reading: of 2 + ⌊ln k⌋ such draws, that which leaves the least Σ D(x)².
//  3. Each row joins its nearest centre, and each centre moves to the mean of its
//     rows, until nothing changes.
//  4. Of several starts, that with the least Σ D(x)² is kept.
func init() {
	method := linearMethod{run: linear.KMeans, bytes: linear.Size.KMeansBytes, blank: "have no attribute value", unitRows: true}
	builtIn(method.entry(Algorithm{
		Name:            "kmeans",
		Summary:         "k-means++ on the attributes; ignores edges",
		NeedsAttributes: true,
		Params: []catalog.Param{{
			Name: "prepare", Type: catalog.Choice, Default: "tf-idf", Choices: []string{"tf-idf", "unit", "none"},
			Summary: "unit scales each node's features to length 1; tf-idf first weights those of 0 and 1 by their rarity",
		}},
		Corrections: catalog.Corrections{{OldRelease: "1.1.0", Change: "a large offset in all features no longer drowns their differences"}},
		Citations:   []catalog.Citation{kMeansPaper},
	}))
}
