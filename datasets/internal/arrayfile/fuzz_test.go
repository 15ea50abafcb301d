package arrayfile_test

import (
	"archive/zip"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
)

// addBinarySeeds adds the files of the tests that start with magic.
func addBinarySeeds(f *testing.F, magic string) {
	for _, c := range slices.Concat(readableBinaries, refusedBinaries) {
		if strings.HasPrefix(c.graph, magic) {
			f.Add(c.graph)
		}
	}
}

// checkAnyBinary reads a file as a graph, as features and as a truth. Each must
// give an error that names the file, or a dataset whose parts agree.
func checkAnyBinary(t *testing.T, file string) {
	for _, src := range []datasets.Source{{Path: "fuzzed"}, {Path: "path", Features: "fuzzed"}, {Path: "path", TruthFile: "fuzzed"}} {
		d, err := loadFrom(t.Context(), src, fileSet{"fuzzed": file, "path": pathNPY})
		switch {
		case err != nil && !strings.HasPrefix(err.Error(), "fuzzed"):
			t.Fatalf("the error does not name the file: %v", err)
		case err != nil:
		case d.Truth != nil && d.Truth.NumNodes() != d.Graph.NumNodes():
			t.Fatalf("the truth has %d nodes and the graph %d", d.Truth.NumNodes(), d.Graph.NumNodes())
		case !(d.Graph.TotalWeight() >= 0):
			t.Fatalf("the total weight is %v", d.Graph.TotalWeight())
		}
	}
}

func FuzzNPY(f *testing.F) {
	addBinarySeeds(f, "\x93NUMPY")
	f.Add(pathFeatures)
	f.Add(npyFile(">U1", "3,", "\x00\x00\x00a\x00\x00\x00b\x00\x00\x00b"))
	f.Fuzz(checkAnyBinary)
}

func FuzzMAT(f *testing.F) {
	addBinarySeeds(f, "MATLAB")
	f.Add(matFile(pathSparse))
	f.Fuzz(checkAnyBinary)
}

func FuzzZip(f *testing.F) {
	addBinarySeeds(f, "PK")
	f.Add(zipWith(zip.Store, pathCSR))
	f.Fuzz(checkAnyBinary)
}

// FuzzNPZ changes the members and then packs them, since almost every change to
// a finished archive only breaks a checksum.
func FuzzNPZ(f *testing.F) {
	f.Add(npyList(1, 1, 1, 1), npyList(1, 0, 2, 1), npyList(0, 1, 3, 4), npyList(3, 3), "labels", pathClasses)
	f.Add(npyList(1, 2), npyList(1, 0), npyList(0, 1, 2), npyList(3, 2), "adj_format", npyFile("|S3", "", "csc"))
	f.Add(npyList(1, 2), npyList(1, 0), npyList(0), npyList(3, 3), "adj_row", npyList(0, 2))
	f.Fuzz(func(t *testing.T, data, indices, indptr, shape, name, other string) {
		checkAnyBinary(t, zipWith(zip.Store, fileSet{
			"adj_data.npy": data, "adj_indices.npy": indices, "adj_col.npy": indices, "adj_indptr.npy": indptr, "adj_shape.npy": shape, name + ".npy": other,
		}))
	})
}

// This reaches every field of every header, which a short run of the fuzzer does not.
func TestAnyChangedByteIsSurvived(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it reads thousands of files")
	}
	for _, file := range []string{
		pathNPY, matFile(pathSparse, pathFeaturesMAT, matMatrix("gnd", 3, 1, 1, 2)), matFile(matCompressed(pathSparse)), zipWith(zip.Store, pathCSR),
	} {
		for at := range len(file) {
			for _, b := range []byte{0, file[at] + 1, 0xff} {
				checkAnyBinary(t, file[:at]+string([]byte{b})+file[at+1:])
			}
		}
	}
}
