package datasets

// The folders of the files, under the base address. Each is pinned to a commit.
const (
	londonFolder   = "NPSCORELAB/COREnets/d9afbce75a5ca038e8509fe934df2cebba726e35/inst/datasets/london_gang"
	italyFolder    = "ricardo-martins-goncalves/CRC_Project1/240634a23c1d3fc94837cbeb5a6cff7bd3b147a0/networks_data"
	webKBFolder    = "hazdzz/ChebyNet/4870875d684c3d3695315d89e312f2527c641e19/data"
	egoFolder      = "yebiro/Link-Prediction-on-Social-Networks/ddedaeba47795a8e0e9d04e393b7d55a0cae9237/data/facebook"
	citationFolder = "chakib401/graph_convolutional_clustering/e13e0d5a8b87659986ff128c23a6750fef8ef6a0/data"
	blogFolder     = "xhuang31/NEEC_MATLAB/4a07093abd43b899a81c5f49ef10ad9016e120b1"
	acmFolder      = "HKBU-LAGAS/S2CAG/51c567962ea2dddd200b446d99faccb224f29977/data"
	dblpFolder     = "yueliu1999/Awesome-Deep-Graph-Clustering/c4d9c2aa1dd668bec2d6376eb36727f43b3cbd31/dataset"
	flickrFolder   = "xhuang31/LANE/93afd69f23dc5160694dbf0fa212b2b02b3d6e41"
	schoolFolder   = "sisaman/pyg-datasets/9a92bf1e84f73b7b24dd745eb14f13e4d1979769/datasets/facebook100"
)

