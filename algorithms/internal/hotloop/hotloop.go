// Package hotloop holds the list that package kernels publishes. Each algorithm
// adds its loop from its own kernel.go, so that it need export nothing for a
// benchmark.
package hotloop

import "github.com/commbench/commbench/graph"

// Loop is published as kernels.Kernel, which describes its fields.
type Loop struct {
	Name    string
	Nodes   int
	Prepare func(g *graph.Graph) (pass func())
}

// List has the loops of all the packages that have been initialised.
var List []Loop

// Add adds a loop to the list. Call it from an init function.
func Add(name string, nodes int, prepare func(g *graph.Graph) (pass func())) {
	List = append(List, Loop{name, nodes, prepare})
}
