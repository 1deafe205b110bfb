package record

import (
	"fmt"
	"strings"
)

// foreignForms are the starts, in lower case, of texts that are not read, each
// with its name and a remedy.
var foreignForms = [][2]string{
	{"<!doctype html", "a web page; save the curves as text, or use the page's download"},
	{"<html", "a web page; save the curves as text, or use the page's download"},
	{"<table", "a table in HTML; save it as CSV"},
	{"<?xml", "XML; save the curves as text, CSV or JSON"},
	{`{\rtf`, "rich text; save it as plain text"},
	{"%yaml", "YAML; save the curves as text, CSV or JSON"},
	{"create table ", "SQL; export the table as CSV"},
	{"insert into ", "SQL; export the table as CSV"},
	{"-- postgresql", "SQL; export the table as CSV"},
	{"sqlite format 3", "an SQLite database; export the table as CSV"},
	{"(* content-type: application/vnd.wolfram", "a Mathematica notebook; copy the curves to a text file"},
}

// foreignForm returns an error if the first line of a file shows a form that is not read.
func foreignForm(first string) error {
	for _, form := range foreignForms {
		if start := form[0]; len(first) >= len(start) && strings.EqualFold(first[:len(start)], start) {
			return errForeign(form[1])
		}
	}
	return nil
}

func errForeign(what string) error { return fmt.Errorf("the file is not read: it is %s", what) }
