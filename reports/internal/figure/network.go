package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/results"
)

const (
	// maxNodes is the size beyond which a drawing is a blot.
	maxNodes = 5000
	// Communities after the largest nodeStyles share one look.
	nodeStyles = 5 * len(palette)
)

// view is a panel of a network figure.
type view struct {
	dataset int
	title   string
	result  *graph.Result // nil if no run succeeded
}

// networks draws a panel for each cell. Those of one dataset share their layout,
// and their colours as far as the communities correspond.
func (d *drawer) networks() error {
	views, err := d.views()
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(views, func(v view) bool { return v.result != nil }) {
		d.abandon("no run gave communities to draw")
		return nil
	}
	d.networkLegend(views)
	columns := min(len(views), 2)
	if d.narrow() && len(views) == 2 {
		columns = 1
	} else if !d.narrow() && len(views) > 6 {
		columns = 3
	}
	width := columnWidth(d.inner(), columns)
	titles, titleHeight := d.fitAll(each(views, func(v view) string { return v.title }), titleSize, width, 3)
	around := titleHeight + textSize*leading + 8
	rows := d.rowsThatFit(len(views), columns, 100+around, 0)
	size := xy(width, min(width*0.9, 280, d.room()/vg.Length(max(rows, 1))-around))

	var s *scene
	var above, strip vg.Rectangle
	for n, v := range views[:min(len(views), rows*columns)] {
		if n%columns == 0 {
			above, strip = d.take(around-4), d.take(size.Y)
			d.take(4)
		}
		if n == 0 || v.dataset != views[n-1].dataset {
			s = d.newScene(d.manifest.Datasets[v.dataset].Network, size)
		}
		area := column(strip, n%columns, columns)
		d.hang(titles[n], titleSize, xy(middle(area).X, above.Max.Y))
		if v.result == nil {
			d.write("no result", textSize, middle(area), text.XCenter, black)
			continue
		}
		count := fmt.Sprintf("%d communities", v.result.NumCommunities())
		if v.result.NumCommunities() == 1 {
			count = "1 community"
		}
		d.hang([]string{count}, textSize, xy(middle(area).X, above.Max.Y-vg.Length(len(titles[n]))*titleSize*leading))
		s.draw(&d.page, area.Min, v.result)
	}
	return nil
}

// views reads the first repetition that succeeded in each cell. Of several
// graphs only the first is drawn.
func (d *drawer) views() ([]view, error) {
	var views []view
	var later, large []string
	for _, i := range d.datasets {
		network := d.manifest.Datasets[i].Network
		if network == nil || len(network.IDs) > maxNodes {
			large = append(large, d.summary.DatasetName(i))
			continue
		}
		for _, e := range network.Edges {
			if min(e[0], e[1]) < 0 || int(max(e[0], e[1])) >= len(network.IDs) {
				return nil, fmt.Errorf("the stored network of %s has an edge to a node that it does not list", d.summary.DatasetName(i))
			}
		}
		for _, a := range d.algorithms {
			cell, ok := d.summary.CellOf(i, a)
			if !ok {
				continue
			}
			v := view{dataset: i, title: d.cellName(i, a)}
			onFirstGraph := d.summary.Runs[cell][:d.manifest.Cells[cell].RunsPerGraph()]
			if d.manifest.Cells[cell].Graphs() > 1 {
				v.title += ", graph 1"
			}
			if run := slices.IndexFunc(onFirstGraph, func(r results.Run) bool { return r.Status == results.OK }); run >= 0 {
				var err error
				if v.result, err = d.result(cell, run); err != nil {
					return nil, err
				}
				if v.result.NumNodes() != len(network.IDs) {
					return nil, fmt.Errorf("the result of %s is for %d nodes, not %d", v.title, v.result.NumNodes(), len(network.IDs))
				}
				if run > 0 {
					later = append(later, v.title)
				}
			}
			views = append(views, v)
		}
	}
	d.noteList("Left out as too large to draw", large)
	d.noteList("Drawn from a later repetition, since the first gave no result", later)
	return views, nil
}

