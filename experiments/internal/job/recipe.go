package job

import (
	"context"
	"fmt"
	"reflect"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/perturb"
	"github.com/commbench/commbench/internal/reading"
)

// Recipe says how to make one graph: read or generate it, and then perturb it.
// The seed of the source serves both the generator and the perturbation.
type Recipe struct {
	Source  datasets.Source
	Perturb catalog.Values
	// Replays says to read the files as Readings has it, and to doubt nothing. The
	// checksum of the graph then shows whether that was right.
	Replays  bool
	Readings reading.Choices
}

// Loader makes graphs. It keeps the original of the last perturbed one, so that
// a file is read once for all its copies.
type Loader struct {
	// Guide has how the files of the last graph were read.
	Guide *reading.Guide

	source   datasets.Source
	original *datasets.Dataset
}

// Load makes the graph of a recipe.
func (l *Loader) Load(ctx context.Context, recipe Recipe) (*datasets.Dataset, error) {
	source := recipe.Source
	source.Open = nil // Functions cannot be compared.
	if source.Generator == "" {
		source.Seed = 0
	}
	original := l.original
	if original == nil || !reflect.DeepEqual(source, l.source) || recipe.Replays && !reflect.DeepEqual(recipe.Readings, l.Guide.Made) || !recipe.Replays && l.Guide.Replays {
		l.original, l.Guide = nil, &reading.Guide{InSpec: true, Replays: recipe.Replays, Given: recipe.Readings}
		var err error
		if original, err = datasets.Load(reading.With(ctx, l.Guide), recipe.Source); err != nil {
			return nil, err
		}
	}
	if len(recipe.Perturb) == 0 {
		return original, nil
	}
	l.source, l.original = source, original
	data := *original
	var err error
	data.Graph, err = perturb.Apply(ctx, original.Graph, recipe.Perturb, recipe.Source.Seed, source.Threads)
	return &data, err
}

// Graph is a graph that a plan has loaded once.
type Graph struct {
	Recipe
	// Name is for messages.
	Name, Checksum string
}

// LoadAgain makes a graph for its runs, and refuses one that is not as planned.
func (l *Loader) LoadAgain(ctx context.Context, planned Graph) (*datasets.Dataset, error) {
	data, err := l.Load(ctx, planned.Recipe)
	if err != nil {
		return nil, fmt.Errorf("dataset %s: %w", planned.Name, err)
	}
	if Checksum(data) != planned.Checksum {
		return nil, fmt.Errorf("dataset %s changed while the experiment ran; run it again", planned.Name)
	}
	return data, nil
}
