package datasets

import (
	"fmt"

	"github.com/commbench/commbench/catalog"
)

// benchmarks are the datasets whose attributes are a vector of features, and whose truth is something else.
var benchmarks = []recipe{
	oneFileRecipe("cora", "cora.mat", "Citations between papers on machine learning, with their words; 2,708 nodes, 5,278 edges",
		"McCallum et al. 2000; Sen et al. 2008", mccallum2000, sen2008),
	oneFileRecipe("citeseer", "citeseer.mat", "Citations between papers on computer science, with their words; 3,327 nodes, 4,676 edges",
		"Giles et al. 1998; Sen et al. 2008", giles1998, sen2008),
	oneFileRecipe("wiki", "wiki.mat", "Links between Wikipedia pages, with tf-idf weights of their words; 2,405 nodes, 12,761 edges",
		"Yang et al. 2015", yang2015),
	withoutLoops(oneFileRecipe("blogcatalog", "BlogCatalog.mat", "Ties between bloggers, with their keywords; 5,196 nodes, 171,743 edges",
		"Huang, Li and Hu 2017", huang2017)),
	oneFileRecipe("flickr", "Flickr.mat", "Ties between users of a photo site, with their tags; 7,575 nodes, 239,738 edges",
		"Huang, Li and Hu 2017", huang2017),
	withoutLoops(oneFileRecipe("acm", "acm.mat", "Papers that share an author, with their keywords; 3,025 nodes, 13,128 edges",
		"Wang et al. 2019; Bo et al. 2020", wang2019, bo2020)),
	oneFileRecipe("dblp", "dblp.zip", "Co-authors in computer science, with their keywords; 4,057 nodes, 3,528 edges",
		"Bo et al. 2020", bo2020),
	webKBRecipe("cornell", "Cornell", 195, 286),
	webKBRecipe("texas", "Texas", 187, 298),
	webKBRecipe("washington", "Washington", 230, 417),
	webKBRecipe("wisconsin", "Wisconsin", 265, 479),
	egoRecipe("414", "159 nodes, 1,693 edges"),
	egoRecipe("0", "347 nodes, 2,519 edges"),
}

// schools are networks of Facebook100. They have categorical columns, and no truth.
var schools = []recipe{
	schoolRecipe("caltech", "Caltech36.mat", "Caltech; 769 nodes, 16,656 edges"),
	schoolRecipe("princeton", "Princeton12.mat", "Princeton; 6,596 nodes, 293,320 edges"),
	schoolRecipe("georgetown", "Georgetown15.mat", "Georgetown; 9,414 nodes, 425,638 edges"),
	schoolRecipe("unc", "UNC28.mat", "the University of North Carolina; 18,163 nodes, 766,800 edges"),
}

func schoolRecipe(name, file, placeAndSize string) recipe {
	r := oneFileRecipe(name, file, "Facebook friendships of 2005 at "+placeAndSize, "Facebook100: Traud, Mucha and Porter 2012", traud2012)
	r.school = true
	return r
}

func benchmarkRecipe(name, summary, credit string, citations ...catalog.Citation) recipe {
	credit += "; from a third party's copy, which states no terms for the data"
	return recipe{
		BuiltIn:   BuiltIn{Name: name, Summary: summary, Credit: credit, Download: true},
		citations: citations,
	}
}

func oneFileRecipe(name, file, summary, credit string, citations ...catalog.Citation) recipe {
	r := benchmarkRecipe(name, summary, credit, citations...)
	r.file = file
	return r
}

func withoutLoops(r recipe) recipe {
	r.dropLoops = true
	return r
}

func webKBRecipe(name, university string, nodes, edges int) recipe {
	summary := fmt.Sprintf("Links between university web pages at %s, with their words; %d nodes, %d edges", university, nodes, edges)
	r := benchmarkRecipe(name, summary, "WebKB: Craven et al. 1998; Sen et al. 2008", craven1998, sen2008)
	r.file, r.table = name+".cites", name+".content"
	return r
}

func egoRecipe(ego, size string) recipe {
	r := benchmarkRecipe("ego"+ego, "The friends of a Facebook user, with their profiles and overlapping circles; "+size, "McAuley and Leskovec 2012", mcauley2012)
	r.file, r.table, r.circles = ego+".edges", ego+".feat", ego+".circles"
	return r
}

