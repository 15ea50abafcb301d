package arrayfile_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/datasets"
)

const (
	pathFromZero    = "0,1 1,2"
	pathFromOne     = "1,2 2,3"
	pathFeatureRows = "; features=[1 0],[0 2],[3 4]"
	pathTruth       = "; truth [[0 1] [2]]"
	wholePath       = pathFromZero + pathFeatureRows + "; (class=0,0,1)" + pathTruth
)

// binaryCase is a dataset whose graph is in the file "g", unless the source says otherwise.
type binaryCase struct {
	name   string
	graph  string
	others fileSet
	src    datasets.Source
	// want is the contents of the dataset, and says part of a note or of the error.
	want, says string
}

func (c binaryCase) load(t *testing.T) (*datasets.Dataset, error) {
	if c.src.Path == "" {
		c.src.Path = "g"
	}
	files := fileSet{c.src.Path: c.graph}
	for name, content := range c.others {
		files[name] = content
	}
	return loadFrom(t.Context(), c.src, files)
}

var readableBinaries = []binaryCase{
	{name: "npy", graph: pathNPY, want: pathFromZero, says: "numbered the nodes from 0"},
	{name: "npy.gz", graph: gzipFile(pathNPY), want: pathFromZero},
	{name: "npy of Python 2", graph: npyFile("<f8", "3L, 3L", littleEndian(pathCells...)), want: pathFromZero},
	{name: "weights and a loop", graph: npyMatrix(2, 5, 2, 2, 0), want: "0,0,5 0,1,2"},
	{name: "loops and weights dropped", graph: npyMatrix(2, 5, -2, -2, 0), src: datasets.Source{Loops: "drop", Weight: "none"}, want: "0,1"},
	{name: "directed weights add up", graph: npyMatrix(2, 0, 2, 3, 0), want: "0,1,5", says: "directed"},
	{name: "three npy files", graph: pathNPY, others: fileSet{"x": pathFeatures, "y": pathClasses},
		src: datasets.Source{Features: "x", TruthFile: "y"}, want: pathFromZero + pathFeatureRows + pathTruth},
	{name: "rows join ids from 1 in any line order", graph: "3 2\n1 2\n", others: fileSet{"x": pathFeatures, "y": pathClasses},
		src: datasets.Source{Features: "x", TruthFile: "y"}, want: pathFromOne + pathFeatureRows + pathTruth},
	{name: "rows join by name", graph: "a b\nb c\n", src: datasets.Source{TruthFile: "y"}, want: "a,b b,c; truth [[0] [1 2]]",
		others: fileSet{"y": zipFile(fileSet{"labels.npy": pathClasses, "node_names.npy": npyFile("|S1", "3,", "cba")})}},
	{name: "npz", graph: zipFile(pathCSR, fileSet{"attr_matrix.npy": pathFeatures, "labels.npy": pathClasses}), want: wholePath, says: `"adj" (3 by 3) as the adjacency matrix`},
	{name: "an object array that is not needed", graph: zipFile(pathCSR, fileSet{"idx_to_node.npy": npyFile("|O", "", "\x80\x02")}), want: pathFromZero, says: "never unpickled"},
	{name: "a mask is not the truth", graph: zipFile(pathCSR, fileSet{"train_mask.npy": pathClasses}), want: pathFromZero},
	{name: "names as ids", graph: zipFile(pathCSR, fileSet{"node_names.npy": npyFile("|S1", "3,", "cab"), "labels.npy": pathClasses}),
		src: datasets.Source{NodeID: "name"}, want: "a,b a,c; (name=a,b,c); (class=0,1,0); truth [[0 2] [1]]"},
	{name: "mat", graph: matFile(matCompressed(pathSparse), pathFeaturesMAT, matMatrix("gnd", 1, 1, 1, 2)),
		want: pathFromOne + pathFeatureRows + "; (class=1,1,2)" + pathTruth, says: `"gnd" (1 by 3) as the classes`},
	{name: "mat.gz", graph: gzipFile(matFile(pathMAT)), want: pathFromOne},
	{name: "told by shape alone", graph: matFile(matMatrix("p", 3, pathCells...), matMatrix("q", 3, 1, 0, 3, 0, 2, 4), matMatrix("r", 3, 1, 1, 2), matMatrix("k", 1, 2)),
		want: pathFromOne + pathFeatureRows + "; (class=1,1,2)" + pathTruth, says: `did not use "k"`},
	{name: "a name beats a shape", graph: matFile(matMatrix("S", 3, 1, 1, 1, 1, 1, 1, 1, 1, 1), pathMAT), want: pathFromOne, says: `did not use "S"`},
	{name: "one-hot classes are not features", graph: matFile(pathMAT, matMatrix("gnd", 3, 1, 1, 2), matMatrix("label_onehot", 3, 1, 1, 0, 0, 0, 1)),
		want: pathFromOne + "; (class=1,1,2)" + pathTruth, says: `did not use "label_onehot"`},
	{name: "features by column", graph: matFile(pathMAT, matMatrix("X", 2, 1, 0, 0, 2, 3, 4)), want: pathFromOne + pathFeatureRows, says: "transposed"},
	{name: "a column for each class", graph: matFile(pathMAT, matMatrix("group", 3, 1, 1, 0, 0, 1, 1)), want: pathFromOne + "; (class=1,1|2,2); truth [[0 1] [1 2]]"},
	{name: "NaN is no class", graph: matFile(pathMAT, matMatrix("Label", 3, 0, math.NaN(), 7)), want: pathFromOne + "; (class=0,,7); truth [[0] [2]]"},
	{name: "a logical sparse matrix as MATLAB writes it", want: pathFromOne, graph: matFile(matVariable("A", 5|1<<9, 3, 3,
		matElement(5, littleEndian[int32](1, 0, 2, 1)), matElement(5, littleEndian[int32](0, 1, 3, 4)), matElement(9, "\x01\x01\x01\x01")))},
	{name: "a big-endian MAT-file", graph: matBigEndian(3, pathCells...), want: pathFromOne},
	{name: "Facebook100", graph: matFile(matMatrix("A", 2, 0, 1, 1, 0), matMatrix("local_info", 2, 1, 2, 2, 0, 30, 31, 0, 0, 5, 5, 2008, 2009, 0, 1234567)),
		src:  datasets.Source{Truth: "dorm"},
		want: "1,2; status=1,2; gender=2,; major=30,31; minor=,; (dorm=5,5); year=2008,2009; high_school=,1234567; truth [[0 1]]"},

	{name: "zip of npy files", want: wholePath, graph: zipFile(fileSet{
		"d/d_adj.npy": pathNPY, "d/d_feat.npy": pathFeatures, "d/d_label.npy": pathClasses, "d/README": "text", "__MACOSX/d/._d_adj.npy": "junk"})},
	{name: "zip of a mat file", graph: zipFile(fileSet{"d.mat": matFile(matCompressed(pathMAT))}), want: pathFromOne},
	{name: "zip of an npz file", graph: zipFile(fileSet{"d.npz": zipFile(pathCSR)}), want: pathFromZero},
	{name: "zip of a graph and its description", graph: zipFile(fileSet{"k.edges.gz": gzipFile("0 1\n1 2\n"), "k.txt": "About k"}), want: pathFromZero, says: `did not use "k.txt"`},
	{name: "zip of edges and arrays", graph: zipFile(fileSet{"edges.csv": "0,1\n1,2\n", "features.npy": pathFeatures, "labels.npy": pathClasses}),
		want: pathFromZero + pathFeatureRows + pathTruth, says: `"labels.npy" as the truth`},
	{name: "classes in JSON are not features", graph: zipFile(fileSet{"edges.csv": "0,1\n1,2\n", "labels.json": `{"0": [0], "1": [0], "2": [1]}`}),
		want: pathFromZero, says: `did not use "labels.json"`},
	{name: "the labels of the nodes are the truth", graph: zipFile(fileSet{"edges.csv": "0,1\n1,2\n", "nodes_labels.csv": "id,class\n0,p\n1,p\n2,q\n"}),
		want: pathFromZero + pathTruth, says: `"nodes_labels.csv" as the truth`},
	{name: "a lone target is the class", graph: zipFile(fileSet{"a_edges.csv": "0,1\n1,2\n", "a_target.csv": "id,target\n0,p\n1,p\n2,q\n"}),
		want: pathFromZero + "; (target=p,p,q)" + pathTruth, says: "is the class"},
	{name: "files beside a zip", graph: zipFile(fileSet{"edges.csv": "0,1\n1,2\n", "nodes.csv": "id,a\n0,p\n1,q\n2,r\n", "labels.npy": pathClasses}),
		others: fileSet{"more": "id,b\n0,u\n1,v\n2,v\n"}, src: datasets.Source{Attributes: "more", Truth: "b"},
		want: pathFromZero + "; a=p,q,r; (b=u,v,v); truth [[0] [1 2]]"},
}

