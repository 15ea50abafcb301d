package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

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
				results.Bars, results.Lines, results.Spread, results.CriticalDifference, results.NetworkDrawing, results.Heatmap)),
			s.checkSelection(at, figure.Selection),
			s.source.errorAt(at.at("x"), s.checkAxis(figure, "x", figure.X, results.Lines, results.Heatmap)),
			s.source.errorAt(at.at("y"), s.checkAxis(figure, "y", figure.Y, results.Heatmap)),
			s.source.errorAt(at.at("log"), s.checkLog(figure)),
			s.source.errorAt(at.at("width"), checkWidth(figure.Width)),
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

// checkAxis makes sure that a figure whose kind is among those given, and no
// other, names a swept parameter for an axis.
func (s *Spec) checkAxis(figure results.Figure, axis, parameter string, kinds ...results.FigureKind) error {
	swept := s.settings(figure.Selection)
	switch needed := slices.Contains(kinds, figure.Kind); {
	case !needed && parameter != "":
		return fmt.Errorf("%s is not for kind = %q: lines take x, and a heatmap takes x and y", axis, figure.Kind)
	case needed && swept[parameter] == nil:
		return fmt.Errorf("%s must be a parameter given as a list: %w", axis, suggest.Unknown("swept parameter", parameter, sortedKeys(swept)))
	case needed && axis == "y" && figure.X == figure.Y:
		return errors.New("x and y must be different parameters")
	}
	return nil
}

// settings returns the values of each parameter that the selected entries sweep.
// As in a figure, a parameter of the datasets hides one of the algorithms.
func (s *Spec) settings(selection results.Selection) map[string][]string {
	ofDatasets, swept := map[string][]string{}, map[string][]string{}
	datasets, algorithms := (&results.Folder{Manifest: &s.outline}).Select(selection)
	for _, d := range datasets {
		for name, value := range s.outline.Datasets[d].Swept {
			ofDatasets[name] = append(ofDatasets[name], value)
		}
	}
	for _, a := range algorithms {
		for name, value := range s.outline.Algorithms[a].Swept {
			swept[name] = append(swept[name], value)
		}
	}
	maps.Copy(swept, ofDatasets)
	return swept
}

// checkLog makes sure that the figure has the axes that are to be logarithmic,
// and that each setting of a parameter has a place on one.
func (s *Spec) checkLog(figure results.Figure) error {
	if figure.Log == "" {
		return nil
	}
	axes := map[results.FigureKind][]string{results.Lines: {"x", "y", "xy"}, results.Bars: {"y"}, results.Spread: {"x"}}[figure.Kind]
	if axes == nil {
		return fmt.Errorf("log is for lines, bars and spread, not for kind = %q", figure.Kind)
	}
	if !slices.Contains(axes, figure.Log) {
		return fmt.Errorf(`with kind = %q, log must be "%s"`, figure.Kind, strings.Join(axes, `" or "`))
	}
	for _, setting := range s.settings(figure.Selection)[figure.X] {
		if x, _ := strconv.ParseFloat(setting, 64); figure.Log != "y" && (!(x > 0) || math.IsInf(x, 1)) {
			return fmt.Errorf("%s = %s has no place on a logarithmic axis, which needs numbers above 0", figure.X, setting)
		}
	}
	return nil
}