var (
	mccallum2000 = catalog.Citation{
		Key: "mccallum2000", Authors: []string{"McCallum, Andrew", "Nigam, Kamal", "Rennie, Jason", "Seymore, Kristie"},
		Title:   "Automating the construction of internet portals with machine learning",
		Journal: "Information Retrieval", Volume: "3", Number: "2", Pages: "127-163", Year: 2000,
		DOI: "10.1023/A:1009953814988",
	}
	sen2008 = catalog.Citation{
		Key: "sen2008", Authors: []string{"Sen, Prithviraj", "Namata, Galileo", "Bilgic, Mustafa", "Getoor, Lise", "Gallagher, Brian", "Eliassi-Rad, Tina"},
		Title:   "Collective classification in network data",
		Journal: "AI Magazine", Volume: "29", Number: "3", Pages: "93-106", Year: 2008,
		DOI: "10.1609/aimag.v29i3.2157",
	}
	giles1998 = catalog.Citation{
		Key: "giles1998", Authors: []string{"Giles, C. Lee", "Bollacker, Kurt D.", "Lawrence, Steve"},
		Title:       "CiteSeer: an automatic citation indexing system",
		Proceedings: "Proceedings of the Third ACM Conference on Digital Libraries", Pages: "89-98", Year: 1998,
		DOI: "10.1145/276675.276685",
	}
	yang2015 = catalog.Citation{
		Key: "yang2015", Authors: []string{"Yang, Cheng", "Liu, Zhiyuan", "Zhao, Deli", "Sun, Maosong", "Chang, Edward"},
		Title:       "Network representation learning with rich text information",
		Proceedings: "Proceedings of the 24th International Joint Conference on Artificial Intelligence", Pages: "2111-2117", Year: 2015,
	}
	huang2017 = catalog.Citation{
		Key: "huang2017", Authors: []string{"Huang, Xiao", "Li, Jundong", "Hu, Xia"},
		Title:       "Label informed attributed network embedding",
		Proceedings: "Proceedings of the Tenth ACM International Conference on Web Search and Data Mining", Pages: "731-739", Year: 2017,
		DOI: "10.1145/3018661.3018667",
	}
	wang2019 = catalog.Citation{
		Key: "wang2019", Authors: []string{"Wang, Xiao", "Ji, Houye", "Shi, Chuan", "Wang, Bai", "Ye, Yanfang", "Cui, Peng", "Yu, Philip S."},
		Title:       "Heterogeneous graph attention network",
		Proceedings: "The World Wide Web Conference", Pages: "2022-2032", Year: 2019,
	}
	bo2020 = catalog.Citation{
		Key: "bo2020", Authors: []string{"Bo, Deyu", "Wang, Xiao", "Shi, Chuan", "Zhu, Meiqi", "Lu, Emiao", "Cui, Peng"},
		Title:       "Structural deep clustering network",
		Proceedings: "The Web Conference", Year: 2020,
	}
	traud2012 = catalog.Citation{
		Key: "traud2012", Authors: []string{"Traud, Amanda L.", "Mucha, Peter J.", "Porter, Mason A."},
		Title:   "Social structure of Facebook networks",
		Journal: "Physica A", Volume: "391", Number: "16", Pages: "4165-4180", Year: 2012,
		DOI: "10.1016/j.physa.2011.12.021",
	}
	craven1998 = catalog.Citation{
		Key: "craven1998", Authors: []string{"Craven, Mark", "DiPasquo, Dan", "Freitag, Dayne", "McCallum, Andrew", "Mitchell, Tom", "Nigam, Kamal", "Slattery, Seán"},
		Title:       "Learning to extract symbolic knowledge from the World Wide Web",
		Proceedings: "Proceedings of the Fifteenth National Conference on Artificial Intelligence", Pages: "509-516", Year: 1998,
	}
	// Bibliographies disagree about the pages of this paper, so none are given.
	mcauley2012 = catalog.Citation{
		Key: "mcauley2012", Authors: []string{"McAuley, Julian", "Leskovec, Jure"},
		Title:       "Learning to discover social circles in ego networks",
		Proceedings: "Advances in Neural Information Processing Systems", Volume: "25", Year: 2012,
	}
)
