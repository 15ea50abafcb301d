package datasets

import (
	"io"

	"github.com/commbench/commbench/datasets/internal/arrayfile"
	"github.com/commbench/commbench/datasets/internal/graphfile"
	"github.com/commbench/commbench/datasets/internal/nodetable"
	"github.com/commbench/commbench/datasets/internal/partition"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

// input is a file that is about to be read.
type input struct {
	io.Reader
	name, encoding string
	file           reading.File
}

// open returns the arrays of a NumPy or MATLAB file, or else the text.
func (in input) open() (*arrayfile.File, *textio.Reader, error) {
	arrays, rest, err := arrayfile.Open(in.Reader, in.name)
	if err != nil {
		return nil, nil, err
	} else if arrays != nil {
		arrays.File = in.file
		return arrays, nil, nil
	}
	in.Reader = rest
	text, err := in.text()
	return nil, text, err
}

func (in input) text() (*textio.Reader, error) {
	text, err := textio.Open(in.Reader, in.name, in.encoding)
	if err == nil {
		text.File = in.file
	}
	return text, err
}

func (in input) graph(options graphfile.Options) (*graphfile.Document, error) {
	arrays, text, err := in.open()
	if err != nil {
		return nil, err
	} else if arrays != nil {
		return arrays.Graph(options)
	}
	return graphfile.Read(text, options)
}

func (in input) features(options nodetable.Options, g *graph.Graph) (*nodetable.Table, error) {
	arrays, text, err := in.open()
	if err != nil {
		return nil, err
	} else if arrays != nil {
		return arrays.Features(options.Position, g)
	}
	return nodetable.ReadFeatures(text, options, g)
}

func (in input) communities(options partition.Options, g *graph.Graph) (*graph.Result, []string, error) {
	arrays, text, err := in.open()
	if err != nil {
		return nil, nil, err
	} else if arrays != nil {
		result, err := arrays.Communities(options, g)
		return result, arrays.Notes(), err
	}
	result, err := partition.Read(text, options, g)
	return result, text.Notes(), err
}
