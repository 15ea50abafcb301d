package datasets

import (
	"slices"

	"github.com/commbench/commbench/graph"
)

// vectorGivesAway reports whether the truth stands among the coordinates of a
// vector: as one number for each class, or as a coordinate for each class.
func vectorGivesAway(a *graph.Attribute, truth *graph.Result) bool {
	classes := slices.DeleteFunc(slices.Clone(truth.Communities()), func(members []int32) bool { return len(members) == 0 })
	if len(classes) < 2 {
		return false
	}
	needed := len(classes)
	if len(truth.Imprecise()) == 0 {
		needed-- // The nodes that are left over are the last class.
	}
	if countIndicatedClasses(a, classes, truth.NumNodes()) >= needed {
		return true
	}
	// At most one class has the number 0, so one of any two has the coordinate.
	candidates := slices.Concat(a.Codes(classes[0][0]), a.Codes(classes[1][0]))
	return slices.ContainsFunc(candidates, func(coordinate int32) bool { return numbersClasses(a, coordinate, classes) })
}

// countIndicatedClasses counts the classes that have a coordinate which their
// members have, and no other labelled node.
func countIndicatedClasses(a *graph.Attribute, classes [][]int32, nodes int) (count int) {
	holders, counted := make([]int32, a.Dimensions()), make([]bool, nodes)
	for _, v := range slices.Concat(classes...) {
		if counted[v] {
			continue
		}
		counted[v] = true
		for _, coordinate := range a.Codes(v) {
			holders[coordinate]++
		}
	}
	for _, members := range classes {
		for _, coordinate := range a.Codes(members[0]) {
			lacks := func(v int32) bool { return valueAt(a, v, coordinate) == 0 }
			if int(holders[coordinate]) == len(members) && !slices.ContainsFunc(members, lacks) {
				count++
				break
			}
		}
	}
	return count
}

// numbersClasses reports whether a coordinate has one value throughout each
// class, and a different one in each.
func numbersClasses(a *graph.Attribute, coordinate int32, classes [][]int32) bool {
	taken := map[float64]bool{}
	for _, members := range classes {
		number := valueAt(a, members[0], coordinate)
		differs := func(v int32) bool { return valueAt(a, v, coordinate) != number }
		if taken[number] || slices.ContainsFunc(members, differs) {
			return false
		}
		taken[number] = true
	}
	return true
}

func valueAt(a *graph.Attribute, v, coordinate int32) float64 {
	codes, values := a.Coordinates(v)
	i, found := slices.BinarySearch(codes, coordinate)
	switch {
	case !found:
		return 0
	case values == nil:
		return 1
	}
	return values[i]
}

// givesAway reports whether an attribute groups the labelled nodes exactly as the truth does.
func givesAway(a *graph.Attribute, truth *graph.Result) bool {
	if a.Type() == graph.Vector {
		return vectorGivesAway(a, truth)
	}
	labelled := make([]bool, truth.NumNodes())
	for _, members := range truth.Communities() {
		for _, v := range members {
			labelled[v] = true
		}
	}
	var induced [][]int32
	for _, members := range groups(a, truth.NumNodes()) {
		if members = slices.DeleteFunc(members, func(v int32) bool { return !labelled[v] }); len(members) > 0 {
			induced = append(induced, members)
		}
	}
	if len(induced) != truth.NumCommunities() {
		return false
	}
	slices.SortFunc(induced, slices.Compare)
	return slices.EqualFunc(induced, slices.SortedFunc(slices.Values(truth.Communities()), slices.Compare), slices.Equal)
}
