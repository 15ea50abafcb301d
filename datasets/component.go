package datasets

import (
	"fmt"
	"slices"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/partition"
	"github.com/commbench/commbench/graph"
)

// keepLargestComponent cuts the graph, the columns and the truth down to the
// connected component with the most nodes. Of equally large ones it takes the
// one with the first id.
func (l *loader) keepLargestComponent() error {
	whole := l.Graph
	components := whole.Components().Communities()
	if len(components) <= 1 {
		return nil
	}
	members := slices.MaxFunc(components, func(a, b []int32) int { return len(a) - len(b) })
	nodes := slices.Repeat([]int32{graph.Unassigned}, whole.NumNodes())
	for v, old := range members {
		nodes[old] = int32(v)
	}
	var err error
	if l.Graph, err = graphfile.Rebuilt(whole, nodes, nil, l.src.Threads); err != nil {
		return err
	}
	for i := range l.columns {
		c := &l.columns[i]
		if c.attribute, err = c.attribute.Select(members); err != nil {
			return err
		}
		l.Columns[i] = c.attribute
	}
	l.Notes = append(l.Notes, fmt.Sprintf("kept the largest of the %d components: %d of the %d nodes, and %d of the %d edges",
		len(components), len(members), whole.NumNodes(), l.Graph.NumEdges(), whole.NumEdges()))
	if slices.ContainsFunc(components, func(c []int32) bool { return len(c) == len(members) && c[0] != members[0] }) {
		l.Notes = append(l.Notes, fmt.Sprintf("another component is as large; kept the one with the first id, %q", l.Graph.ID(0)))
	}
	if l.Truth, err = cutDown(l.Truth, "truth", nodes, len(members)); err != nil {
		return err
	}
	l.Partition, err = cutDown(l.Partition, "partition", nodes, len(members))
	return err
}

// cutDown returns the part of a result, which may be nil, on the nodes that are
// kept. nodes has the new number of each.
func cutDown(result *graph.Result, name string, nodes []int32, kept int) (*graph.Result, error) {
	if result == nil {
		return nil, nil
	}
	communities := make([][]int32, result.NumCommunities())
	for c, community := range result.Communities() {
		for _, old := range community {
			if nodes[old] != graph.Unassigned {
				communities[c] = append(communities[c], nodes[old])
			}
		}
	}
	result, unlabelled, err := partition.Grouped(kept, communities)
	if err == nil && unlabelled == kept {
		return nil, fmt.Errorf("the %s labels no node of the largest component; leave out one of the two settings", name)
	}
	return result, err
}