func TestBinaryFiles(t *testing.T) {
	for _, c := range readableBinaries {
		t.Run(c.name, func(t *testing.T) {
			d, err := c.load(t)
			if err != nil {
				t.Fatal(err)
			}
			if got := contents(d); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if notes := strings.Join(d.Notes, "\n"); !strings.Contains(notes, c.says) {
				t.Errorf("no note says %q:\n%s", c.says, notes)
			}
		})
	}
}

var refusedBinaries = []binaryCase{
	{name: "not square", graph: npyMatrix(3, 1, 0, 0, 2, 3, 4, 5, 6, 7, 8, 9, 1), says: "square matrix"},
	{name: "fractions as ends", graph: npyMatrix(3, 1, 0, 0, 2, 3, 0.5), says: "edge 2 has the end 0.5"},
	{name: "three dimensions", graph: npyFile("<f8", "1, 1, 1", littleEndian(1.0)), says: "3 dimensions"},
	{name: "complex", graph: npyFile("<c16", "1, 1", littleEndian(1.0, 0)), says: "complex"},
	{name: "negative", graph: npyMatrix(2, 0, -1, -1, 0), says: "row 0, column 1 is negative"},
	{name: "NaN", graph: matFile(matMatrix("A", 2, 0, math.NaN(), 1, 0)), src: datasets.Source{Weight: "none"}, says: "row 2, column 1"},
	{name: "two arrays in one file", graph: pathNPY + pathNPY, says: "more data"},
	{name: "a text format asked for", graph: pathNPY, src: datasets.Source{Format: "csv"}, says: "remove --graph-format"},
	{name: "a named weight", graph: pathNPY, src: datasets.Source{Weight: "w"}, says: "no named weights"},
	{name: "no names", graph: pathNPY, src: datasets.Source{NodeID: "name"}, says: "--node-id"},
	{name: "two graphs", graph: matFile(pathMAT, pathSparse), says: `"W" (3 by 3), "A" (3 by 3)`},
	{name: "one name twice", graph: matFile(pathMAT, pathMAT), says: "more than one"},
	{name: "two unnamed graphs", graph: matFile(matMatrix("PAP", 3, pathCells...), matMatrix("PLP", 3, pathCells...)), says: "rmfield(load('g'), {'PLP'})"},
	{name: "two truths", graph: matFile(pathMAT, matMatrix("Label", 3, 1, 1, 2), matMatrix("Class", 3, 1, 2, 2)), says: "more than one variable could be the classes"},
	{name: "features or classes", graph: matFile(pathMAT, matMatrix("q", 3, 1, 1, 0, 0, 0, 1)), says: "may be features or classes"},
	{name: "features of another graph", graph: matFile(pathMAT, matMatrix("fea", 2, 1, 2, 3, 4)), says: "each of the 3 nodes"},
	{name: "classes in a cell array", graph: matFile(pathMAT, matVariable("labels", 1, 3, 1)), says: "a cell array"},
	{name: "classes as objects", graph: zipFile(pathCSR, fileSet{"labels.npy": npyFile("|O", "3,", "\x80\x02")}), says: "never unpickled"},
	{name: "fractional classes", graph: matFile(pathMAT, matMatrix("y", 3, 1, 1.5, 2)), says: "value 2 is 1.5"},
	{name: "classes that would merge", graph: zipFile(pathCSR, fileSet{"y.npy": npyFile("<i8", "3,", littleEndian[int64](1<<53, 1<<53+1, 0))}), says: "2^53"},
	{name: "an index out of range", graph: zipFile(pathCSR, fileSet{"adj_indices.npy": npyList(1, 0, 3, 1)}), says: "from 0 to 2"},
	{name: "pointers that fall", graph: zipFile(pathCSR, fileSet{"adj_indptr.npy": npyList(0, 3, 1, 4)}), says: "from 3 to 4"},
	{name: "rows for other ids", graph: "a b\nb c\n", others: fileSet{"x": pathFeatures}, src: datasets.Source{Features: "x"}, says: "exactly 0 to 2 or 1 to 3"},
	{name: "too few rows", graph: pathNPY, others: fileSet{"y": npyList(0, 1)}, src: datasets.Source{TruthFile: "y"}, says: "each of the 3 nodes"},
	{name: "pairs as classes", graph: pathNPY, others: fileSet{"y": npyMatrix(3, 0, 0, 1, 0, 2, 1)}, src: datasets.Source{TruthFile: "y"}, says: "zeros and ones"},
	{name: "names or positions", graph: pathNPY, src: datasets.Source{TruthFile: "y"}, says: "by position or by their names",
		others: fileSet{"y": zipFile(fileSet{"labels.npy": pathClasses, "node_names.npy": npyList(2, 1, 0)})}},
	{name: "names that are the ids but for one", graph: pathNPY, src: datasets.Source{TruthFile: "y"}, says: "do not name each node once",
		others: fileSet{"y": zipFile(fileSet{"labels.npy": pathClasses, "node_ids.npy": npyList(3, 1, 2)})}},
	{name: "features from 0 for nodes from 1", graph: matFile(pathMAT), others: fileSet{"x": `{"0": [0], "1": [1], "2": [1]}`}, src: datasets.Source{Features: "x"}, says: "one off"},
	{name: "features from 1 for nodes from 0", graph: pathNPY, others: fileSet{"x": `{"1": [0], "2": [1], "3": [1]}`}, src: datasets.Source{Features: "x"}, says: "one off"},
	{name: "an array as a table", graph: pathNPY, others: fileSet{"x": pathFeatures}, src: datasets.Source{Attributes: "x"}, says: "as --features"},

	{name: "Planetoid", graph: "\x80\x02ccollections", src: datasets.Source{Path: "ind.cora.graph"}, says: `p = "ind.cora."`},
	{name: "Planetoid's text file", graph: "1\n2\n", src: datasets.Source{Path: "ind.cora.test.index"}, says: "Planetoid"},
	{name: "Planetoid in a zip", graph: zipFile(fileSet{"ind.cora.graph": "\x80\x02c", "ind.cora.x": "\x80\x02c"}), says: "Planetoid"},
	{name: "PyTorch", graph: zipFile(fileSet{"archive/data.pkl": "\x80\x02"}), says: "torch.load"},
	{name: "old PyTorch", graph: "\x80\x02\x8a\x0a", src: datasets.Source{Path: "data.pt"}, says: "torch.load"},
	{name: "MATLAB 7.3", graph: fmt.Sprintf("%-124s\x00\x02IM", "MATLAB 7.3 MAT-file"), says: "s = load('g'); save('converted.mat', '-struct', 's', '-v7')"},
	{name: "complex in MATLAB", graph: matFile(matVariable("A", 6|1<<11, 2, 2, matElement(9, littleEndian(0.0, 1, 1, 0)), matElement(9, littleEndian(0.0, 2, 2, 0)))), says: "complex numbers"},
	{name: "MATLAB 4", graph: littleEndian[int32](0, 1, 1, 0, 2) + "A\x00" + littleEndian(1.0), src: datasets.Source{Path: "old.mat"}, says: "not of level 5"},

	{name: "zip without a graph", graph: zipFile(fileSet{"a.png": "picture"}), says: `"a.png"`},
	{name: "zip of two graphs", graph: zipFile(fileSet{"0.edges": "1 2", "414.edges": "1 2"}), says: `"0.edges", "414.edges"`},
	{name: "zip of two forms", graph: zipFile(fileSet{"adj.npy": pathNPY, "edges.csv": "1,2"}), says: "more than one graph"},
	{name: "zip of two folders of arrays", graph: zipFile(fileSet{"a/adj.npy": pathNPY, "b/adj.npy": pathNPY}), says: "more than one variable"},
	{name: "zip of two tables", graph: zipFile(fileSet{"edges.csv": "1,2", "nodes.csv": "", "attr.csv": ""}), says: "could be the --attributes"},
	{name: "zip of several targets", graph: zipFile(fileSet{"edges.csv": "1,2", "target.csv": "id,days,mature\n1,7,no\n2,9,yes\n"}), says: `"days", "mature"; name that one with --truth`},
	{name: "zip without a table for --id", graph: zipFile(fileSet{"edges.csv": "1,2"}), src: datasets.Source{Path: "g.zip", ID: "id"}, says: "--id"},
	{name: "an error names the member", graph: zipFile(fileSet{"d/a.edges": "1 2 1\n2 3 -1\n"}), says: "g/d/a.edges:2:"},
}

