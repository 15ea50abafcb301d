package bench

import "slices"

// isResult reports whether a unit identifies what a benchmark computed.
func isResult(unit string) bool { return unit == unitChecksum || unit == unitRevision }

// judgeResults judges what each benchmark computed. Another checksum fails
// however the scores moved, since an algorithm that drops a constraint scores
// higher. A risen revision accepts it, and any fall in the scores with it.
func (r *Report) judgeResults() {
	revised, differs := map[string]bool{}, map[string]bool{}
	for _, m := range r.measures {
		switch {
		case m.unit == unitRevision:
			revised[m.benchmark] = slices.Min(m.after) > slices.Max(m.before)
		case m.unit != unitChecksum:
		case slices.Min(m.before) != slices.Max(m.before):
			m.verdict = varies
		case m.differs():
			m.verdict, differs[m.benchmark] = changed, true
		}
	}
	for _, m := range r.measures {
		score := m.unit == unitModularity || m.unit == unitNMI
		switch {
		case !score && !isResult(m.unit), m.verdict == varies, m.verdict == tooFew, !m.differs():
		case revised[m.benchmark]:
			m.verdict = accepted
		case differs[m.benchmark] && m.verdict != regressed:
			m.verdict = changed
		}
	}
}

// differs reports whether the new side has a value that the old one lacks.
func (m *measure) differs() bool {
	old := slices.Sorted(slices.Values(m.before))
	return slices.ContainsFunc(m.after, func(x float64) bool {
		_, found := slices.BinarySearch(old, x)
		return !found
	})
}
