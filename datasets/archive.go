package datasets

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/commbench/commbench/datasets/internal/archive"
	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/internal/textio"
)

// errIDWithoutTable refuses a setting that would have no effect.
var errIDWithoutTable = errors.New("{{id}} names a column of the attribute table, and there is none; add {{attributes}}, or use {{node_id}} for the graph file")

// file reads the graph file, which may be a zip archive of a whole dataset.
func (l *loader) file(ctx context.Context, options graphfile.Options) error {
	return l.src.read(ctx, l.src.Path, func(in input) error {
		const enough = 512
		buffered := bufio.NewReader(in.Reader)
		in.Reader = buffered
		head, err := buffered.Peek(enough)
		if err != nil && !errors.Is(err, io.EOF) {
			return fmt.Errorf("%s: %w", in.name, err)
		}
		if textio.IsZip(head) {
			return l.archive(ctx, in, options)
		}
		if l.src.ID != "" && l.src.Attributes == "" {
			return errIDWithoutTable
		}
		return l.graphFile(in, options)
	})
}

// archive reads the members of a zip archive as if they had been named one by
// one. Any files that the source names beside it are joined afterwards.
func (l *loader) archive(ctx context.Context, in input, options graphfile.Options) error {
	name := in.name
	data, err := io.ReadAll(in)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	z, err := archive.OpenZip(data, len(data))
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	members, err := archive.FindDataset(z.Names())
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if l.src.ID != "" && l.src.Attributes == "" && members.Attributes == "" {
		return errIDWithoutTable
	}
	l.src.Open = openMembers(z, name+"/", l.src.Open)
	if members.Graph == "" {
		in.Reader = bytes.NewReader(data)
		err = l.graphFile(in, options)
	} else {
		err = l.members(ctx, members, name, options)
	}
	if len(members.Unused) > 0 {
		l.Notes = append(l.Notes, fmt.Sprintf("%s: did not use %s", name, archive.List(members.Unused)))
	}
	return err
}

func (l *loader) members(ctx context.Context, members archive.Dataset, archiveName string, options graphfile.Options) error {
	folder := archiveName + "/"
	err := l.src.read(ctx, folder+members.Graph, func(in input) error { return l.graphFile(in, options) })
	if err != nil {
		return err
	}
	l.Name = datasetName(archiveName)
	choices := []string{textio.Quote(members.Graph) + " as the graph"}
	if members.Attributes != "" {
		choices = append(choices, textio.Quote(members.Attributes)+" as the attributes")
		idColumn := l.src.ID
		if l.src.Attributes != "" {
			idColumn = "" // The setting is for the table that the source names.
		}
		err = l.src.read(ctx, folder+members.Attributes, func(in input) error {
			if err := l.join(in, idColumn); err != nil || !members.Targets {
				return err
			}
			return l.markTarget(in.name)
		})
	}
	if members.Features != "" && err == nil {
		choices = append(choices, textio.Quote(members.Features)+" as the features")
		err = l.src.read(ctx, folder+members.Features, l.joinFeatures)
	}
	if members.Truth != "" && cmp.Or(l.src.Truth, l.src.TruthFile) == "" {
		choices = append(choices, textio.Quote(members.Truth)+" as the truth")
		l.src.TruthFile = folder + members.Truth
	}
	l.Notes = append([]string{archiveName + ": read " + strings.Join(choices, ", ")}, l.Notes...)
	return err
}

// markTarget keeps the class in a table of targets from reaching an algorithm,
// unless the source already says which column is the truth or which are in use.
func (l *loader) markTarget(table string) error {
	if l.src.Truth != "" || l.src.Use != nil {
		return nil
	}
	var names []string
	var target *column
	for i, c := range l.columns {
		if c.Origin == table {
			names, target = append(names, c.Name), &l.columns[i]
		}
	}
	if len(names) > 1 {
		return fmt.Errorf("%s: this table holds what is to be predicted, in one of the columns %s; name that one with {{truth}}, or name the columns for the algorithms with {{use}}",
			table, archive.List(names))
	}
	if target != nil {
		target.Class = true
		l.Notes = append(l.Notes, fmt.Sprintf("%s: the only column, %q, is the class", table, target.Name))
	}
	return nil
}

// openMembers returns a [Source.Open] that finds paths under folder in z, and
// leaves the others to open.
func openMembers(z *archive.Zip, folder string, open func(string) (io.ReadCloser, error)) func(string) (io.ReadCloser, error) {
	if open == nil {
		open = openFile
	}
	return func(path string) (io.ReadCloser, error) {
		name, inside := strings.CutPrefix(path, folder)
		if !inside {
			return open(path)
		}
		member, err := z.Open(name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		return member, nil
	}
}

// FileSize lets [archive.FileSize] see through to a member.
func (c cancellable) FileSize() int { return archive.FileSize(c.r) }
