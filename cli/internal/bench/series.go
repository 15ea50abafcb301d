package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"
)

// series is the history of one benchmark, as far as its values are comparable.
type series struct {
	seriesKey
	points []*point // oldest first
}

type seriesKey struct {
	benchmark, unit string
	// basis is what the values depend on: for counts the Go version and the
	// architecture, and for times the baseline.
	basis string
}

// point has the counts of a commit, or its times as ratios to the baseline's. The
// times of the baseline itself have no values, since their ratio is exactly 1.
type point struct {
	commit
	values []float64
}

// timeline is the content of a history.
type timeline struct {
	series []*series
	// commits are those of all series, oldest first, and position has their indices.
	commits  []commit
	position map[string]int
}

// add adds values to the point of a commit.
func (s *series) add(c commit, values ...float64) {
	i := slices.IndexFunc(s.points, func(p *point) bool { return p.hash == c.hash })
	if i < 0 {
		i, s.points = len(s.points), append(s.points, &point{commit: c})
	}
	s.points[i].values = append(s.points[i].values, values...)
}

// trial has the values of one series in one run.
type trial struct {
	seriesKey
	commit, baseline commit
	sides            [2][]float64
}

// trials groups the results of a history by series and run.
func trials(history *Results) (list []*trial) {
	var keys []string
	if len(history.settings("pkg")) > 1 {
		keys = []string{"pkg"}
	}
	type trialKey struct {
		seriesKey
		run, commit string
	}
	byKey := map[trialKey]*trial{}
	for _, line := range history.lines {
		key, value, ok := valueOf(line, keys)
		side := slices.Index([]string{oldSide: roleBaseline, newSide: roleCommit}, line.GetConfig(keyRole))
		if !ok || side < 0 {
			continue
		}
		id := trialKey{key, line.GetConfig(keyRun), line.GetConfig(keyCommit)}
		if byKey[id] == nil {
			t := &trial{seriesKey: key}
			t.commit, _ = recordedCommit(line, roleCommit) // readHistory has checked both.
			t.baseline, _ = recordedCommit(line, roleBaseline)
			byKey[id], list = t, append(list, t)
		}
		byKey[id].sides[side] = append(byKey[id].sides[side], value)
	}
	return list
}

// valueOf returns the count of a result or else its time, with its series.
func valueOf(line *benchfmt.Result, keys []string) (key seriesKey, value float64, ok bool) {
	name := qualified(fullName(line), line, keys)
	if value, ok = line.Value(unitInstructions); ok {
		basis := fmt.Sprintf("%s on %s/%s", line.GetConfig(keyGo), line.GetConfig("goos"), line.GetConfig("goarch"))
		return seriesKey{name, unitInstructions, basis}, value, true
	}
	value, ok = line.Value(unitTime)
	return seriesKey{name, unitTime, line.GetConfig(keyBaseline)}, value, ok && value > 0
}

// newTimeline sorts the results of a history into series. Repeated measurements of
// a commit are pooled.
func newTimeline(history *Results) (*timeline, error) {
	t := &timeline{}
	byKey, baselines := map[seriesKey]*series{}, map[*series]*point{}
	for _, trial := range trials(history) {
		baseline, values := &point{trial.baseline, trial.sides[oldSide]}, trial.sides[newSide]
		if trial.unit == unitTime {
			if len(values) != len(baseline.values) {
				return nil, fmt.Errorf("%s: %s has %d times at commit %s and %d of the baseline, but they are taken in pairs; remove that run's block",
					history.name, trial.benchmark, len(values), trial.commit.short(), len(baseline.values))
			}
			for i := range values {
				values[i] /= baseline.values[i]
			}
			baseline.values = nil
		}
		if len(values) == 0 {
			continue
		}
		s := byKey[trial.seriesKey]
		if s == nil {
			s = &series{seriesKey: trial.seriesKey}
			byKey[s.seriesKey], t.series = s, append(t.series, s)
			if !baseline.time.IsZero() && (trial.unit == unitTime || len(baseline.values) > 0) {
				baselines[s] = baseline
			}
		}
		s.add(trial.commit, values...)
	}
	if len(t.series) == 0 {
		return nil, fmt.Errorf("%s has no times or counts under \"%s: %s\"; a history is written by bench run --record", history.name, keyRole, roleCommit)
	}
	t.order(baselines)
	return t, nil
}

