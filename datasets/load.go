package datasets

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/internal/textio"
)

// Load reads or generates a dataset. An error about a file starts with the file
// and the line, and says how to put it right. For a built-in dataset that has
// not been downloaded it wraps [ErrUnavailable].
//
// The dataset does not depend on the order of the lines in any file.
func Load(ctx context.Context, src Source) (*Dataset, error) {
	guide := reading.From(ctx)
	d, err := load(ctx, src)
	if err == nil {
		guide.WordAll(d.Notes)
	}
	return d, guide.WordError(err)
}

func load(ctx context.Context, src Source) (*Dataset, error) {
	options, err := src.options()
	if err != nil {
		return nil, err
	}
	l := &loader{src: src, position: options.Position, namesIn: map[string][]string{}}
	switch {
	case src.Generator != "":
		err = l.generated(ctx)
	case src.Path != "":
		err = l.file(ctx, options)
	default:
		err = l.builtIn(options)
	}
	if err == nil && l.src.Attributes != "" {
		err = l.src.read(ctx, l.src.Attributes, func(in input) error { return l.join(in, l.src.ID) })
	}
	if err == nil && l.src.Features != "" {
		err = l.src.read(ctx, l.src.Features, l.joinFeatures)
	}
	if err == nil && src.Path != "" && l.Graph.NumNodes() == 0 {
		err = fmt.Errorf("%s: there are no nodes and no edges; check the export that made the file, and put quotes round any id that starts with # or %%", displayName(src.Path))
	}
	if err == nil {
		err = l.finish(ctx)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	d := l.Dataset
	d.Name = cmp.Or(src.Name, d.Name)
	return &d, nil
}

// loader is a dataset in the making. Its Graph has no attributes, and its
// Columns are empty, until finish.
type loader struct {
	Dataset
	src      Source
	position tabular.Position
	columns  []column
	namesIn  map[string][]string // the columns that each file has, replaced ones included
	truth    string              // the truth column of a built-in or generated dataset
	circles  []byte              // the truth file of a built-in ego network
}

// options checks the settings before any file is opened.
func (src Source) options() (graphfile.Options, error) {
	o := graphfile.Options{Format: src.Format, Weight: src.Weight, NodeID: src.NodeID, Threads: src.Threads}
	o.Source, o.Target, o.Missing = src.Source, src.Target, textio.Missing(src.Missing)
	if strings.EqualFold(o.Weight, tabular.NoWeights) {
		o.Weight = tabular.NoWeights
	}
	var errs []error
	choice := func(what, value string, valid ...string) int {
		i := slices.Index(valid, strings.ToLower(cmp.Or(value, valid[0])))
		if i < 0 {
			errs = append(errs, suggest.Unknown(what, value, valid))
		}
		return max(i, 0)
	}
	o.Header = []tabular.Header{tabular.HeaderAuto, tabular.HeaderYes, tabular.HeaderNo}[choice("header setting", src.Header, "auto", "yes", "no")]
	o.Repeats = []graph.Repeats{graph.RepeatsAuto, graph.RepeatsSum, graph.RepeatsOnce, graph.RepeatsMax, graph.RepeatsMin}[choice("rule for repeats", src.Repeats, "auto", "sum", "once", "max", "min")]
	o.Position = []tabular.Position{"", "true", "0", "1"}[choice("position", string(src.ByPosition), "false", "true", "0", "1")]
	o.DropLoops = choice("rule for loops", src.Loops, "keep", "drop") == 1
	for _, name := range slices.Sorted(maps.Keys(src.Types)) {
		if typ := src.Types[name]; !slices.Contains(nodetable.Types, typ) {
			errs = append(errs, fmt.Errorf("column %q: %w", name, suggest.Unknown("type", string(typ), typeNames())))
		}
	}
	if o.Format == "auto" {
		o.Format = ""
	} else if o.Format != "" {
		_, err := graphfile.Extensions(o.Format)
		errs = append(errs, err)
	}
	if src.Encoding != "" {
		_, err := textio.FindEncoding(src.Encoding)
		errs = append(errs, err)
	}
	return o, cmp.Or(append(errs, src.conflict(o))...)
}

func typeNames() (names []string) {
	for _, typ := range nodetable.Types {
		names = append(names, string(typ))
	}
	return names
}

// conflict refuses settings that cannot hold together, or that would have no effect.
func (src Source) conflict(o graphfile.Options) error {
	piped := slices.DeleteFunc([]string{src.Path, src.Attributes, src.Features, src.TruthFile, src.Partition}, func(path string) bool { return path != "-" })
	switch {
	case src.Name == "" && src.Path == "" && src.Generator == "":
		return errors.New("the dataset has no name, path or generator; give one")
	case src.Path != "" && src.Generator != "":
		return errors.New("the dataset has both a path and a generator; keep one")
	case src.Truth != "" && src.TruthFile != "":
		return errors.New("the dataset has both a truth column and a truth file; keep one")
	case (src.Source == "") != (src.Target == ""):
		return errors.New("a source column and a target column go together; give both {{source}} and {{target}}")
	case len(piped) > 1:
		return errors.New("only one file can come from standard input; give the others by name")
	case src.ID != "" && src.Attributes == "" && !strings.EqualFold(filepath.Ext(src.Path), ".zip"): // An archive may hold the table.
		return errIDWithoutTable
	case src.Path == "" && (o.Format != "" || o.Header != tabular.HeaderAuto || o.NodeID != "" || o.Source != "" || o.Weight != "" && o.Weight != tabular.NoWeights):
		return errors.New("a format, a header, a node id and the columns of the edges apply to a graph file, and this dataset has no path; remove the setting")
	}
	return nil
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// read opens a file for use, whose reads fail once ctx is done.
func (src Source) read(ctx context.Context, path string, use func(input) error) error {
	open := src.Open
	if open == nil {
		open = openFile
	}
	f, err := open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // nothing was written
	return use(input{cancellable{ctx, f}, displayName(path), src.Encoding, reading.File{Guide: reading.From(ctx), Path: path}})
}

func openFile(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w; check the path", path, fs.ErrNotExist)
	} else if err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: this is a folder; name a file in it", path)
	}
	return os.Open(path)
}

