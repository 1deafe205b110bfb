//go:build js && wasm

// Twocover-web is the verifier of the page in web/, which runs it in a worker.
package main

import (
	"bytes"
	"encoding/json"
	"syscall/js"

	"github.com/twocover/twocover/cmd/internal/show"
	"github.com/twocover/twocover/cmd/internal/textform"
	"github.com/twocover/twocover/cmd/internal/verdict"
	"github.com/twocover/twocover/internal/version"
	"github.com/twocover/twocover/verifier"
)

// A finding is what the page shows of one certificate.
type finding struct {
	verdict.Line
	HTML string `json:"html,omitempty"` // the proof
	Text string `json:"text,omitempty"` // the text form
}

func main() {
	js.Global().Set("twocover", map[string]any{"version": version.String(), "check": js.FuncOf(check)})
	select {}
}

// check takes the bytes of a file, a work limit or "", and a function, which it calls with
// the JSON of each finding. It returns "", or what is wrong with the limit.
func check(_ js.Value, args []js.Value) any {
	file := make([]byte, args[0].Length())
	js.CopyBytesToGo(file, args[0])
	var limits verifier.Limits
	if text := args[1].String(); text != "" {
		var err error
		if limits, err = verdict.ParseWorkLimit(text); err != nil {
			return err.Error()
		}
	}
	verdict.Each(bytes.NewReader(file), limits, func(line verdict.Line, data []byte, statement verifier.Statement) {
		f := finding{Line: line}
		if line.Valid {
			proof, err := show.Of(data, statement)
			if err != nil {
				panic(err) // the verifier has decoded it
			}
			f.HTML, f.Text = proof.HTML(), textform.Encode(data)
		}
		encoded, _ := json.Marshal(f) // it has only text and numbers
		args[2].Invoke(string(encoded))
	})
	return ""
}
