package experiments

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/commbench/commbench/internal/suggest"
	"github.com/commbench/commbench/results"
)

func (s *Spec) checkFigures() error {
	names := fileNames{}
	for i, figure := range s.file.Figures {
		at := place{section: "figure", index: i}
		figure.Summary = cmp.Or(figure.Summary, s.outline.Statistics.Summary)
		if err := cmp.Or(
			s.source.errorAt(at.at("name"), names.claim(&figure.Name, &figure.Caption)),
			s.source.errorAt(at.at("summary"), checkSummary(&figure.Summary)),
			s.source.errorAt(at.at("kind"), oneOf("kind", &figure.Kind,
				results.Bars, results.Lines, results.Spread, results.CriticalDifference, results.NetworkDrawing)),
			s.checkSelection(at, figure.Selection),
			s.source.errorAt(at.at("x"), s.checkAxis(figure)),
		); err != nil {
			return err
		}
		if figure.Kind != results.NetworkDrawing {
			figure.Metric = cmp.Or(figure.Metric, s.outline.Metrics[0].Name)
			if err := s.measure(figure.Metric); err != nil {
				return s.source.errorAt(at.at("metric"), err)
			}
		}
		s.outline.Figures = append(s.outline.Figures, figure)
	}
	return nil
}

// checkAxis makes sure that lines, and only they, run over a swept parameter.
func (s *Spec) checkAxis(figure results.Figure) error {
	if figure.Kind != results.Lines {
		if figure.X != "" {
			return errors.New(`x is for kind = "lines"`)
		}
		return nil
	}
	swept := map[string]bool{}
	datasets, algorithms := (&results.Folder{Manifest: &s.outline}).Select(figure.Selection)
	for _, d := range datasets {
		for name := range s.outline.Datasets[d].Swept {
			swept[name] = true
		}
	}
	for _, a := range algorithms {
		for name := range s.outline.Algorithms[a].Swept {
			swept[name] = true
		}
	}
	if swept[figure.X] {
		return nil
	}
	return fmt.Errorf("x must be a parameter given as a list: %w", suggest.Unknown("swept parameter", figure.X, sortedKeys(swept)))
}