func TestBinaryRefusals(t *testing.T) {
	for _, c := range refusedBinaries {
		t.Run(c.name, func(t *testing.T) {
			if _, err := c.load(t); err == nil || !strings.Contains(err.Error(), c.says) {
				t.Errorf("got %v, want an error that says %q", err, c.says)
			}
		})
	}
}

func TestAPartitionMayBeAnArray(t *testing.T) {
	d, err := binaryCase{graph: "1 2\n2 3\n"}.load(t)
	if err != nil {
		t.Fatal(err)
	}
	for name, file := range (fileSet{"p.npy": npyList(7, 7, 3), "p.mat": matFile(matMatrix("idx", 3, 2, 2, 1))}) {
		result, _, err := datasets.ReadPartition(strings.NewReader(file), name, d.Graph)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(result.Communities()); got != "[[0 1] [2]]" {
			t.Errorf("%s gave %s", name, got)
		}
	}
}

// An archive must give what its members give when they are named one by one.
func TestArchivesOfTextForms(t *testing.T) {
	words := func(delimiter string, one int) string {
		row := slices.Repeat([]string{"0"}, 30)
		row[one] = "1"
		return strings.Join(row, delimiter)
	}
	rows := func(layout, delimiter string) string {
		return fmt.Sprintf(layout, 0, words(delimiter, 0), 5) + fmt.Sprintf(layout, 1, words(delimiter, 1), 5) + fmt.Sprintf(layout, 2, words(delimiter, 29), 6)
	}
	for name, form := range map[string]struct {
		files fileSet
		src   datasets.Source
	}{
		"LINQS": {
			fileSet{"c/c.cites": "0\t1\n2\t1\n", "c/c.content": rows("%d\t%s\tclass%d\n", "\t"), "c/README": "About c"},
			datasets.Source{Path: "c/c.cites", Attributes: "c/c.content"},
		},
		"Geom-GCN": {
			fileSet{"out1_graph_edges.txt": "node_id\tnode_id\n0\t1\n2\t1\n", "out1_node_feature_label.txt": "node_id\tfeature\tlabel\n" + rows("%d\t%s\t%d\n", ","), "c_split_0.6_0.2_0.npz": ""},
			datasets.Source{Path: "out1_graph_edges.txt", Attributes: "out1_node_feature_label.txt", Truth: "label"},
		},
		"ego network": {
			fileSet{"9.edges": "0 1\n2 1\n", "9.feat": rows("%[1]d %[2]s\n", " "), "9.circles": "circle0\t0\t1\ncircle1\t1\t2\n", "9.egofeat": "0", "8.feat": "1 0"},
			datasets.Source{Path: "9.edges", Attributes: "9.feat", TruthFile: "9.circles"},
		},
		"MUSAE": {
			fileSet{"P_edges.csv": "from,to\n0,1\n2,1\n", "P.json": `{"0": [1], "1": [0, 2], "2": []}`, "P_target.csv": "id,mature,new_id\n70,True,2\n71,False,0\n72,False,1\n"},
			datasets.Source{Path: "P_edges.csv", Features: "P.json", Attributes: "P_target.csv", ID: "new_id", Truth: "mature"},
		},
		"matrix": {
			fileSet{"ELwork.dat": "0 1 0\n1 0 1\n0 1 0\n", "ELattr.dat": "1 a\n2 a\n3 b\n"},
			datasets.Source{Path: "ELwork.dat", Attributes: "ELattr.dat"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			want, err := loadFrom(t.Context(), form.src, form.files)
			if err != nil {
				t.Fatal(err)
			}
			got, err := loadFrom(t.Context(), datasets.Source{Path: "a.zip", ID: form.src.ID, Truth: form.src.Truth}, fileSet{"a.zip": zipFile(form.files)})
			if err != nil {
				t.Fatal(err)
			}
			if contents(got) != contents(want) || got.Name != "a" {
				t.Errorf("got %q: %s\nwant %s", got.Name, contents(got), contents(want))
			}
		})
	}
}

