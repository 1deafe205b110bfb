// Package verdict verifies files of certificates and prints the verdicts, for
// twocover-verify and for "twocover verify".
package verdict

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/twocover/twocover/certificate"
	"github.com/twocover/twocover/cmd/internal/textform"
	"github.com/twocover/twocover/verifier"
)

// The exit statuses besides 0. If both apply, the greater is returned.
const (
	statusRejected   = 1
	statusUnreadable = 2
)

// Options say where Run reads the file "-" and where it prints.
type Options struct {
	JSON           bool
	Limits         verifier.Limits
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Run verifies every certificate in the files, and prints a verdict on each. It
// returns the exit status: 0 if all were accepted, 1 if one was rejected, and 2
// if a file could not be read. An error means that it could not finish, because
// printing failed or ctx ended.
func Run(ctx context.Context, files []string, options Options) (status int, err error) {
	for _, file := range files {
		for v := range options.verdicts(file) {
			if err := errors.Join(ctx.Err(), v.print(options)); err != nil {
				return statusRejected, err
			}
			status = max(status, v.status())
		}
	}
	return status, nil
}

// Each verifies the certificates of a source as Run does, and visits each verdict
// in its JSON form. The certificate and its statement come with it only if it is valid.
func Each(source io.Reader, limits verifier.Limits, visit func(Line, []byte, verifier.Statement)) {
	Options{Limits: limits}.sequence("", source, func(v verdict) bool {
		if v.err != nil {
			v.data, v.statement = nil, verifier.Statement{}
		}
		visit(v.line(), v.data, v.statement)
		return true
	})
}

// A verdict is on one certificate, or on a file that could not be read.
type verdict struct {
	file      string
	index     int // from 1 in a sequence; 0 for a file's only certificate
	data      []byte
	statement verifier.Statement
	err       error // a *verifier.Error, or a failure to read
}

func (v verdict) status() int {
	if _, rejected := errors.AsType[*verifier.Error](v.err); rejected {
		return statusRejected
	} else if v.err != nil {
		return statusUnreadable
	}
	return 0
}

func (o Options) verdicts(file string) func(yield func(verdict) bool) {
	return func(yield func(verdict) bool) {
		source := o.Stdin
		if file != "-" {
			f, err := os.Open(file)
			if err != nil {
				yield(verdict{file: file, err: err})
				return
			}
			defer f.Close()
			source = f
		}
		o.sequence(file, source, yield)
	}
}

// sequence looks one item ahead of the first, so that a certificate with stray
// bytes after it gets one verdict, a rejection.
func (o Options) sequence(file string, source io.Reader, yield func(verdict) bool) {
	reader := certificate.NewReader(textform.Decoded(source))
	first, err := reader.Next()
	if err == io.EOF {
		err = &certificate.Error{Kind: "malformed", Detail: "the file is empty of certificates"}
	}
	v := o.judge(verdict{file: file}, first, err)
	if err != nil || !isMap(first) {
		yield(v)
		return
	}
	item, err := reader.Next()
	if _, stray := errors.AsType[*certificate.Error](err); stray || err == nil && !isMap(item) {
		if v.err == nil {
			v.err = &verifier.Error{Kind: "trailing-bytes", Claim: v.statement.Claim, Curve: v.statement.CurveText(),
				Detail: "the certificate is followed by bytes that are not a certificate"}
		}
		yield(v)
		return
	}
	if err != io.EOF {
		v.index = 1
	}
	for yield(v) && err != io.EOF {
		if v = o.judge(verdict{file: file, index: v.index + 1}, item, err); err != nil {
			err = io.EOF
		} else {
			item, err = reader.Next()
		}
	}
}

func isMap(item []byte) bool { return item[0]>>5 == 5 }

// judge verifies an item, unless reading it gave an error.
func (o Options) judge(v verdict, item []byte, err error) verdict {
	if e, ok := errors.AsType[*certificate.Error](err); ok {
		v.err = &verifier.Error{Kind: verifier.Kind(e.Kind), Detail: e.Detail}
	} else if err != nil {
		v.err = err
	} else {
		v.data = item
		v.statement, v.err = o.Limits.Verify(item)
	}
	return v
}
