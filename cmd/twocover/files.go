package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/internal/atomicfile"
)

func outputFlag(what string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write " + what + " to `FILE`", TakesFile: true}
}

// certificateFlags are those of a command that calls saveCertificate.
func certificateFlags() []cli.Flag {
	return []cli.Flag{
		outputFlag("the certificate"),
		&cli.StringFlag{Name: "out", Usage: "write each certificate to a file of its own in `DIR`", TakesFile: true},
	}
}

func (r *run) wantsCertificates() bool { return r.flags.IsSet("output") || r.flags.IsSet("out") }

// prepareCertificates checks certificateFlags, so that no proof is made in vain.
func (r *run) prepareCertificates() error {
	file, dir := r.flags.String("output"), r.flags.String("out")
	switch {
	case !r.wantsCertificates():
		return nil
	case file == "" && dir == "" || file == "-":
		return usagef("-o needs the name of a file, and --out that of a folder")
	case file != "" && (dir != "" || r.isBatch()):
		return usagef("-o writes one certificate; for a batch, give only --out DIR")
	case dir != "":
		return os.MkdirAll(dir, 0o777)
	}
	if info, err := os.Stat(file); err == nil && info.IsDir() {
		return usagef("%s is a folder; give -o a file, or use --out", file)
	}
	if _, err := os.Stat(filepath.Dir(file)); err != nil {
		return fmt.Errorf("cannot write %s: %w", file, err)
	}
	return nil
}

// saveCertificate writes a certificate where the user asked, and returns the
// path, or "" if none was written. In a folder, its name ends in suffix.
func (r *run) saveCertificate(it item, suffix string, data []byte) (string, error) {
	path, write := r.flags.String("output"), atomicfile.Write
	if dir := r.flags.String("out"); dir != "" {
		path, write = filepath.Join(dir, it.fileName()+suffix+".cbor"), atomicfile.WriteUnsynced
	}
	if path == "" || data == nil {
		if path != "" && !r.isBatch() {
			r.notef("there is no certificate, so %s is not written", path)
		}
		return "", nil
	}
	if err := write(path, data); err != nil {
		return "", err
	}
	return path, nil
}

var unsafeInNames = regexp.MustCompile(`[^A-Za-z0-9._-]+`)

// fileName is safe whatever the label. The position tells apart the items of
// one batch, and a hash of the curve those of different batches.
func (it item) fileName() string {
	var parts []string
	if it.line != 0 {
		parts = append(parts, fmt.Sprintf("%06d", it.line))
	}
	label := unsafeInNames.ReplaceAllString(it.label, "_")
	if label = strings.Trim(label[:min(len(label), 80)], "._-"); label != "" {
		parts = append(parts, strings.ReplaceAll(label, "..", "__"))
	}
	if it.twist != 0 {
		parts = append(parts, fmt.Sprint("d", it.twist))
	}
	s := it.subject()
	sum := sha256.Sum256([]byte(s.Field + ";" + s.Curve))
	return strings.Join(append(parts, fmt.Sprintf("%x", sum[:5])), "_")
}