type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}

func (l *loader) graphFile(in input, options graphfile.Options) error {
	doc, err := in.graph(options)
	if err != nil {
		return err
	}
	l.Dataset = Dataset{Name: datasetName(in.name), Graph: doc.Graph, Format: doc.Format, Notes: doc.Notes}
	l.groups.Vertices = doc.Vertices
	columns, notes, err := nodetable.FoldColumns(doc.Columns, doc.Graph.NumNodes(), l.tableOptions(), in.file)
	if err != nil {
		return err
	}
	l.Notes = append(l.Notes, notes...)
	l.add(columns)
	if remark := similarIDs(doc.Graph); remark != "" {
		l.Notes = append(l.Notes, in.name+": the list of node ids "+remark)
	}
	return nil
}

// datasetName is the name of a file without its folder and its extension.
func datasetName(path string) string {
	base := strings.TrimSuffix(filepath.Base(path), ".gz")
	return cmp.Or(strings.TrimSuffix(base, filepath.Ext(base)), base)
}

// similarIDs remarks on two ids that may be one name typed in two ways. A graph
// too large to have been typed is not searched.
func similarIDs(g *graph.Graph) string {
	const mostTyped = 20_000
	if g.NumNodes() > mostTyped {
		return ""
	}
	return nodetable.NearDuplicates(tabular.IDs(g))
}

func (l *loader) builtIn(options graphfile.Options) error {
	r, err := findRecipe(l.src.Name)
	if err != nil {
		return err
	}
	data, err := r.read(r.file)
	if err != nil {
		return err
	}
	options.DropLoops = options.DropLoops || r.dropLoops && l.src.Loops == ""
	if !r.Download {
		options.NodeID = "id"
	}
	doc, err := input{Reader: bytes.NewReader(data), name: r.file}.graph(options)
	if err != nil {
		return err
	}
	l.Graph = doc.Graph
	l.add(doc.Columns)
	if r.table != "" {
		if data, err = r.read(r.table); err != nil {
			return err
		}
		if err := l.join(input{Reader: bytes.NewReader(data), name: r.table}, ""); err != nil {
			return err
		}
	}
	for i := range l.columns {
		c := &l.columns[i]
		c.own, c.used = true, slices.Contains(r.use, c.Name) || c.IsMatrix()
		if r.school {
			c.used = i != tabular.FindName(l.names(), l.src.Truth)
			for v := 0; v < len(c.Values) && l.src.Missing == "none"; v++ {
				c.Values[v] = cmp.Or(c.Values[v], "0")
			}
		}
		if c.Class {
			c.Name = "class"
		}
		if c.Type != graph.Vector {
			c.Type = cmp.Or(r.types[c.Name], graph.Categorical)
		}
	}
	l.Dataset = Dataset{Name: r.Name, Graph: l.Graph, Format: doc.Format, Credit: r.Credit, Citations: slices.Clone(r.citations)}
	l.truth = r.truth
	if r.circles != "" {
		l.circles, err = r.read(r.circles)
	}
	return err
}

func (l *loader) generated(ctx context.Context) error {
	d, err := generate(ctx, l.src.Generator, l.src.Params, l.src.Seed, l.src.Threads)
	if err != nil {
		return err
	}
	for _, a := range d.Columns {
		c := column{Column: nodetable.ColumnOf(a, d.Graph), attribute: a, own: true, used: slices.Contains(d.Graph.Attributes(), a)}
		c.Origin = d.Name
		l.columns = append(l.columns, c)
	}
	l.Dataset, l.truth = Dataset{Name: d.Name, Graph: d.Graph, Notes: d.Notes, Credit: d.Credit, Citations: d.Citations}, d.TruthName
	return nil
}
