package textio

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const zipMagic = "PK\x03\x04"

// IsZip reports whether a file that starts with head is a zip archive of other
// files. A workbook and a PyTorch file are zip archives too, and are not meant.
func IsZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte(zipMagic)) && !isWorkbook(head) && !isTorch(head)
}

func isWorkbook(head []byte) bool {
	holds := func(part string) bool { return bytes.Contains(head, []byte(part)) }
	return slices.ContainsFunc([]string{"[Content_Types]", "docProps/", "_rels/", "opendocument"}, holds) || strings.HasPrefix(firstMember(head), "xl/")
}

func isTorch(head []byte) bool { return strings.HasSuffix(firstMember(head), "/data.pkl") }

// firstMember returns the name of the first file in a zip archive, as far as head has it.
func firstMember(head []byte) string {
	const lengthAt, nameAt = 26, 30
	if len(head) < nameAt {
		return ""
	}
	length := int(head[lengthAt]) | int(head[lengthAt+1])<<8
	return string(head[nameAt:min(len(head), nameAt+length)])
}

// planetoidName matches the eight files of a Planetoid dataset, and captures what they share.
var planetoidName = regexp.MustCompile(`^((?:.*[/\\])?ind\..+\.)(x|y|tx|ty|allx|ally|graph|test\.index)$`)

// The lines of Python that convert a file. Row i of Planetoid's tx and ty belongs
// to the node on line i of test.index, and some nodes have no row.
const (
	planetoidLine = `import pickle, numpy as np, scipy.sparse as sp; p = %q; ` +
		`g, ax, tx, ay, ty = [pickle.load(open(p + s, 'rb'), encoding='latin1') for s in ('graph', 'allx', 'tx', 'ally', 'ty')]; ` +
		`at = np.r_[:len(ay), np.loadtxt(p + 'test.index', int)]; e = np.unique([(u, v) for u in g for v in g[u]], axis=0); n = max(max(g), at.max()) + 1; ` +
		`P = sp.eye(n, format='csc')[:, at]; ` +
		`np.savez_compressed('converted.npz', adj_row=e[:, 0], adj_col=e[:, 1], adj_data=np.ones(len(e)), adj_shape=[n, n], features=(P @ sp.vstack([ax, tx])).toarray(), labels=P @ np.vstack([ay, ty]))`
	torchLine = `import torch, numpy as np; d = torch.load(%q, map_location='cpu', weights_only=False); d = d[0] if isinstance(d, (tuple, list)) else d; ` +
		`e = np.unique(np.asarray(d['edge_index']), axis=1); n = len(d['x']); ` +
		`np.savez_compressed('converted.npz', adj_row=e[0], adj_col=e[1], adj_data=np.ones(e.shape[1]), adj_shape=[n, n], features=np.asarray(d['x']), labels=np.asarray(d['y']))`
	pickleLine = `import pickle, scipy.sparse as sp; sp.save_npz('converted.npz', sp.csr_matrix(pickle.load(open(%q, 'rb'), encoding='latin1')))`
)

// QuoteMATLAB writes text as MATLAB code.
func QuoteMATLAB(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// refuseBinary says what a file is that is not text, and how to get at its data.
func refuseBinary(head []byte, name string) error {
	const unsafe = "which is not read, since loading it can run any code; if you trust it, convert it in Python"
	has := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	holds := func(part string) bool { return bytes.Contains(head, []byte(part)) }
	extension := strings.ToLower(filepath.Ext(name))
	isPickle := len(head) > 1 && head[0] == 0x80 && head[1] >= 2 && head[1] <= 5
	resave := fmt.Sprintf("convert it in MATLAB: s = load(%s); save('converted.mat', '-struct', 's', '-v7')", QuoteMATLAB(name))
	switch planetoid := planetoidName.FindStringSubmatch(name); {
	case planetoid != nil && (isPickle || planetoid[2] == "test.index"):
		return fmt.Errorf("this is part of a Planetoid dataset, a set of pickles, %s: "+planetoidLine, unsafe, planetoid[1])
	case has(zipMagic) && isTorch(head), (isPickle || has(zipMagic)) && (extension == ".pt" || extension == ".pth"):
		return fmt.Errorf("this is a PyTorch .pt file, a pickle, %s: "+torchLine, unsafe, name)
	case isPickle:
		return fmt.Errorf("this is a Python pickle, %s. For a matrix: "+pickleLine, unsafe, name)
	case has("MATLAB 7.3"):
		return errors.New("this is a MATLAB 7.3 file, which is HDF5 and is not read; " + resave)
	case has("\x89HDF\r\n"):
		return errors.New("this is an HDF5 file, which is not read; save its arrays with numpy.savez")
	case has("\x93NUMPY"), has("MATLAB 5.0 MAT-file") && len(head) >= 128:
		return errors.New("this is a NumPy or MATLAB file, not a table; give it as the graph, as {{features}} or as {{truth_file}}")
	case extension == ".mat" && (has("MATLAB ") || has("# Created by Octave") || holds("\x00\x00") && markedEncoding(head) == nil):
		return errors.New("this MAT-file is cut short, or is not of level 5; download it again, or " + resave)
	case has("\xd0\xcf\x11\xe0"), has(zipMagic) && isWorkbook(head):
		return errors.New("this is a spreadsheet workbook; save it as CSV")
	case has(zipMagic):
		return errors.New("this is a zip archive, a .npz file or a workbook, not a table; unpack an archive, give .npz as {{features}}, and for a workbook save it as CSV")
	case has("BZh") && holds("1AY&SY"), has("\xfd7zXZ"), has("\x28\xb5\x2f\xfd"), has("\x1f\x8b"), holds("ustar\x00"), holds("ustar  \x00"):
		return errors.New("this is an archive, or compressed other than once with gzip; unpack it first")
	}
	return nil
}
