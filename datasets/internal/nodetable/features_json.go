package nodetable

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/textio"
)

// jsonFeatures reads an object that maps each node to the indices, from 0, of
// its features, as the MUSAE datasets have it. It holds one list at a time.
type jsonFeatures struct {
	*textio.Reader
	ids        []string
	features   Features
	dimensions int
	indices    []int

	repeating int          // the lists that have an index twice
	lengths   map[int]bool // of the lists
}

func readJSONFeatures(r *textio.Reader) (*Table, error) {
	p := &jsonFeatures{Reader: r, lengths: map[int]bool{}}
	decoder := json.NewDecoder(r)
	if _, err := decoder.Token(); err != nil { // the opening brace
		return nil, p.broken(err)
	}
	var list json.RawMessage
	for decoder.More() {
		key, err := decoder.Token()
		if err == nil {
			err = decoder.Decode(&list)
		}
		if err != nil {
			return nil, p.broken(err)
		}
		id, _ := key.(string) // the decoder allows no other key
		if err := p.add(norm.NFC.String(strings.TrimSpace(id)), string(list)); err != nil {
			return nil, err
		}
	}
	if _, err := decoder.Token(); err != nil { // the closing brace
		return nil, p.broken(err)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, p.Errorf(0, "more text follows the JSON object; put all nodes in one object")
	}
	if len(p.lengths) == 1 && 2*p.repeating > len(p.ids) {
		return nil, p.Errorf(0, "the lists are equally long and repeat their numbers, so they look like whole vectors, not indices; list the indices of the features that are present, or give the vectors in a table to {{attributes}}")
	}
	if p.repeating > 0 {
		p.Notef(0, "an index is repeated in %s; it counts once", textio.Count(p.repeating, "list"))
	}
	return &Table{IDs: p.ids, Columns: []Column{p.features.Column(FeaturesName, r.Name(), len(p.ids), p.dimensions)}}, nil
}

func (p *jsonFeatures) broken(err error) error {
	place := "at its start"
	if len(p.ids) > 0 {
		place = "after node " + textio.Quote(p.ids[len(p.ids)-1])
	}
	return p.Errorf(0, "the JSON is damaged or cut short %s (%w); export or download it again", place, err)
}

// add takes the list of one node, which is valid JSON.
func (p *jsonFeatures) add(id, list string) error {
	items, isList := strings.CutPrefix(list, "[")
	if !isList {
		return p.Errorf(0, "%s has %s; it must have a list of the indices of its features, such as [0, 17]", textio.Quote(id), textio.Quote(list))
	}
	p.indices = p.indices[:0]
	if items = strings.TrimSpace(strings.TrimSuffix(items, "]")); items != "" {
		for item := range strings.SplitSeq(items, ",") {
			item = strings.TrimSpace(item)
			index, err := strconv.Atoi(item)
			if err != nil || index < 0 || index >= graph.MaxDimensions {
				return p.Errorf(0, "node %s has the feature %s; an index is a whole number from 0 to %d", textio.Quote(id), textio.Quote(item), graph.MaxDimensions-1)
			}
			p.indices = append(p.indices, index)
		}
	}
	p.lengths[len(p.indices)] = true
	slices.Sort(p.indices)
	distinct := slices.Compact(p.indices)
	if len(distinct) < len(p.indices) {
		p.repeating++
	}
	for _, index := range distinct {
		p.features.Add(len(p.ids), index, 1)
		p.dimensions = max(p.dimensions, index+1)
	}
	p.ids = append(p.ids, id)
	return nil
}
