//go:build !linux

package graph

// adviseHugePages does nothing, since only Linux takes such advice.
func adviseHugePages([]byte) {}
