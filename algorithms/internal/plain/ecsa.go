package plain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ECSA is the clustering of Zhou, Martin and Pan, "Evidential community detection
// using structural and attribute information" (2015), which their section 3.1
// calls ECMwR. It updates the masses M and the prototypes V in turn. With τ = 0
// it is ECM, and if moreover the focal sets are the single communities, FCM.
type ECSA struct {
	X [][]float64 // X[i] is the point of node i.
	// W[i][j] is the number of attribute values that i and j share, and W[i][i] is 0.
	W                 [][]float64
	Alpha, Delta, Tau float64
	A                 [][]int32   // A[k] is a focal set of communities, which may be empty.
	M                 [][]float64 // M[i][k] is m_i(A_k), the mass that node i gives to A_k.
	V                 [][]float64 // V[c] is the prototype of community c.
}

// Solve is the outer loop. From the given M and V it updates both in turn, at most
// so many times, until no mass moves by more than the tolerance.
//
// Our reading: the masses are substituted once for each update of the prototypes. The
// paper repeats the substitution until it converges.
func (p *ECSA) Solve(iterations int, tolerance float64) error {
	for range iterations {
		before := slices.Concat(p.M...)
		p.UpdateMasses()
		if err := p.UpdatePrototypes(); err != nil {
			return err
		}
		if floats.Distance(before, slices.Concat(p.M...), math.Inf(1)) <= tolerance {
			break
		}
	}
	return nil
}

// Objective is J of Eq. 1. Its last term, τ·Σ_i Σ_j w_ij·K_ij with the K of Eq. 2,
// is τ·Σ_i Σ_k m_ik·g_ik.
func (p *ECSA) Objective() (J float64) {
	for i := range p.X {
		for k, m := range p.M[i] {
			J += p.a(i, k) * m * m
			J += p.Tau * m * p.g(i, k)
		}
	}
	return J
}

// a is the factor of m_ik² in Eq. 1: δ² for the empty set, and otherwise
// |A_k|^α·d_ik², where d_ik is the distance from x_i to the mean prototype of A_k.
func (p *ECSA) a(i, k int) float64 {
	size := float64(len(p.A[k]))
	if size == 0 {
		return p.Delta * p.Delta
	}
	barycentre := make([]float64, len(p.X[i]))
	for _, c := range p.A[k] {
		floats.AddScaled(barycentre, 1/size, p.V[c])
	}
	d := floats.Distance(p.X[i], barycentre, 2)
	// Our reading: d² is at least 1e-12, so that a point may lie on a prototype.
	return math.Pow(size, p.Alpha) * max(d*d, 1e-12)
}

// g is Σ_j w_ij·Σ_{A_k∩A_l=∅} m_jl, the inner sum of Eq. 6: the mass that nodes
// with the values of node i give to the sets that contradict A_k.
func (p *ECSA) g(i, k int) (sum float64) {
	for l := range p.A {
		meet := slices.ContainsFunc(p.A[l], func(c int32) bool { return slices.Contains(p.A[k], c) })
		if meet {
			continue
		}
		for j := range p.X {
			sum += p.W[i][j] * p.M[j][l]
		}
	}
	return sum
}

// UpdateMasses applies Eq. 4 to one node after another. Each sees the new masses
// of those before it, which is the Seidel scheme that the paper suggests.
func (p *ECSA) UpdateMasses() {
	for i := range p.X {
		// Eq. 5: the mass of ECM is in proportion to 1/a_ik.
		ecm := make([]float64, len(p.A))
		for k := range p.A {
			ecm[k] = 1 / p.a(i, k)
		}
		floats.Scale(1/floats.Sum(ecm), ecm)

		// Eq. 6, in our reading: our copy is garbled, so we derived it again from
		// Eq. 1 and 3. It is (ḡ_i − g_ik)/a_ik, where ḡ_i is the mean of g_ik under
		// the masses of ECM.
		var meanG float64
		for k := range p.A {
			meanG += ecm[k] * p.g(i, k)
		}

		// Eq. 4. For the empty set it gives the same as Eq. 7, the rest of the unit.
		m := make([]float64, len(p.A))
		for k := range p.A {
			re := (meanG - p.g(i, k)) / p.a(i, k)
			m[k] = ecm[k] + p.Tau*re
		}

		// The clipping after Eq. 7: set negative masses to 0, and make the sum 1 again.
		for k := range m {
			m[k] = max(0, m[k])
		}
		floats.Scale(1/floats.Sum(m), m)
		p.M[i] = m
	}
}

// UpdatePrototypes is the step of ECM (Masson and Denœux 2008), to which the end
// of section 3.1 refers. It solves H·V = B, and fails if H is singular.
func (p *ECSA) UpdatePrototypes() error {
	H := mat.NewDense(len(p.V), len(p.V), nil)
	B := mat.NewDense(len(p.V), len(p.X[0]), nil)
	for i, x := range p.X {
		for k, A := range p.A {
			size, m := float64(len(A)), p.M[i][k]
			for _, l := range A {
				// B_l = Σ_i x_i·Σ_{A∋l} |A|^(α−1)·m_i(A)²
				floats.AddScaled(B.RawRowView(int(l)), math.Pow(size, p.Alpha-1)*m*m, x)
				// H_lc = Σ_i Σ_{A∋l,c} |A|^(α−2)·m_i(A)²
				for _, c := range A {
					H.RawRowView(int(l))[c] += math.Pow(size, p.Alpha-2) * m * m
				}
			}
		}
	}
	var V mat.Dense
	if err := V.Solve(H, B); err != nil {
		return err
	}
	for c := range p.V {
		p.V[c] = V.RawRowView(c)
	}
	return nil
}