func TestATruthAmongTheCoordinatesIsFlagged(t *testing.T) {
	// Each matrix has a row for each of six nodes, whose classes are 0, 0, 1, 1, 2, 2.
	for name, c := range map[string]struct {
		cells []float64
		want  bool
	}{
		"the number of the class":   {[]float64{1, 0, 0, 0, 1, 1, 0, 1, 1, 2, 0, 2}, true},
		"two classes with a number": {[]float64{1, 0, 0, 0, 1, 2, 0, 2, 1, 2, 0, 2}, false},
		"one node off":              {[]float64{1, 0, 0, 0, 1, 1, 0, 1, 1, 2, 0, 1}, false},
		"all but one indicator":     {[]float64{1, 0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1}, true},
		"one indicator":             {[]float64{1, 0, 0, 0, 0, 1, 1, 1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1}, false},
	} {
		files := fileSet{"g": "0 1\n2 3\n4 5\n", "x": npyMatrix(6, c.cells...), "y": npyList(0, 0, 1, 1, 2, 2)}
		d, err := loadFrom(t.Context(), datasets.Source{Path: "g", Features: "x", TruthFile: "y"}, files)
		if err != nil {
			t.Fatal(err)
		}
		if d.TruthIsInput != c.want {
			t.Errorf("%s: TruthIsInput is %v", name, d.TruthIsInput)
		}
	}
}

