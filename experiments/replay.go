package experiments

import (
	"context"
	"reflect"
	"slices"

	"github.com/commbench/commbench/datasets"
	"github.com/commbench/commbench/experiments/internal/job"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/results"
)

// mostReadings bounds the search for the reading that a stored checksum means.
const mostReadings = 100

// loadAsStored loads a graph for the plan. A dataset that the results folder has
// is read as it was then. The first graph settles how all later loads read the files.
func (p *Plan) loadAsStored(ctx context.Context, id graphID) (data *datasets.Dataset, err error) {
	recipe := &p.spec.datasets[id.dataset].recipe
	if stored := p.spec.storedDataset(id); stored != nil {
		// An older folder records no readings, or too few. Its checksum says which were meant.
		for queue, i := []reading.Choices{stored.Readings}, 0; i < min(len(queue), mostReadings) && data == nil; i++ {
			recipe.Replays, recipe.Readings = true, queue[i]
			if data, err = p.load(ctx, id); err != nil || job.Checksum(data) != stored.Checksum {
				data, recipe.Replays, recipe.Readings = nil, false, nil
				queue = append(queue, p.loader.Guide.Others()...)
			}
		}
	}
	if data == nil {
		data, err = p.load(ctx, id)
	}
	if guide := p.loader.Guide; err == nil && id.graph == 0 {
		recipe.Replays, recipe.Readings, p.manifest.Datasets[id.dataset].Readings = true, guide.Made, guide.Made
		if guide.Departs {
			data = new(*data)
			data.Notes = append(slices.Clip(data.Notes), reading.Departure+"; for that, choose another --out")
		}
	}
	return data, err
}

// storedDataset returns what the results folder says of the first graph of a
// dataset that is read from files. It returns nil if the folder of a run has the
// dataset with other keys or other files, since the user then means other data.
func (s *Spec) storedDataset(id graphID) *results.Dataset {
	source := s.file.Datasets[s.datasets[id.dataset].at.index].Source
	names := slices.DeleteFunc([]string{source.Path, source.Attributes, source.Features, source.TruthFile}, func(name string) bool { return name == "" })
	m := s.stored
	if id.graph > 0 || len(names) == 0 || m == nil && s.Folder == "" {
		return nil
	}
	if m == nil {
		var err error
		if m, err = results.ReadManifest(s.Folder); err != nil {
			return nil // Running reports a manifest that cannot be read.
		}
		then, err := decode(m.Name, "", []byte(m.Spec.Text), s.files)
		if err != nil || !slices.ContainsFunc(then.file.Datasets, func(keys datasetKeys) bool { return reflect.DeepEqual(keys.Source, source) }) {
			return nil
		}
		for _, name := range names {
			sum, _ := s.files.checksum(name) // Loading reports a file that cannot be read.
			if !slices.ContainsFunc(m.Spec.Inputs, func(input results.Input) bool { return input.Path == name && input.SHA256 == sum }) {
				return nil
			}
		}
	}
	i := slices.IndexFunc(m.Datasets, func(d results.Dataset) bool { return d.ID() == s.outline.Datasets[id.dataset].ID() && d.Checksum != "" })
	if i < 0 {
		return nil
	}
	return &m.Datasets[i]
}
