package graphfile

import (
	"slices"

	"github.com/commbench/commbench/datasets/internal/market"
	"github.com/commbench/commbench/datasets/internal/tabular"
)

func readMatrixMarket(c *collector) error {
	p := &market.Scanner{Reader: c.Reader}
	err := p.Scan(func() error { return nil }, func(line int, from, to int32, value string) error {
		if p.Rows != p.Columns {
			to += int32(p.Rows)
		}
		return c.cell(line, from, to, value)
	})
	if err != nil {
		return err
	}
	nodes := p.Rows
	if p.Rows != p.Columns {
		nodes += p.Columns
	}
	if err := CheckClaim(c.Reader, p.Header, nodes, len(p.Names)+2*p.Read); err != nil {
		return err
	}
	switch _, twice := tabular.Repeated(p.Names); {
	case p.Rows != p.Columns:
		p.Notef(p.Header, "the matrix is not square, so the graph is bipartite; named the rows L1, L2, ... and the columns R1, R2, ...")
		p.Names = append(tabular.Numbered("L", p.Rows), tabular.Numbered("R", p.Columns)...)
	case len(p.Names) == 0:
		p.Names = tabular.Numbered("", nodes)
	case len(p.Names) != nodes || twice || slices.Contains(p.Names, ""):
		return p.Errorf(p.Header, "the %%node comments do not name each of the %d nodes once; correct or remove them", nodes)
	}
	return c.addAll(p.Names)
}
