package arrayfile_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
)

// memoryCap is the most that loading a harmful file may allocate in all, whether
// or not it is freed again.
const memoryCap = 48 << 20

// deflated packs start and then fill, repeated to a number of MiB. Blocks that
// are packed apart can be joined, so only one MiB has to be compressed.
func deflated(start, fill string, mebibytes int) string {
	block := func(text string) string {
		var out bytes.Buffer
		w, _ := flate.NewWriter(&out, flate.DefaultCompression)
		_, _ = io.WriteString(w, text)
		_ = w.Flush()
		return out.String()
	}
	const lastBlock = "\x01\x00\x00\xff\xff"
	return block(start) + strings.Repeat(block(strings.Repeat(fill, 1<<20/len(fill))), mebibytes) + lastBlock
}

// rawZip makes an archive of one member, whose header it does not check.
func rawZip(header zip.FileHeader, packed string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	header.CompressedSize64 = uint64(len(packed))
	member, _ := w.CreateRaw(&header)
	_, _ = io.WriteString(member, packed)
	_ = w.Close()
	return out.String()
}

func zipBomb(name, start, fill string, mebibytes int) string {
	header := zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: uint64(len(start) + mebibytes<<20)}
	return rawZip(header, deflated(start, fill, mebibytes))
}

// matBomb holds a square matrix of bytes, with side times 1024 rows.
func matBomb(fill string, side int32) string {
	size := side * side << 20
	start := matVariable("A", 6, side<<10, side<<10)[8:] + littleEndian(2, size)
	packed := "\x78\x9c" + deflated(littleEndian(14, int32(len(start))+size)+start, fill, int(side*side))
	return matFile(littleEndian(15, int32(len(packed))) + packed)
}

func harmfulBinaries() []binaryCase {
	link := zip.FileHeader{Name: "a.edges", UncompressedSize64: 4}
	link.SetMode(fs.ModeSymlink)
	const gzipHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"
	const expands = "expands to more than 100 times"
	packedMAT := matFile(matCompressed(pathMAT))
	emptyCOO := fileSet{"row.npy": npyList(), "col.npy": npyList(), "data.npy": npyList()}
	manyArrays := fileSet{}
	for i := range 1001 {
		manyArrays[fmt.Sprint(i, ".npy")] = ""
	}
	return []binaryCase{
		{name: "npy claims 10^24 values", graph: npyFile("<f8", "1000000000000, 1000000000000", ""), says: "limit"},
		{name: "npy claims 10^16 values", graph: npyFile("<f8", "100000000, 100000000", "12345678"), says: "cut short"},
		{name: "npy claims a header of 4 GB", graph: "\x93NUMPY\x02\x00\xff\xff\xff\xff{", says: "damaged"},
		{name: "npy claims strings of 4 GB", graph: zipFile(pathCSR, fileSet{"labels.npy": npyFile("<U999999999", "3,", "")}), says: "U999999999"},
		{name: "npz claims 10^8 nodes", graph: zipFile(emptyCOO, fileSet{"shape.npy": npyList(1e8, 1e8)}), says: "claims 100000000 nodes"},
		{name: "npz claims 10^8 features", graph: pathNPY, src: datasets.Source{Features: "x"}, says: "limit",
			others: fileSet{"x": zipFile(emptyCOO, fileSet{"shape.npy": npyList(3, 1e8)})}},
		{name: "npz has more rows than it claims", says: "has 4 pointers",
			graph: zipFile(fileSet{"indptr.npy": npyList(0, 1, 2, 3), "indices.npy": npyList(1, 0, 1), "data.npy": npyList(1, 1, 1), "shape.npy": npyList(2, 2)})},
		{name: "npz of too many arrays", graph: zipWith(zip.Store, manyArrays), says: "there are 1001 arrays"},
		{name: "mat claims 10^16 values", graph: matFile(matVariable("A", 6, 1e8, 1e8, matElement(9, littleEndian(1.0)))), says: "damaged"},
		{name: "mat claims a variable of 2 GB", graph: matFile(littleEndian[int32](14, 1<<31-8)), says: "cut short"},
		{name: "mat claims values of 2 GB", graph: matFile(matVariable("A", 6, 1<<14, 1<<14, littleEndian[uint32](9, 1<<31))), says: "damaged"},
		{name: "zip claims too little", graph: rawZip(zip.FileHeader{Name: "a.edges", Method: zip.Deflate, UncompressedSize64: 100}, deflated("", "1 2\n", 1000)), says: "damaged"},
		{name: "zip claims too much", graph: rawZip(zip.FileHeader{Name: "a.edges", UncompressedSize64: 1 << 60}, "1 2\n"), says: expands},
		{name: "a changed byte in a zip", graph: strings.Replace(zipWith(zip.Store, fileSet{"a.edges": "1 2\n"}), "1 2", "1 3", 1), says: "damaged"},
		{name: "a changed byte in an npz", graph: strings.Replace(zipWith(zip.Store, pathCSR), littleEndian(1.0, 1), littleEndian(1.0, 2), 1), says: "checksum"},
		{name: "a changed checksum in a mat", graph: packedMAT[:len(packedMAT)-4] + "1234", says: "checksum"},

		{name: "bomb of text", graph: zipBomb("a.edges", "", "1 2\n", 200), says: expands},
		{name: "bomb of zeros", graph: zipBomb("adj.npy", npyFile("|u1", "32768, 32768", ""), "\x00", 1024), says: expands},
		{name: "bomb of ones", graph: zipBomb("adj.npy", npyFile("|u1", "8192, 8192", ""), "\x01", 64), says: expands},
		{name: "gzipped bomb", graph: gzipHeader + deflated(npyFile("|u1", "8192, 8192", ""), "\x01", 64), says: expands},
		{name: "mat bomb of zeros", graph: matBomb("\x00", 32), says: expands},
		{name: "mat bomb of ones", graph: matBomb("\x01", 8), says: expands},
		// The padding makes room under the limit of the inner file alone.
		{name: "bomb in a zip", graph: zipFile(fileSet{"a.mat": matBomb("\x01", 8) + matMatrix("padding", 1, make([]float64, 1<<17)...)}), says: expands},
		{name: "zeros in a member that is read whole", graph: zipBomb("a.mat", matFile(pathMAT), "\x00", 16), says: expands},
		{name: "gzipped bomb in a zip", graph: zipFile(fileSet{"a.edges.gz": gzipHeader + deflated("", "1 2\n", 200)}), says: expands},

		{name: "path up", graph: zipFile(fileSet{"a.edges": "1 2", "d/../../x": ""}), says: "leads outside"},
		{name: "path up on Windows", graph: zipFile(fileSet{`..\a.edges`: "1 2"}), says: "leads outside"},
		{name: "path from the root", graph: zipFile(fileSet{"/a.edges": "1 2"}), says: "leads outside"},
		{name: "path from a drive", graph: zipFile(fileSet{`C:\a.edges`: "1 2"}), says: "leads outside"},
		{name: "link", graph: rawZip(link, "../x"), says: "link"},
	}
}