func (d *drawer) networkLegend(views []view) {
	var several, none, shaped, crowded bool
	for _, v := range views {
		if v.result == nil {
			continue
		}
		for _, communities := range memberships(v.result) {
			several, none = several || len(communities) > 1, none || len(communities) == 0
		}
		shaped = shaped || v.result.NumCommunities() > len(palette)
		crowded = crowded || v.result.NumCommunities() > nodeStyles
	}
	var keys []key
	add := func(wanted bool, name string, looks ...style) {
		if wanted {
			keys = append(keys, key{name, func(r vg.Rectangle) { d.node(looks, middle(r), 4) }})
		}
	}
	add(several, "in several communities (overlapping or imprecise)", 0, 1)
	add(none, "in no community (outlier)")
	add(crowded, "in a smaller community", style(nodeStyles))
	if len(keys) > 0 {
		d.legend(keys)
	}
	marks := "Colours"
	if shaped {
		marks = "Colours and shapes"
	}
	d.explain("%s show the communities of the first repetition. The layout depends on the edges alone.", marks)
	if several {
		d.explain("A node with a heavy ring is in several communities, and has the colour of each.")
	}
	if crowded {
		d.explain("At most %d communities of a panel are told apart.", nodeStyles)
	}
}

// memberships returns the communities of each node.
func memberships(r *graph.Result) [][]int {
	of := make([][]int, r.NumNodes())
	for c, members := range r.Communities() {
		for _, v := range members {
			of[v] = append(of[v], c)
		}
	}
	return of
}

// scene is what the panels of one dataset share.
type scene struct {
	network *results.Network
	at      []vg.Point
	radius  vg.Length
	// ids are the nodes' names, or nil if they are not shown. They are at idAt, or
	// within the nodes if that is nil.
	ids  []string
	idAt []vg.Point
	// first has the styles of each node in the first panel.
	first [][]style
}

func (p *page) newScene(network *results.Network, size vg.Point) *scene {
	s := &scene{network: network}
	// The side of the square that each node has to itself.
	room := vg.Length(math.Sqrt(float64(size.X*size.Y) / float64(max(1, len(network.IDs)))))
	s.radius = min(max(room/5.5, 1), 6)
	pad, distance := xy(s.radius*1.4+1, s.radius*1.4+1), s.radius*2.6
	ids := each(network.IDs, clean)
	width := widest(ids, idSize)
	inner := max(width/2+1.6, 5.4)
	within, beside := inner <= 8 && room >= 3.6*inner, width <= 80 && room >= 24+width/2
	if within {
		s.ids, s.radius, pad, distance = ids, inner, xy(inner*1.4+1, inner*1.4+1), inner*2.9
	} else if beside {
		s.radius = 4
		pad, distance = xy(max(width/2, 7), 14), room*0.6
	}
	s.at = each(layOut(network, size.Sub(pad.Scale(2)), distance), pad.Add)
	if !within && beside {
		s.idAt = s.placeIDs(ids, size)
		if s.idAt != nil {
			s.ids = ids
		}
	}
	return s
}

