package reading

import (
	"errors"
	"fmt"
	"testing"
)

func TestOptionsAreWordedForTheCaller(t *testing.T) {
	for _, c := range [][3]string{
		{"remove {{format}}", "remove --graph-format", "remove the key format"},
		{"use {{source=2}} {{target=to}}", "use --source 2 --target to", `use source = "2" and target = "to"`},
		{"{{missing=-1}}, {{separator=;}}", "--missing=-1, --separator ';'", `missing = "-1", separator = ";"`},
		{"{{types=a b=text}}", "--type 'a b=text'", `types = { "a b" = "text" }`},
		{"{{by_position=true}} or {{by_position=1}}", "--by-position or --by-position=1", "by_position = true or by_position = 1"},
		{"a--b {'weight': 2}", "a--b {'weight': 2}", "a--b {'weight': 2}"},
	} {
		if flags, keys := (*Guide)(nil).Word(c[0]), (&Guide{InSpec: true}).Word(c[0]); flags != c[1] || keys != c[2] {
			t.Errorf("%s became %s and %s", c[0], flags, keys)
		}
	}
}

func TestAReplayTakesTheGivenAnswers(t *testing.T) {
	doubt := errors.New("in doubt")
	fresh := File{&Guide{}, "f"}
	if n, err := Settle(fresh, "column", 1, nil, 0, 1, 2); n != 1 || err != nil || !fresh.Corrects("rule") || fresh.Doubt(doubt) == nil || fresh.Guide.Departs {
		t.Fatalf("got %d, %v and %+v", n, err, fresh.Guide)
	}
	if others := fmt.Sprint(fresh.Guide.Others()); others != "[map[f:map[column:0]] map[f:map[column:2]]]" {
		t.Errorf("the other readings are %s", others)
	}
	replay := File{&Guide{Replays: true, Given: fresh.Guide.Made}, "f"}
	if n, err := Settle(replay, "column", 2, doubt, 0, 1, 2); n != 1 || err != nil || !replay.Guide.Departs {
		t.Errorf("the replay gave %d and %v", n, err)
	}
	if n, _ := Settle(replay, "column", 0, nil, 0); n != 0 {
		t.Errorf("the replay took the impossible answer %d", n)
	}
	if !replay.Corrects("rule") || replay.Corrects("later rule") || replay.Doubt(doubt) != nil {
		t.Errorf("the replay went otherwise: %+v", replay.Guide)
	}
}
