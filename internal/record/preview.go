package record

import (
	"strings"

	"github.com/twocover/twocover/internal/limit"
)

// maxPreview bounds the lines that are looked at to tell what a list holds.
const maxPreview = 300

// A preview is the start of a list, or all of it.
type preview struct {
	text     string
	parts    []string
	lines    int // after the first
	isClosed bool
	after    string // what follows the list on its last line
	how      layout
}

// preview looks at the list that opens with text, the rest of a line.
func (s *Scanner) preview(l line, text string) (p preview) {
	var seen []line
	var all strings.Builder
	n := opener(text)
	for depth := 0; ; {
		if l.cut {
			text = beforeOpenString(text)
		}
		text = trim(dialect{}.uncommented(text))
		escaped := strings.HasSuffix(text, `\`)
		text = strings.TrimSuffix(text, `\`)
		if len(seen) == 0 {
			p.how.asList = len(trim(text)) == n
			p.how.broken = strings.HasSuffix(text, ",") && len(split(text[n:], ',')) == 1 || strings.HasPrefix(text, "[ ")
		}
		if all.WriteString(text); !escaped {
			all.WriteByte(' ')
		}
		if depth += nesting(text); depth <= 0 || l.cut || len(seen) == maxPreview || all.Len() > limit.Line || !s.lines.ready(openWait) {
			break
		}
		next, err := s.lines.next()
		if err != nil {
			break
		}
		l, text, seen = next, next.text, append(seen, next)
	}
	s.lines.unread(seen...)
	p.text, p.lines = all.String(), len(seen)
	if length := bracketLength(p.text); length > 0 {
		p.text, p.after, p.isClosed = p.text[:length], trim(p.text[length:]), true
		p.parts = partsOf(p.text)
	} else {
		p.parts = split(p.text[n:], ',')
	}
	return p
}