// placeIDs finds a free place next to each node for its id, or returns nil.
func (s *scene) placeIDs(ids []string, size vg.Point) []vg.Point {
	around := func(centre, half vg.Point) vg.Rectangle {
		return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
	}
	taken := each(s.at, func(at vg.Point) vg.Rectangle { return around(at, xy(s.radius, s.radius)) })
	places := make([]vg.Point, len(ids))
	for v, id := range ids {
		half := xy(measure(id, idSize)/2, idSize/2)
		x, y := half.X+s.radius+2, half.Y+s.radius+1.5
		options := each([]vg.Point{xy(0, -y), xy(0, y), xy(x, 0), xy(-x, 0), xy(half.X, -y), xy(-half.X, -y), xy(half.X, y), xy(-half.X, y)}, s.at[v].Add)
		free := slices.IndexFunc(options, func(at vg.Point) bool {
			r := around(at, half)
			return r.Min.X >= 0 && r.Min.Y >= 0 && r.Max.X <= size.X && r.Max.Y <= size.Y &&
				!slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(r, other) })
		})
		if free < 0 {
			return nil
		}
		places[v] = options[free]
		taken = append(taken, around(options[free], half.Add(xy(2, 0))))
	}
	return places
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// colour returns the styles of each node. Communities choose from the largest
// down, each the free style that most of its nodes have in the first panel.
func (s *scene) colour(r *graph.Result) [][]style {
	communities := slices.Clone(r.Communities())
	slices.SortStableFunc(communities, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	// A panel uses no more rounds of the palette than it needs.
	taken := make([]bool, min(ceilDiv(len(communities), len(palette))*len(palette), nodeStyles))
	looks := make([][]style, r.NumNodes())
	for _, members := range communities {
		shared := make([]int, nodeStyles+1)
		for _, v := range members {
			if s.first != nil {
				for _, look := range s.first[v] {
					shared[look]++
				}
			}
		}
		best := nodeStyles
		for look := range taken {
			if !taken[look] && (best == nodeStyles || shared[look] > shared[best]) {
				best = look
			}
		}
		if best < nodeStyles {
			taken[best] = true
		}
		for _, v := range members {
			looks[v] = append(looks[v], style(best))
		}
	}
	if s.first == nil {
		s.first = looks
	}
	return looks
}

func (s *scene) draw(p *page, origin vg.Point, r *graph.Result) {
	var edges vg.Path
	for _, e := range s.network.Edges {
		if e[0] != e[1] {
			edges.Move(origin.Add(s.at[e[0]]))
			edges.Line(origin.Add(s.at[e[1]]))
		}
	}
	p.path(pen{stroke: rgb(0xB0B0B0), width: min(0.5, s.radius/12)}, edges)
	for v, looks := range s.colour(r) {
		at := origin.Add(s.at[v])
		p.node(looks, at, s.radius)
		switch {
		case s.ids == nil:
		case s.idAt != nil:
			p.write(s.ids[v], idSize, origin.Add(s.idAt[v]), text.XCenter, black)
		case len(looks) == 1 && int(looks[0]) < nodeStyles:
			p.write(s.ids[v], idSize, at, text.XCenter, looks[0].contrast())
		default:
			if len(looks) > 1 {
				p.circle(pen{fill: white}, at, s.radius*0.8)
			}
			p.write(s.ids[v], idSize, at, text.XCenter, black)
		}
	}
}

// node draws a node with the styles of its communities.
func (p *page) node(looks []style, at vg.Point, radius vg.Length) {
	outline := min(0.4, radius/8)
	switch {
	case len(looks) == 0:
		p.circle(pen{fill: white, stroke: black, width: 2 * outline, dashes: []vg.Length{radius / 3, radius / 4}}, at, radius)
	case len(looks) > 1:
		const arc = 12
		radius *= 1.35
		for i, look := range looks {
			sector := []vg.Point{at}
			for step := range arc + 1 {
				sector = append(sector, polar(at, radius, float64(i*arc+step)/float64(len(looks)*arc)))
			}
			fill := pale
			if int(look) < nodeStyles {
				fill = look.colour()
			}
			p.polygon(pen{fill: fill}, sector...)
		}
		p.circle(pen{stroke: black, width: 2.5 * outline}, at, radius)
	case int(looks[0]) == nodeStyles:
		p.circle(pen{fill: pale, stroke: grey, width: outline}, at, radius)
	default:
		p.mark(markers[looks[0].round()], pen{fill: looks[0].colour(), stroke: black, width: outline}, at, radius)
	}
}
