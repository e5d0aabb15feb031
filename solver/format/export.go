package format

// exportCodecs are written and never read.
var exportCodecs = []codec{
	{name: "sdpa", extensions: []string{".dat-s"}, write: writeSDPAWhole},
	{name: "sdpa-cliques", extensions: []string{".dat-s"}, write: writeSDPACliques},
	{name: "latex", extensions: []string{".tex"}, write: writeLaTeX},
}
