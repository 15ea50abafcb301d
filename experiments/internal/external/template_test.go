package external

import (
	"slices"
	"strings"
	"testing"

	"github.com/commbench/commbench/internal/testgraph"
)

func TestCheckRefusesWhatWouldNotReachTheProgram(t *testing.T) {
	for _, c := range []struct{ args, params, want string }{
		{"mine {edges} --beta={beta}", "beta", ""},
		{"awk BEGIN{print}{seed}", "", ""},
		{"mine {features}", "features", ""},
		{"", "", "needs a program"},
		{"mine --graph={edge}", "", "edges"},
		{"mine {edges}", "beta", "beta never reaches"},
		{"mine {seed}", "seed", "another name"},
	} {
		err := Check(strings.Fields(c.args), strings.Fields(c.params))
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q with %q: got %v, want %q", c.args, c.params, err, c.want)
		}
	}
}

func TestFillReadsNoValueAsAPlaceholder(t *testing.T) {
	got := Fill([]string{"{a}{b}", "--b={b}", "{print}"}, map[string]string{"a": "{b}", "b": "{a}"}, "")
	if want := []string{"{b}{a}", "--b={a}", "{print}"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFeaturesMayBeAParameterOrAScriptsOwnText(t *testing.T) {
	args := []string{"mine", "{features}"}
	if !ReadsAttributes(args, nil) || ReadsAttributes(args, []string{features}) {
		t.Error("{features} should count as attributes unless a parameter has that name")
	}
	g := testgraph.Parse("a-b")
	if lone, inScript := CheckGraph(args, g), CheckGraph([]string{"sh", "-c", "echo {features}"}, g); lone == nil || inScript != nil {
		t.Errorf("without a vector, got %v for a whole argument and %v inside a script", lone, inScript)
	}
}

// Release 1.1.0 passed all of these scripts on as they are.
func TestAScriptKeepsItsOwnBraces(t *testing.T) {
	for script, isPlaceholder := range map[string]bool{
		`print('{v},{output}'.format(v=v, output=v%3))`:               false,
		`for output, v in rows: print('{output}'.format_map(vars()))`: false,
		"output = 1\nprint(min({output}))":                            false,
		`output <- 1; cat(glue("{output}"))`:                          false,
		`def show(output): print(f"""{v},{output}""")`:                false,
		`def show(output): print(rf'{output}')`:                       false,
		`python3 -c "def show(output): print(f\"{output}\")"`:         false,
		`print "$h{output} $r->{output}"`:                             false,
		`rows.each { |output| puts "#{output}" }`:                     false,
		`echo ${output}`:                                false,
		`mine --output {output}`:                        true,
		`mine --output=log --rows={output}`:             true,
		`mine output={output} >log`:                     true,
		`echo writing output; mine >{output}`:           true,
		`output = Path('{output}'); print(f'{output}')`: true,
		`mine -f'x' $HOME/{output}`:                     true,
	} {
		if got := takes([]string{script}, nil, output); got != isPlaceholder {
			t.Errorf("in %s, {output} is a placeholder: got %v", script, got)
		}
	}
}
