package datasets

import (
	"embed"
	"slices"

	"github.com/commbench/commbench/catalog"
	"github.com/commbench/commbench/graph"
	"github.com/commbench/commbench/internal/suggest"
)

//go:embed data/*.gml data/*.gml.gz
var embedded embed.FS

// BuiltIn describes a dataset that [Load] knows by name.
type BuiltIn struct {
	Name, Summary, Credit string
	// Download says that the data is not part of the program and has to be fetched.
	Download bool
}

// BuiltIns lists the built-in datasets.
func BuiltIns() []BuiltIn {
	list := make([]BuiltIn, len(recipes))
	for i, r := range recipes {
		list[i] = r.BuiltIn
	}
	return list
}

// recipe says how a built-in dataset is read.
type recipe struct {
	BuiltIn
	file, table string
	circles     string   // the truth file of an ego network
	use         []string // beside a matrix of features, which is always in use
	truth       string
	types       map[string]graph.AttributeType // of the columns that are not categorical
	dropLoops   bool
	// school puts every column but the truth in use, and lets missing = "none" keep the code 0.
	school    bool
	citations []catalog.Citation
}

func findRecipe(name string) (recipe, error) {
	var names []string
	for _, r := range recipes {
		if r.Name == name {
			return r, nil
		}
		names = append(names, r.Name)
	}
	return recipe{}, suggest.Unknown("dataset", name, names)
}

// files returns the names of the files that loading the dataset reads.
func (r recipe) files() []string {
	return slices.DeleteFunc([]string{r.file, r.table, r.circles}, func(name string) bool { return name == "" })
}

func (r recipe) read(file string) ([]byte, error) {
	if r.Download {
		return readDownloaded(file)
	}
	return embedded.ReadFile("data/" + file)
}

var recipes = slices.Concat(classics, benchmarks, schools)

// classics are the small networks of the papers that commbench reproduces.
var classics = []recipe{
	{
		BuiltIn: BuiltIn{
			Name:    "karate",
			Summary: "Friendships in a karate club that split in two; 34 nodes, 78 edges",
			Credit:  "Zachary 1977; as in NetworkX, without weights",
		},
		file: "karate.gml", use: []string{"club"}, truth: "club",
		citations: []catalog.Citation{{
			Key: "zachary1977", Authors: []string{"Zachary, Wayne W."},
			Title:   "An information flow model for conflict and fission in small groups",
			Journal: "Journal of Anthropological Research", Volume: "33", Number: "4", Pages: "452-473", Year: 1977,
			DOI: "10.1086/jar.33.4.3629752",
		}},
	},
	{
		BuiltIn: BuiltIn{
			Name:    "polbooks",
			Summary: "Books on US politics that were bought together, by leaning; 105 nodes, 441 edges",
			Credit:  "V. Krebs; from M. Newman's collection",
		},
		file: "polbooks.gml", use: []string{"value"}, truth: "value",
		citations: []catalog.Citation{{
			Key: "krebs-polbooks", Authors: []string{"Krebs, Valdis"},
			Title: "Books about US politics", Note: "Unpublished network data, distributed by Mark Newman",
		}},
	},
	{
		BuiltIn: BuiltIn{
			Name:    "adjnoun",
			Summary: "Adjectives and nouns that are adjacent in David Copperfield; 112 nodes, 425 edges",
			Credit:  "Newman 2006",
		},
		file: "adjnoun.gml", use: []string{"value"}, truth: "value",
		citations: []catalog.Citation{{
			Key: "newman2006", Authors: []string{"Newman, M. E. J."},
			Title:   "Finding community structure in networks using the eigenvectors of matrices",
			Journal: "Physical Review E", Volume: "74", Number: "3", Pages: "036104", Year: 2006,
			DOI: "10.1103/PhysRevE.74.036104",
		}},
	},
	{
		BuiltIn: BuiltIn{
			Name:    "football",
			Summary: "US college football games of 2000, teams by conference; 115 nodes, 613 edges",
			Credit:  "Girvan and Newman 2002; repeated edges removed",
		},
		file: "football.gml", use: []string{"value"}, truth: "value",
		citations: []catalog.Citation{{
			Key: "girvan2002", Authors: []string{"Girvan, M.", "Newman, M. E. J."},
			Title:   "Community structure in social and biological networks",
			Journal: "Proceedings of the National Academy of Sciences", Volume: "99", Number: "12", Pages: "7821-7826", Year: 2002,
			DOI: "10.1073/pnas.122653799",
		}},
	},
	{
		BuiltIn: BuiltIn{
			Name:    "polblogs",
			Summary: "Links between US political blogs, by leaning; 1,490 nodes, 16,715 edges",
			Credit:  "Adamic and Glance 2005; undirected, without loops or repeated edges",
		},
		file: "polblogs.gml.gz", use: []string{"value"}, truth: "value", dropLoops: true,
		citations: []catalog.Citation{{
			Key: "adamic2005", Authors: []string{"Adamic, Lada A.", "Glance, Natalie"},
			Title:       "The political blogosphere and the 2004 U.S. election: divided they blog",
			Proceedings: "Proceedings of the 3rd International Workshop on Link Discovery", Pages: "36-43", Year: 2005,
			DOI: "10.1145/1134271.1134277",
		}},
	},
	{
		BuiltIn: BuiltIn{
			Name:    "coauthor",
			Summary: "A small synthetic co-author network with research topics; 11 nodes, 23 edges",
			Credit:  "Synthetic; built to fit the description by Zhou et al., and not their graph",
		},
		file: "coauthor.gml", use: []string{"topics"},
		types: map[string]graph.AttributeType{"topics": graph.MultiValued},
	},
	{
		BuiltIn: BuiltIn{
			Name:     "london",
			Summary:  "Ties in a London street gang, weighted 1 to 4; 54 nodes, 315 edges",
			Credit:   "Grund and Densley 2015; UCINET covert networks",
			Download: true,
		},
		file: "LONDON_GANG.csv", table: "LONDON_GANG_ATTR.csv",
		use:   []string{"Age", "Birthplace", "Residence", "Arrests", "Convictions", "Prison", "Music"},
		types: map[string]graph.AttributeType{"Age": graph.Numeric, "Arrests": graph.Numeric, "Convictions": graph.Numeric},
		citations: []catalog.Citation{{
			Key: "grund2015", Authors: []string{"Grund, Thomas U.", "Densley, James A."},
			Title:   "Ethnic homophily and triad closure: mapping internal gang structure using exponential random graph models",
			Journal: "Journal of Contemporary Criminal Justice", Volume: "31", Number: "3", Pages: "354-370", Year: 2015,
			DOI: "10.1177/1043986214553377",
		}},
	},
	{
		BuiltIn: BuiltIn{
			Name:     "italy",
			Summary:  "Ties among members of Italian gangs, by country of origin; 67 nodes, 114 edges",
			Credit:   "UCINET covert networks, Mitchell Centre, Manchester",
			Download: true,
		},
		file: "italian_gangs.csv", table: "italian_gangs_attr.csv", use: []string{"country"},
		citations: []catalog.Citation{{
			Key: "ucinet-covert", Authors: []string{"Mitchell Centre for Social Network Analysis"},
			Title: "Italian gangs", Note: "UCINET covert networks collection, University of Manchester",
		}},
	},
}
