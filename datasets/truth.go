package datasets

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/commbench/commbench/datasets/internal/partition"
	"github.com/commbench/commbench/graph"
)

// readCommunityFiles reads the files of communities that may add nodes by position.
func (l *loader) readCommunityFiles(ctx context.Context) error {
	var truth input
	var text []byte // of the truth, if it may have to be read again
	var notes []string
	readTruth := func(in input) (err error) {
		l.TruthName = in.name
		l.Truth, notes, err = l.communities(in, partition.Options{Truth: true})
		return err
	}
	early := l.position != "" && l.src.Partition != ""
	if l.src.TruthFile != "" {
		err := l.src.read(ctx, l.src.TruthFile, func(in input) (err error) {
			if truth = in; early {
				if text, err = io.ReadAll(in); err != nil {
					return fmt.Errorf("%s: %w", in.name, err)
				}
				in.Reader = bytes.NewReader(text)
			}
			return readTruth(in)
		})
		if err != nil {
			return err
		}
	}
	var err error
	if early {
		if err = l.readPartition(ctx); err == nil && l.Truth != nil && l.Truth.NumNodes() < l.Graph.NumNodes() {
			truth.Reader = bytes.NewReader(text)
			err = readTruth(truth)
		}
	}
	l.Notes = append(l.Notes, notes...)
	return err
}

func (l *loader) readPartition(ctx context.Context) error {
	if l.src.Partition == "" {
		return nil
	}
	return l.src.read(ctx, l.src.Partition, func(in input) error {
		result, notes, err := l.communities(in, partition.Options{Column: l.src.PartitionColumn})
		l.Partition, l.Notes = result, append(l.Notes, notes...)
		return err
	})
}

// communities reads a truth or a partition. It adds the settings of the dataset to the options.
func (l *loader) communities(in input, options partition.Options) (*graph.Result, []string, error) {
	options.Separator, options.Missing, options.Vertices, options.Position = l.groups.Separator, l.groups.Missing, l.groups.Vertices, l.position
	options.Grow = func(ids []string) (*graph.Graph, error) {
		err := l.grow(ids)
		return l.Graph, err
	}
	return in.communities(options, l.Graph)
}

// readTruth sets the truth unless a file has, and returns its column if it has one.
func (l *loader) readTruth() (*column, error) {
	if l.src.TruthFile != "" {
		return nil, nil
	}
	name := cmp.Or(l.src.Truth, l.truth)
	if name == "" && l.circles != nil {
		var err error
		l.TruthName = "circles"
		l.Truth, _, err = input{Reader: bytes.NewReader(l.circles), name: l.Name + ".circles"}.communities(partition.Options{Truth: true}, l.Graph)
		return nil, err
	}
	if i := slices.IndexFunc(l.columns, func(c column) bool { return c.Class }); i >= 0 && name == "" {
		name = l.columns[i].Name
	}
	if name == "" {
		return nil, nil
	}
	c, err := l.find("truth", name)
	if err != nil {
		return nil, err
	}
	if c.attribute.Type() == graph.Vector {
		return nil, fmt.Errorf("truth: %q is a vector of features; name a column of classes", c.Name)
	}
	n := l.Graph.NumNodes()
	members := groups(c.attribute, n)
	if typ := c.attribute.Type(); c.Type == "" && (typ == graph.Categorical || typ == graph.Text) {
		if listed, ok, err := partition.OfColumn(c.Column, l.src.Separator); err != nil {
			return nil, err
		} else if ok {
			members = listed
			l.Notes = append(l.Notes, fmt.Sprintf("%s: read the cells of the truth %q as lists of communities; {{types=%s=categorical}} keeps them whole", c.Origin, c.Name, c.Name))
		}
	}
	truth, unlabelled, err := partition.Grouped(n, members)
	if err != nil {
		return nil, err
	}
	if l.Truth, l.TruthName = truth, c.Name; unlabelled == n && n > 0 {
		return nil, fmt.Errorf("%s: the truth column %q has no values; fill it in or choose another", c.Origin, c.Name)
	} else if unlabelled > 0 {
		l.Notes = append(l.Notes, fmt.Sprintf("%s: the truth %q labels %d of the %d nodes", c.Origin, c.Name, n-unlabelled, n))
	}
	for _, remark := range append(partition.Remarks(c.attribute.Levels()), c.RemarkOnNA()) {
		if remark != "" && (!c.own || c.Class) {
			l.Notes = append(l.Notes, fmt.Sprintf("%s: the truth %q %s", c.Origin, c.Name, remark))
			c.remark = ""
		}
	}
	return c, nil
}

// groups returns the nodes that have each value. A text is one value, not its words.
func groups(a *graph.Attribute, nodes int) [][]int32 {
	if a.Type() == graph.Text {
		byText := map[string][]int32{}
		for v := range int32(nodes) {
			byText[a.Value(v)] = append(byText[a.Value(v)], v)
		}
		delete(byText, "")
		return slices.Collect(maps.Values(byText))
	}
	members := make([][]int32, len(a.Levels()))
	for v := range int32(nodes) {
		for _, code := range a.Codes(v) {
			members[code] = append(members[code], v)
		}
	}
	return members
}
