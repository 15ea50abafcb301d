package experiments

import "embed"

//go:embed *.toml *.csv
var embedded embed.FS

// BuiltIns returns the names of the built-in specs: the [Defaults], the table of all
// methods on the field's benchmarks, and the Facebook100 tables of Dang and Viennet.
func BuiltIns() []string { return append(Defaults(), "attributed", "dang2012-facebook") }

// Defaults returns the built-in specs that run when none is named: one for each
// paper, and the comparison of all methods on generated graphs. They take under
// a minute, and need no large download.
func Defaults() []string {
	return []string{"asim2017", "dang2012", "ocdnsa", "zhou2015", "comparison"}
}

func loadBuiltIn(name string) (*Spec, error) {
	text, err := embedded.ReadFile(name + ".toml")
	if err != nil {
		return nil, err
	}
	return parse(name, name+".toml", text, &files{builtIn: true})
}
