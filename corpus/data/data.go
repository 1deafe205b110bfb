// Package data embeds the tables of curves with known answers. README.md in
// this folder describes them and credits their sources.
package data

import "embed"

// Files holds the tables, under their paths in this folder.
//
//go:embed *.tsv *.tsv.gz bench/*.txt
var Files embed.FS
