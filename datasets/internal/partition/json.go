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
	if i := tabular.FindNamed(keys, tabular.CommunityNames); i >= 0 && !tabular.HasNode(p.g, keys[i]) && bytes.ContainsAny(object[keys[i]][:1], "[{") {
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

// readJSONList reads lists of members, or records that each have a node and its community.
func (p *communityReader) readJSONList(list []json.RawMessage) error {
	rows := make([]textio.Row, len(list))
	records := len(list) > 0 && list[0][0] == '{'
	for i, value := range list {
		var err error
		if isList := value[0] == '['; records {
			rows[i].Fields, err = p.jsonRecord(value)
		} else if !isList {
			err = p.Errorf(0, "the JSON lists single values, and nodes are never matched by position; %s", jsonForms)
		} else {
			rows[i].Fields, _, err = p.jsonItems(value)
		}
		if err != nil {
			return err
		}
	}
	if records {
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

// jsonRecord returns the node of a record, and then its communities.
func (p *communityReader) jsonRecord(value json.RawMessage) ([]string, error) {
	var record map[string]json.RawMessage
	err := json.Unmarshal(value, &record)
	keys := slices.Sorted(maps.Keys(record))
	node, community := tabular.FindNamed(keys, slices.Concat(tabular.IDNames, tabular.LabelNames[:2])), tabular.FindNamed(keys, tabular.CommunityNames)
	if err != nil || node < 0 || community < 0 {
		return nil, p.Errorf(0, `%s is not a record with "node" and "community"; name its keys so`, textio.Quote(string(value)))
	}
	id, list, err := p.jsonItems(record[keys[node]])
	if err != nil || list {
		return nil, p.Errorf(0, "%s does not have one node; give each its own record", textio.Quote(string(value)))
	}
	communities, _, err := p.jsonItems(record[keys[community]])
	return slices.Concat(id, communities, []string{""}), err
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