// order sorts the commits and points. A series begins with its baseline if that is
// older, unless another series of the benchmark covers commits between them: the
// steps there would count a second time, for the wrong commit.
func (t *timeline) order(baselines map[*series]*point) {
	numbered := true
	for _, s := range t.series {
		unknown := func(p *point) bool { return p != nil && p.number == 0 }
		numbered = numbered && !slices.ContainsFunc(s.points, unknown) && !unknown(baselines[s])
	}
	// Dates can go backwards along a branch, and numbers cannot.
	compare := func(p, q *point) int {
		if numbered && p.number != q.number {
			return cmp.Compare(p.number, q.number)
		}
		return cmp.Or(p.time.Compare(q.time), strings.Compare(p.hash, q.hash))
	}
	for _, s := range t.series {
		slices.SortFunc(s.points, compare)
	}
	var all []*point
	for _, s := range t.series {
		baseline := baselines[s]
		between := func(p *point) bool { return compare(baseline, p) < 0 && compare(p, s.points[0]) < 0 }
		covers := func(other *series) bool {
			return other.benchmark == s.benchmark && other.unit == s.unit && slices.ContainsFunc(other.points, between)
		}
		if baseline != nil && compare(baseline, s.points[0]) < 0 && !slices.ContainsFunc(t.series, covers) {
			s.points = slices.Insert(s.points, 0, baseline)
		}
		all = append(all, s.points...)
	}
	slices.SortFunc(all, compare)
	t.position = map[string]int{}
	for _, p := range all {
		if _, seen := t.position[p.hash]; !seen {
			t.position[p.hash], t.commits = len(t.commits), append(t.commits, p.commit)
		}
	}
}

// step is the change of a series between two of its points.
type step struct {
	*measure
	series   *series
	from, to *point
}

func (s *series) step(from, to *point) step {
	m := &measure{benchmark: s.benchmark, unit: s.unit, better: -1, exact: s.unit == unitInstructions, before: from.values, after: to.values}
	if from.values == nil {
		m.before, m.paired = slices.Repeat([]float64{1}, len(to.values)), true
	}
	return step{m, s, from, to}
}

// Thresholds are the least changes that count as a step, as fractions.
type Thresholds struct{ Time, Instructions float64 }

// judgeSteps judges changes as the gate does. All times share one error rate.
func judgeSteps(steps []step, least Thresholds) {
	for unit, threshold := range map[string]float64{unitTime: least.Time, unitInstructions: least.Instructions} {
		r := &Report{Rules: Rules{Threshold: threshold}}
		for _, s := range steps {
			if s.unit == unit {
				r.measures = append(r.measures, s.measure)
			}
		}
		r.judge()
	}
}

// of returns the threshold of a unit.
func (t Thresholds) of(unit string) float64 {
	if unit == unitInstructions {
		return t.Instructions
	}
	return t.Time
}

// changes returns the judged changes between neighbouring points, oldest first, and
// those from the first point of each series to its last.
func (t *timeline) changes(least Thresholds) (neighbours, overall []step) {
	for _, s := range t.series {
		for i, p := range s.points[1:] {
			neighbours = append(neighbours, s.step(s.points[i], p))
		}
		if len(s.points) > 1 {
			overall = append(overall, s.step(s.points[0], s.points[len(s.points)-1]))
		}
	}
	slices.SortStableFunc(neighbours, func(a, b step) int { return cmp.Compare(t.position[a.to.hash], t.position[b.to.hash]) })
	judgeSteps(neighbours, least)
	judgeSteps(overall, least)
	return neighbours, overall
}