var downloads = []download{
	{name: "LONDON_GANG.csv", dataset: "london", folder: londonFolder, sum: "5f8b530717101f3b92c721ddccad977b1b1ea35ff2c6c6e1c2dcd6be50028349"},
	{name: "LONDON_GANG_ATTR.csv", dataset: "london", folder: londonFolder, sum: "1c1200291b5a375a9ccb54434070bb34a4bd7914b4c8754478e9d13672b1f8e1"},
	{name: "italian_gangs.csv", dataset: "italy", folder: italyFolder, sum: "1e5c65e15d0c6b0e82bf9fe056e65fd30597a215d95b755a03e2a7e9c71098be"},
	{name: "italian_gangs_attr.csv", dataset: "italy", folder: italyFolder, sum: "fb52cdb740f644e4882fbb27595a82f44b4d4ed1e3d8327faf73786608a67d25"},

	{name: "cornell.cites", dataset: "cornell", folder: webKBFolder + "/cornell", size: 30824, sum: "9b553733f8621bde1e149b2570da31701d6c41ac1263a4d1e94bc9fd08054a13"},
	{name: "cornell.content", dataset: "cornell", folder: webKBFolder + "/cornell", size: 676692, sum: "28d1a6593981e47859965341735b2b9e1b42ea96502dad3c0857b3bf8967e960"},
	{name: "texas.cites", dataset: "texas", folder: webKBFolder + "/texas", size: 24174, sum: "c7b6cc42170870e4470dafd9ad9330422d42ae2a1f3a746aba93039dc8b41710"},
	{name: "texas.content", dataset: "texas", folder: webKBFolder + "/texas", size: 645878, sum: "b56017ff6e0097218f238c6dafa5265e0bbe70c0cae39b3a5a4d862611d36b98"},
	{name: "washington.cites", dataset: "washington", folder: webKBFolder + "/washington", size: 40624, sum: "7aa0e59b0dcba44f63fe2248671bb4c551e7322ecb512284732a08a968759223"},
	{name: "washington.content", dataset: "washington", folder: webKBFolder + "/washington", size: 796102, sum: "89a63171f394529849da1319b3d55426582c04dc9cdb196c29c5335931269e60"},
	{name: "wisconsin.cites", dataset: "wisconsin", folder: webKBFolder + "/wisconsin", size: 41900, sum: "f5b60f45a277d93f4e883d8845b4e81fda632818ba0fe8ab8d118d9d2a9e9c73"},
	{name: "wisconsin.content", dataset: "wisconsin", folder: webKBFolder + "/wisconsin", size: 915830, sum: "bca4574c8f77db5bda3ad9fc734f67ea87b06c43e239b9bb77725ea58d0315d6"},
	{name: "0.edges", dataset: "ego0", folder: egoFolder, size: 42266, sum: "88630d87ec4fd88d4401727c25ca2992456b2f4498eebc5d7e7563933b53d704"},
	{name: "0.feat", dataset: "ego0", folder: egoFolder, size: 157083, sum: "ee63f980cd70660103e7c29c4053820bfb681f5c44bd1169f5766f222c32be45"},
	{name: "0.featnames", dataset: "ego0", folder: egoFolder, size: 9525, sum: "6557857f00bbd9b07243de13b356e42d8e212717c6c75e1e143ec524957f0017"},
	{name: "0.circles", dataset: "ego0", folder: egoFolder, size: 1424, sum: "1646eaac56cd9d9c0cb97d8ed3243b647f0de00f45c71719e79cf676801bd56d"},
	{name: "414.edges", dataset: "ego414", folder: egoFolder, size: 30468, sum: "3d35fd3e1affbecfc2bd947d2784adb4c72e7dd4bff3628fda99c2bbbc9834ac"},
	{name: "414.feat", dataset: "ego414", folder: egoFolder, size: 34184, sum: "dd3c3b57894a5a8ff73256704a4e4cfbe95b30084efe5c077e0030a188836e46"},
	{name: "414.featnames", dataset: "ego414", folder: egoFolder, size: 4502, sum: "bc30e34912bc9360c69d5b0cd1a7a008c0817a9f1c82886005e2778b6937639e"},
	{name: "414.circles", dataset: "ego414", folder: egoFolder, size: 775, sum: "fb56078a911e3708f456c136d0f8cf7a69b50ca6a258a2c05b6e316620796751"},
	{name: "wiki.mat", dataset: "wiki", folder: citationFolder, size: 4073106, sum: "1b59b0b19cbf398bbc5c1c940f3c262300bcd56dae04890094666f9d220533b3"},
	{name: "cora.mat", dataset: "cora", folder: citationFolder, size: 157212, sum: "31d47da712e8e3c839ffeff58a465d9995687049d34d7cd59a41eb7463081eb8"},
	{name: "citeseer.mat", dataset: "citeseer", folder: citationFolder, size: 312534, sum: "e6a5ee9e230fdfe13e2c02f77c00c7cb4cb90c6a22da771342481dce120ec6e2"},
	{name: "BlogCatalog.mat", dataset: "blogcatalog", folder: blogFolder, size: 1485683, sum: "d77546fb18e13f373876ce726a9d2bfa1baf714b095069055e1020b3c0a999c1"},
	{name: "acm.mat", dataset: "acm", folder: acmFolder, size: 1457040, sum: "c87ee21d81218c41bdde1d66a10080835899a1f45d6d6cdefa11859148fba3b3"},
	{name: "dblp.zip", dataset: "dblp", folder: dblpFolder, size: 207943, sum: "5aef3f949f3475f1b238d31a92103af3aa9a82f990b4adee44115527260c74d3"},
	{name: "Flickr.mat", dataset: "flickr", folder: flickrFolder, size: 1338777, sum: "1493f3f261395b232dd37845beae9215c0abccc9d63902a3cc0af7fd4f0972cd"},
	{name: "Caltech36.mat", dataset: "caltech", folder: schoolFolder, size: 58993, sum: "597d8307f9aaaaf50343e12a22893c203c52b92e1dd5b3fb35e13f19871d6ffa"},
	{name: "Princeton12.mat", dataset: "princeton", folder: schoolFolder, size: 1152675, sum: "eafe1421449ed10999726d4b5c8f84ff88946dc7fe564974848547076519b56e"},
	{name: "UNC28.mat", dataset: "unc", folder: schoolFolder, size: 3420000, sum: "95c148283e954ff8f4947010e1aab66448fc402f4ae9602b0f0adc65287bf85a"},
	{name: "Georgetown15.mat", dataset: "georgetown", folder: schoolFolder, size: 1732711, sum: "1bdccde5b84249b31d9cfb6066d51c4a59b45fddb3766f97ce0958e96706011b"},
}

// gangs are the datasets that are fetched when none is named.
var gangs = []string{"london", "italy"}
