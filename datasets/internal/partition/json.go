package partition

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/commbench/commbench/datasets/internal/tabular"
	"github.com/commbench/commbench/internal/reading"
	"github.com/commbench/commbench/internal/textio"
)

var jsonOpening = regexp.MustCompile(`^(\{\s*("|$)|\[)`)

const jsonForms = `give a list of the members of each community, as in [["a", "b"], ["c"]], or the community of each node, as in {"a": 1, "c": 2}`

// isJSON reports whether a file of communities starts as JSON does, and not with an id in brackets.
func (p *communityReader) isJSON(r *textio.Reader) bool {
	for line := range r.Peek() {
		end := strings.IndexAny(line+",", ",;\t ")
		return jsonOpening.MatchString(line) && !tabular.HasNode(p.g, line[:end])
	}
	return false
}

// readJSON reads one JSON value, or several lists of members one after another.
func (p *communityReader) readJSON() error {
	var values []json.RawMessage
	for decoder := json.NewDecoder(p.Reader); ; {
		var value json.RawMessage
		if err := decoder.Decode(&value); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return p.Errorf(0, "the JSON is damaged or cut short (%w); %s", err, jsonForms)
		}
		values = append(values, value)
	}
	if len(values) == 1 {
		return p.readJSONValue(values[0])
	}
	if slices.ContainsFunc(values, func(value json.RawMessage) bool { return value[0] != '[' && value[0] != '{' }) {
		return p.Errorf(0, "this starts as JSON does, but has values outside any list, as a vector that R has printed does; write node,community rows, or one label on each line and use {{by_position=true}}")
	}
	return p.readJSONList(values)
}

func (p *communityReader) readJSONValue(value json.RawMessage) error {
	var list []json.RawMessage
	if json.Unmarshal(value, &list) == nil {
		return p.readJSONList(list)
	}
	var object map[string]json.RawMessage
	if err := json.Unmarshal(value, &object); err != nil || len(object) == 0 {
		return p.Errorf(0, "the JSON has no communities; %s", jsonForms)
	}
	keys := slices.Sorted(maps.Keys(object))
	// The output of detect, and a column as pandas writes it, hold them under a name.
	i, err := p.chooseKey(keys, func(key string) []string {
		var items []json.RawMessage
		var byNode map[string]json.RawMessage
		if json.Unmarshal(object[key], &byNode) == nil && len(byNode) >= p.g.NumNodes()/2 {
			for _, id := range slices.Sorted(maps.Keys(byNode)) {
				items = append(items, byNode[id])
			}
		} else if json.Unmarshal(object[key], &items) != nil || len(items) < p.g.NumNodes()/2 {
			return nil
		}
		return texts(items)
	})
	if err != nil {
		return err
	}
	if i >= 0 && !tabular.HasNode(p.g, keys[i]) && bytes.ContainsAny(object[keys[i]][:1], "[{") {
		if len(keys) > 1 && object[keys[i]][0] == '{' && slices.ContainsFunc(keys, tabular.NamesNodes) {
			return p.Errorf(0, "the JSON is a table by columns, whose keys are row numbers; write it by rows, as to_json(orient='records') of pandas does")
		}
		return p.readJSONValue(object[keys[i]])
	}
	rows := make([]textio.Row, len(keys))
	lists := false
	for i, key := range keys {
		items, list, err := p.jsonItems(object[key])
		if err != nil {
			return err
		}
		rows[i].Fields = slices.Concat([]string{norm.NFC.String(strings.TrimSpace(key))}, items)
		lists = lists || list
	}
	byCommunity := false
	if s := p.survey(rows); lists {
		var err error
		byCommunity, err = tabular.Decide(p.Reader, 0, "it is not clear what the keys of the JSON are",
			tabular.Reading[bool]{Choice: false, Points: tabular.PointsIf(2*s.heads.nodes > s.tails.nodes || !s.tails.areNodes(), tabular.ClearLead), Meaning: "nodes with their communities", Advice: "write node,community rows"},
			tabular.Reading[bool]{Choice: true, Points: tabular.PointsIf(s.tails.areNodes() && s.tails.nodes > s.heads.nodes, tabular.ClearLead), Meaning: "communities with their members", Advice: "give only a list of the lists"})
		if byCommunity, err = reading.Settle(p.File, "keys are communities", byCommunity, err, false, true); err != nil {
			return err
		}
	}
	if byCommunity {
		return p.readMembers(rows, 1, anyWidth)
	}
	for i := range rows {
		rows[i].Fields = append(rows[i].Fields, "") // A node may have no community.
	}
	return p.readPairs(rows, 0, 1, anyWidth)
}

func texts(values []json.RawMessage) (texts []string) {
	for _, value := range values {
		texts = append(texts, strings.Trim(string(value), `"`))
	}
	return texts
}

