package record

import (
	"strings"

	"github.com/twocover/twocover/internal/arith/syntax"
	"github.com/twocover/twocover/internal/lazy"
)

// A prompt is the kind of mark that a session put before a line.
type prompt int

const (
	noPrompt prompt = iota
	newInput        // the start of a command
	anyInput        // a line of a command, perhaps not its first
	output          // a numbered result
)

// prompts has a group for each kind but noPrompt, in their order.
var prompts = lazy.Regexp(`^[\s\x{feff}]*(?:` +
	`(sage:(?: |$)|>>>(?: |$)|\?(?: |$)|(?:\(\d+:\d+(?::\d+)?\) )?gp ?> ?|In ?\[\d*\]: ?)|` +
	`((?:[Mm]agma ?)?> ?|\.\.\.\.?:(?: |$)|\.\.\. )|` +
	`(%\d+ = |Out ?\[\d+\]: ?))`)

var colours = lazy.Regexp("\x1b\\[[0-9;]*m")

// withoutColours drops a terminal's colour codes, which GP writes to files too.
func withoutColours(text string) string {
	if !strings.Contains(text, "\x1b") {
		return text
	}
	return colours().ReplaceAllString(text, "")
}

// withoutPrompt puts blanks for the prompt of a line, and counts the blanks after it.
func withoutPrompt(text string) (_ string, kind prompt, indent int) {
	length := 0
	if start := trim(text); start != "" && strings.IndexByte("s>?(gIMm.%O", start[0]) >= 0 {
		if m := prompts().FindStringSubmatchIndex(text[:min(len(text), 80)]); m != nil {
			for kind = newInput; m[2*kind] < 0; kind++ {
			}
			length = m[1]
			text = strings.Repeat(" ", length) + text[length:]
		}
	}
	for _, c := range text[length:] {
		if c == '\t' {
			indent += 7
		} else if c == '\ufeff' {
			continue
		} else if !syntax.IsBlank(c) {
			break
		}
		indent++
	}
	return text, kind, indent
}

func trim(text string) string { return strings.TrimFunc(text, syntax.IsBlank) }
