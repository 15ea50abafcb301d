package external

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/graph"
	matrix "github.com/commbench/commbench/internal/features"
)

// Files are the temporary files in which programs get one dataset. The zero
// value is ready, and safe for concurrent use.
type Files struct {
	mutex   sync.Mutex
	dir     string
	written map[string]os.FileInfo
}

// Write makes the files that a command asks for, and returns their paths by
// placeholder. g must be the same on each call, but for having weights or not.
// A file is written once, and again only if a program has changed it.
func (f *Files) Write(g *graph.Graph, args []string) (map[string]string, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	prefix := ""
	if g.Weighted() {
		prefix = "weighted-"
	}
	paths := map[string]string{}
	for _, file := range []struct {
		placeholder, name string
		write             func(io.Writer) error
	}{
		{edges, prefix + "edges.csv", func(w io.Writer) error { return datasets.Write(w, "csv", g) }},
		{attributes, "attributes.csv", func(w io.Writer) error { return datasets.WriteAttributes(w, g) }},
		{features, "features.mtx", func(w io.Writer) error { return writeFeatures(w, g) }},
		{graphML, prefix + "graph.graphml", func(w io.Writer) error { return datasets.Write(w, "graphml", g) }},
	} {
		// Without attributes, {features} has passed CheckGraph only as a parameter or as a script's own text.
		if !uses(args, file.placeholder) || (file.placeholder == features && len(g.Attributes()) == 0) {
			continue
		}
		path, err := f.ensure(file.name, file.write)
		if err != nil {
			return nil, err
		}
		paths[file.placeholder] = path
	}
	return paths, nil
}

// writeFeatures writes the vectors of g, or if it has none the matrix X.
func writeFeatures(w io.Writer, g *graph.Graph) error {
	if !hasVector(g) {
		x := matrix.Of(g)
		vector, err := graph.NewVector(features, x.Cols, x.Offsets, x.Indices, x.Values)
		if err != nil {
			return err
		}
		if g, err = g.WithAttributes(vector); err != nil {
			return err
		}
	}
	return datasets.WriteFeatures(w, g)
}

func (f *Files) ensure(name string, write func(io.Writer) error) (path string, err error) {
	if f.dir == "" {
		if f.dir, err = os.MkdirTemp("", "commbench-"); err != nil {
			return "", err
		}
		f.written = map[string]os.FileInfo{}
	}
	path = filepath.Join(f.dir, name)
	if was := f.written[name]; was != nil {
		if now, err := os.Stat(path); err == nil && now.Size() == was.Size() && now.ModTime().Equal(was.ModTime()) {
			return path, nil
		}
		_ = os.Remove(path) // it is read-only; if it stays, writing says so
	}
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return "", err
	}
	if err := os.WriteFile(path, content.Bytes(), 0o400); err != nil {
		return "", err
	}
	f.written[name], err = os.Stat(path)
	return path, err
}

// Remove deletes the files.
func (f *Files) Remove() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.dir != "" {
		_ = os.RemoveAll(f.dir) // the system clears what stays in its temporary folder
		f.dir = ""
	}
}