// chooseKey returns the position of the key that holds the communities, or -1.
// values gives what a key holds for each node, if anything.
func (p *communityReader) chooseKey(keys []string, values func(key string) []string) (int, error) {
	if p.options.Column != "" && !p.choseColumn {
		return p.namedCommunity(textio.Row{Fields: keys})
	}
	chosen := tabular.FindNamed(keys, append(slices.Clone(tabular.CommunityNames), "labels"))
	if chosen < 0 || len(keys) > tabular.MostEnds {
		return chosen, nil
	}
	columns := make([]tabular.Profile, len(keys))
	for j, key := range keys {
		if columns[j] = tabular.ProfileOf(key, j, nil); !tabular.NamesNodes(key) {
			columns[j] = tabular.ProfileOf(key, j, values(key))
		}
	}
	return chosen, tabular.CheckCommunities(p.Reader, 0, columns[chosen], columns, p.options.Truth, func(c tabular.Profile) string { return p.options.Advice(c.Name) })
}

// readJSONList reads lists of members, or records that each have a node and its community.
func (p *communityReader) readJSONList(list []json.RawMessage) error {
	if len(list) > 0 && list[0][0] == '{' {
		return p.readJSONRecords(list)
	}
	rows, cells := make([]textio.Row, len(list)), make([][]string, len(list))
	labels := false
	for i, value := range list {
		items, isList, err := p.jsonItems(value)
		if err != nil {
			return err
		}
		rows[i].Fields, cells[i], labels = items, items, labels || !isList
	}
	if labels || len(rows) >= p.g.NumNodes() && p.options.Position != "" && p.areIndicators(cells) {
		if p.options.Position == "" {
			return p.Errorf(0, "the JSON lists single values, without ids; use {{by_position=true}}, or %s", jsonForms)
		}
		ids, err := p.options.Position.IDs(p.g, len(rows))
		if err != nil {
			return p.Errorf(0, "%w", err)
		}
		for i, id := range ids {
			rows[i].Fields = slices.Concat([]string{id}, cells[i], []string{""})
		}
		if err := p.grow(rows); err != nil {
			return err
		}
		return p.readPairs(rows, 0, 1, anyWidth)
	}
	// Python writes the items of a dictionary as pairs, in which the communities repeat.
	_, twice := tabular.Repeated(tabular.ColumnOf(rows, 1))
	if twice && !slices.ContainsFunc(rows, func(row textio.Row) bool { return len(row.Fields) != 2 }) && tabular.NewProfile(nil, rows, 0).Unique() {
		_, err := tabular.Decide(p.Reader, 0, "it is not clear what the pairs in the JSON are",
			tabular.Reading[bool]{Meaning: "a node and its community", Advice: "write them as node,community rows"},
			tabular.Reading[bool]{Meaning: "communities of two", Advice: "write each on a line of a file whose name ends in .cmty"})
		if err != nil {
			return err
		}
	}
	return p.readMembers(rows, 0, anyWidth)
}

// readJSONRecords reads records that each have a node and its communities.
func (p *communityReader) readJSONRecords(list []json.RawMessage) error {
	records := make([]map[string]json.RawMessage, len(list))
	for i, value := range list {
		_ = json.Unmarshal(value, &records[i]) // Whatever is no record is refused below.
	}
	keys := slices.Sorted(maps.Keys(records[0]))
	node := tabular.FindNamed(keys, slices.Concat(tabular.IDNames, tabular.LabelNames[:2]))
	community, err := p.chooseKey(keys, func(key string) []string {
		values := make([]json.RawMessage, len(records))
		for i, record := range records {
			values[i] = record[key]
		}
		return texts(values)
	})
	if err != nil {
		return err
	}
	rows := make([]textio.Row, len(list))
	for i, record := range records {
		if node < 0 || community < 0 || record[keys[node]] == nil || record[keys[community]] == nil {
			return p.Errorf(0, `%s is not a record with "node" and "community"; name its keys so`, textio.Quote(string(list[i])))
		}
		id, isList, err := p.jsonItems(record[keys[node]])
		if err != nil || isList {
			return p.Errorf(0, "%s does not have one node; give each its own record", textio.Quote(string(list[i])))
		}
		communities, _, err := p.jsonItems(record[keys[community]])
		if err != nil {
			return err
		}
		rows[i].Fields = slices.Concat(id, communities, []string{""})
	}
	p.named = true
	return p.readPairs(rows, 0, 1, anyWidth)
}

// jsonItems returns the text of a single value, or of each in a list. null is empty.
func (p *communityReader) jsonItems(value json.RawMessage) (items []string, isList bool, err error) {
	var list []json.RawMessage
	if isList = value[0] == '['; !isList || json.Unmarshal(value, &list) != nil {
		list = []json.RawMessage{value}
	}
	for _, item := range list {
		var text string
		if item[0] == '[' || item[0] == '{' {
			return nil, false, p.Errorf(0, "the JSON has %s in place of a node or a community; %s", textio.Quote(string(item)), jsonForms)
		} else if json.Unmarshal(item, &text) != nil {
			text = string(item) // a number, as it is written
		}
		items = append(items, norm.NFC.String(strings.TrimSpace(text)))
	}
	return items, isList, nil
}
