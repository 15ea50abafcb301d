package experiments

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strconv"
)

// digest returns the SHA-256 of a list of strings in hexadecimal.
func digest(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// firstSeed derives the seed of a cell's first run from the spec's seed and the
// cell's identity. It is below 2^30, so that every seed of the cell fits the
// 32-bit integer that external programs commonly take.
//
// Stored results depend on this function and on [identity]: neither may change.
func firstSeed(seed uint64, dataset, algorithm string) uint64 {
	n, _ := strconv.ParseUint(digest(strconv.FormatUint(seed, 10), dataset, algorithm)[:8], 16, 64)
	return n >> 2
}
