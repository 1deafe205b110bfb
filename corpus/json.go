package corpus

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/twocover/twocover/arith"
	"github.com/twocover/twocover/internal/arith/nf"
	"github.com/twocover/twocover/internal/arith/syntax"
)

// A jsonText is a JSON string, or the source of any other value, so that a
// label may be a number and a curve a list.
type jsonText string

func (t *jsonText) UnmarshalJSON(source []byte) error {
	if source[0] == '"' || source[0] == 'n' {
		return json.Unmarshal(source, (*string)(t))
	}
	*t = jsonText(source)
	return nil
}

func isJSON(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeftFunc(text, syntax.IsBlank), "{")
	return ok && strings.HasPrefix(strings.TrimSpace(rest), `"`)
}

// parseJSON reads an object such as twocover prints with --json.
func parseJSON(text string, opts arith.ParseOptions) (label string, _ arith.Curve, _ error) {
	var object struct{ Label, Curve, Field, Error jsonText }
	if !utf8.ValidString(text) {
		return "", arith.Curve{}, errors.New("the line is not UTF-8; save the file as UTF-8")
	}
	text = strings.TrimSuffix(strings.TrimFunc(text, syntax.IsBlank), ",")
	if err := json.Unmarshal([]byte(text), &object); err != nil {
		return "", arith.Curve{}, fmt.Errorf("bad JSON: %w", err)
	}
	label = string(object.Label)
	if object.Curve == "" && object.Error != "" {
		return label, arith.Curve{}, fmt.Errorf("the line records an earlier error, and no curve: %s", syntax.Quote(string(object.Error)))
	}
	if object.Curve == "" {
		return label, arith.Curve{}, errors.New(`the JSON object has no "curve"`)
	}
	if object.Field != "" {
		field, err := arith.ParseField(string(object.Field))
		if err != nil {
			return label, arith.Curve{}, err
		}
		if len(opts.Field) > 0 && !nf.Equal(field, opts.Field) {
			return label, arith.Curve{}, fmt.Errorf("the line's field, %s, is not that of --field", syntax.Quote(string(object.Field)))
		}
		opts.Field = field
	}
	curve, err := arith.ParseCurve(string(object.Curve), opts)
	if err != nil {
		err = fmt.Errorf(`in "curve": %w`, err)
	}
	return label, curve, err
}
