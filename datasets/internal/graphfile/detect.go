package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/market"
	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/textio"
)

// signatures tell the formats by their first lines, comments aside.
var signatures = []struct {
	format  string
	pattern *regexp.Regexp
}{
	{"gexf", regexp.MustCompile(`(?s)^(<[?!].*)?<(\w+:)?gexf\b`)},
	{"graphml", regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b)`)},
	{"pajek", regexp.MustCompile(`(?i)^\*(vertices|network)\b`)},
	{"dl", regexp.MustCompile(`(?i)^dl[\s,]+((n|nr|nc|nm|format)\s*=|n \d+\s[^\n]*(format|labels|data))`)},
	{"gml", regexp.MustCompile(`(?i)^((creator|version|comment)\s[^\n]*\n)*graph\s*\[`)},
}

// opening is the start of a file.
type opening struct {
	lines []string // trimmed, and without the blank ones
	text  string   // the same, without the comments
}

func peekOpening(r *textio.Reader) (o opening) {
	const enough = 8 << 10
	var text strings.Builder
	for line := range r.Peek() {
		if len(o.lines) < enough {
			o.lines = append(o.lines, line)
		}
		if !textio.IsComment(line) {
			text.WriteString(line[:min(len(line), enough)] + "\n")
		}
		if text.Len() >= enough {
			break
		}
	}
	o.text = text.String()
	return o
}

// signedFormat returns the format whose signature the file has, or "".
func (o opening) signedFormat() string {
	for _, s := range signatures {
		if s.pattern.MatchString(o.text) {
			return s.format
		}
	}
	return ""
}

// isNetworkXList knows the comments with which write_adjlist starts: the
// command, the time, and the name of the graph.
func isNetworkXList(o opening) bool {
	return len(o.lines) > 3 && o.lines[0][0] == '#' && strings.HasPrefix(o.lines[1], "# GMT ") && o.lines[2][0] == '#'
}

// choose returns the format that was asked for, else the one that the content
// shows, else the one of the extension, else the edge list.
func choose(r *textio.Reader, options Options) (format, error) {
	start, ext := peekOpening(r), textio.Extension(r.Name())
	switch {
	case len(start.lines) == 0:
		return format{}, r.Errorf(0, "the file is empty; check the export or download that made it")
	case options.Format == "" && market.IsBanner(start.lines[0]):
		return find("mtx")
	case strings.EqualFold(options.Format, "adjlist"), options.Format == "" && (ext == ".adjlist" || isNetworkXList(start)):
		if err := refuseForeign(r, start, networkXLists); err != nil {
			return format{}, err
		}
		return find("adjlist")
	case options.Format != "":
		return find(options.Format)
	}
	hasColumns := options.Source != "" || options.Target != "" // The user says that it is a table.
	if err := refuseForeign(r, start, foreignFormats); err != nil && !hasColumns {
		return format{}, err
	}
	if signed := start.signedFormat(); signed != "" {
		return find(signed)
	}
	i := slices.IndexFunc(all, func(f format) bool { return slices.Contains(f.extensions, ext) })
	if i > 0 && ext != ".net" { // The extensions of the edge list, and .net, are given to files of many kinds.
		return all[i], nil
	}
	if !hasColumns && options.Header == tabular.HeaderAuto && (options.Weight == "" || options.Weight == tabular.NoWeights) {
		metis, err := looksLikeMETIS(r, start)
		if err != nil {
			return format{}, err
		}
		if metis {
			return find("metis")
		}
	}
	return all[0], nil
}