func TestEdgesPositionsAndMissingValues(t *testing.T) {
	type source = datasets.Source
	pairs, classes := npyMatrix(3, 1, 2, 2, 1, 2, 3), npyList(5, 5, 6, 6)
	booleans := fileSet{
		"format.npy": npyFile("|S3", "", "coo"), "shape.npy": npyList(3, 3),
		"row.npy": npyList(0, 0, 1), "col.npy": npyList(1, 1, 2), "data.npy": npyFile("|b1", "3,", "\x01\x01\x01"),
	}
	facebook := matFile(matMatrix("A", 2, 0, 1, 1, 0), matMatrix("local_info", 2, append([]float64{0, 3}, slices.Repeat([]float64{1}, 12)...)...))
	for _, c := range []binaryCase{
		{name: "a lone array of edges", graph: pairs, want: pathFromOne},
		{name: "weights", graph: zipFile(fileSet{"edge_index.npy": npyMatrix(2, 0, 1, 2, 2), "edge_weight.npy": npyList(3, 4)}), want: "0,2,3 1,2,4"},
		{name: "node 0 is isolated", graph: zipFile(fileSet{"edges.npy": pairs, "y.npy": classes}), want: pathFromOne + "; (class=5,5,6,6); truth [[0 1] [2 3]]"},
		{name: "ends from 1", graph: zipFile(fileSet{"edges.npy": pairs, "y.npy": pathClasses}), want: pathFromOne + "; (class=0,0,1)" + pathTruth},
		{name: "either start", graph: matFile(matMatrix("edges", 3, 1, 2, 2, 2, 1, 3), matMatrix("y", 4, 5, 5, 6, 6)), says: "--by-position=1"},
		{name: "ends beyond the rows", graph: zipFile(fileSet{"edges.npy": pairs, "y.npy": npyList(1, 2)}), says: "2 rows without ids cannot hold"},
		{name: "more rows than nodes", graph: pathNPY, others: fileSet{"y": classes}, src: source{TruthFile: "y"}, says: "use --by-position"},
		{name: "rows by position", graph: pathNPY, others: fileSet{"y": classes, "x": npyMatrix(4, 1, 2, 3, 4)}, src: source{TruthFile: "y", Features: "x", ByPosition: "true"},
			want: pathFromZero + "; features=[1],[2],[3],[4]; truth [[0 1] [2 3]]"},
		{name: "a missing class", graph: pathNPY, others: fileSet{"y": matFile(matMatrix("y", 3, -1, 1, 1))}, src: source{TruthFile: "y", Missing: "-1"}, want: pathFromZero + "; truth [[1 2]]"},
		{name: "a truth beside a partition", graph: pathNPY, others: fileSet{"y": matFile(matMatrix("gnd", 3, 1, 1, 2), matMatrix("idx", 3, 1, 2, 2))}, src: source{Partition: "y"}, says: "--partition-column idx"},
		{name: "repeated booleans", graph: zipFile(booleans), others: fileSet{"x": zipFile(booleans)}, src: source{Features: "x"}, want: pathFromZero + "; features=[0 1 0],[0 0 1],[0 0 0]"},
		{name: "code 0 is missing", graph: facebook, src: source{Use: []string{}}, want: "1,2; (status=,3)"},
		{name: "code 0 is kept", graph: facebook, src: source{Use: []string{}, Missing: "none"}, want: "1,2; (status=0,3)"},
	} {
		d, err := c.load(t)
		if c.says != "" && (err == nil || !strings.Contains(err.Error(), c.says)) || c.says == "" && err != nil {
			t.Errorf("%s: got the error %v", c.name, err)
		} else if err == nil {
			if got, _, _ := strings.Cut(contents(d), "; (gender"); got != c.want {
				t.Errorf("%s: got %s, want %s", c.name, got, c.want)
			}
		}
	}
}

func TestLabelsBesideAResultAreNoPartition(t *testing.T) {
	for name, c := range map[string]struct{ array, want string }{
		"z":         {npyMatrix(4, 1, 0, 0, 1, 1, 0, 0, 1), "use --partition-column z"},
		"test_pred": {npyList(0, 1, 0, 1), "use --partition-column test_pred"},
		"pred":      {npyMatrix(4, .9, .1, .2, .8, .7, .3, .4, .6), "does not hold labels"},
	} {
		files := fileSet{"g": "0 1\n1 2\n2 3\n", "f": zipFile(fileSet{"labels.npy": npyList(0, 0, 1, 1), name + ".npy": c.array})}
		if _, err := loadFrom(t.Context(), datasets.Source{Path: "g", Partition: "f"}, files); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got the error %v, want %s", name, err, c.want)
		}
	}
}
