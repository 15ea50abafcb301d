package datasets_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
)

func BenchmarkLoad(b *testing.B) {
	for _, edges := range []int{20_000, 200_000} {
		var builder graph.Builder
		rng := rand.New(rand.NewPCG(1, 2))
		for range edges {
			builder.AddNumberedEdge(1+rng.IntN(edges/10), 1+rng.IntN(edges/10))
		}
		g, _ := builder.Build()
		for _, format := range datasets.Formats() {
			if format == "matrix" { // its size is not linear in the edges
				continue
			}
			b.Run("format="+format+"/edges="+strconv.Itoa(edges), func(b *testing.B) {
				var text strings.Builder
				if err := datasets.Write(&text, format, g); err != nil {
					b.Fatal(err)
				}
				b.SetBytes(int64(text.Len()))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := loadFrom(b.Context(), datasets.Source{Path: "g", Format: format}, map[string]string{"g": text.String()}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkFacebook100 loads the sparse matrix of a MAT-file, and the same edges as text.
func BenchmarkFacebook100(b *testing.B) {
	mat, err := os.ReadFile(filepath.Join(os.Getenv("COMMBENCH_DATA"), "UNC28.mat"))
	if err != nil {
		b.Skip("COMMBENCH_DATA does not name a folder with UNC28.mat")
	}
	files := map[string]string{"mat": string(mat)}
	d, err := loadFrom(b.Context(), datasets.Source{Path: "mat"}, files)
	if err != nil {
		b.Fatal(err)
	}
	var edges strings.Builder
	if err := datasets.Write(&edges, "edgelist", d.Graph); err != nil {
		b.Fatal(err)
	}
	files["edgelist"] = edges.String()
	for _, format := range []string{"mat", "edgelist"} {
		b.Run("format="+format, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := loadFrom(b.Context(), datasets.Source{Path: format}, files); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