func TestHarmfulFilesAreRefusedInLittleMemory(t *testing.T) {
	scratch := t.TempDir()
	t.Chdir(scratch)
	t.Setenv("TMPDIR", scratch)
	for _, c := range harmfulBinaries() {
		t.Run(c.name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := c.load(t)
			runtime.ReadMemStats(&after)
			if err == nil || !strings.Contains(err.Error(), c.says) {
				t.Errorf("got %v, want an error that says %q", err, c.says)
			}
			if allocated := after.TotalAlloc - before.TotalAlloc; allocated > memoryCap {
				t.Errorf("allocated %d MiB", allocated>>20)
			}
		})
	}
	if written, err := os.ReadDir(scratch); err != nil || len(written) > 0 {
		t.Errorf("found %v on disk, and the error %v", written, err)
	}
}

// A dense matrix with one edge packs a thousandfold, and is no bomb.
func TestZerosMayPackPastTheRatio(t *testing.T) {
	if testing.Short() {
		t.Skip("slow: it unpacks large files")
	}
	const n = 2000
	cells := make([]float64, n*n)
	cells[1], cells[n] = 1, 1
	matrix := npyMatrix(n, cells...)
	for _, file := range []string{zipFile(fileSet{"adj.npy": matrix}), matFile(matCompressed(matMatrix("A", n, cells...)))} {
		d, err := binaryCase{graph: file}.load(t)
		if err != nil || d.Graph.NumNodes() != n || d.Graph.NumEdges() != 1 {
			t.Errorf("got %v, %v", d, err)
		}
	}
}

// A MAT-file that ends between two variables is a whole file, so each here has one.
func TestEveryCutOffFileIsRefused(t *testing.T) {
	for name, file := range (fileSet{
		"a.npy": pathNPY, "a.npy.gz": gzipFile(pathNPY), "a.npz": zipFile(pathCSR), "a.zip": zipFile(fileSet{"a.edges": "1 2\n"}),
		"dense.mat": matFile(pathMAT), "sparse.mat": matFile(pathSparse), "packed.mat": matFile(matCompressed(pathSparse)),
	}) {
		const longestMagic = 7
		for size := longestMagic; size < len(file); size++ {
			if _, err := loadFrom(t.Context(), datasets.Source{Path: name}, fileSet{name: file[:size]}); err == nil {
				t.Errorf("%s was read from %d of its %d bytes", name, size, len(file))
			}
		}
	}
}
