// Package kernels lists the hot loops of the built-in algorithms, so that
// benchmarks can time each loop apart from its algorithm's set-up.
package kernels

import (
	_ "github.com/commbench/commbench/algorithms" // Each algorithm adds its loop to the list.
	"github.com/commbench/commbench/algorithms/internal/hotloop"
)

// Kernel is one hot loop. It has a Name, and a size in Nodes at which one pass
// takes a few milliseconds at most. Prepare(g) sets it up on a graph with
// attributes, and returns a function that makes one pass.
type Kernel hotloop.Loop

// All returns the hot loops. Later releases may add to them.
func All() []Kernel {
	var all []Kernel
	for _, loop := range hotloop.List {
		all = append(all, Kernel(loop))
	}
	return all
}
