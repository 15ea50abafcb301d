// Package paper holds the example paper, so that "commbench init --paper" can write it.
package paper

import "embed"

// Files are the spec, the method, the text and the quoted values of the paper.
//
//go:embed experiment.toml method.py paper.tex *.csv
var Files embed.FS
