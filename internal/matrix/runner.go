// Package matrix has the dense and the sparse matrix that similarities and the
// methods on points share. Their products are written out here, since gonum's can
// neither be cancelled nor held to a number of threads. No sum depends on the threads.
package matrix

import (
	"context"

	"github.com/commbench/commbench/internal/parallel"
)

// Runner shares loops among threads. Once Ctx has ended it skips the work, so
// callers must check Ctx before they trust a result.
type Runner struct {
	Ctx     context.Context
	Threads int
}

// Stopped reports whether the context has ended.
func (run Runner) Stopped() bool { return run.Ctx.Err() != nil }

const (
	// MaxChunks is the most that Chunks returns.
	MaxChunks = 16
	// grain is the number of operations that are worth a thread, and that pass
	// between two looks at the context. Changing it changes the sums over chunks.
	grain = 1 << 17
)

// Split calls do for ranges that cover the rows, which take cost operations
// together. A call may write only to its own rows.
func (run Runner) Split(rows, cost int, do func(from, to int)) {
	tasks := min(rows, 1+cost/(4*grain))
	_ = parallel.For(run.Ctx, run.Threads, tasks, func(_, task int) { // The error is that of Ctx.
		do(rows*task/tasks, rows*(task+1)/tasks)
	})
}

// Chunks returns the number of parts of a loop over rows that each take cost
// operations. It ignores the threads, so that sums are always taken in one order.
func Chunks(rows, cost int) int { return max(1, min(MaxChunks, rows, rows*cost/grain)) }

// Each is Split for a loop that keeps a sum for each chunk; cost is that of one row.
// The ranges of one chunk come in order, and on one thread.
func (run Runner) Each(rows, cost int, do func(chunk, from, to int)) {
	count, stride := Chunks(rows, cost), max(1, grain/max(1, cost))
	_ = parallel.For(run.Ctx, run.Threads, count, func(_, chunk int) { // The error is that of Ctx.
		end := rows * (chunk + 1) / count
		for from := rows * chunk / count; from < end && !run.Stopped(); from += stride {
			do(chunk, from, min(end, from+stride))
		}
	})
}
