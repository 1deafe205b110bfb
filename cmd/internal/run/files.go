package run

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/atomicfile"
	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/exit"
)

// OutputFlag is -o, which names the file for what the command writes.
func OutputFlag(what string) cli.Flag { return cmdline.Path("output", "write "+what+" to `FILE`", "o") }

// OutFlag names a folder for SaveCertificate.
func OutFlag() cli.Flag {
	return cmdline.Path("out", "write each certificate to a file of its own in `DIR`")
}

// WantsCertificates reports whether SaveCertificate has a place to write to.
func (r *Run) WantsCertificates() bool { return r.Flags.IsSet("output") || r.Flags.IsSet("out") }

// PrepareCertificates checks -o and --out, so that no proof is made in vain.
func (r *Run) PrepareCertificates() error {
	file, dir := r.Flags.String("output"), r.Flags.String("out")
	switch {
	case !r.WantsCertificates():
		return nil
	case file == "" && dir == "" || file == "-":
		return exit.Usagef("-o needs the name of a file, and --out that of a folder")
	case file != "" && (dir != "" || r.IsBatch()):
		return exit.Usagef("-o writes one certificate; for a batch, give only --out DIR")
	case dir != "":
		return os.MkdirAll(dir, 0o777)
	}
	if info, err := os.Stat(file); err == nil && info.IsDir() {
		return exit.Usagef("%s is a folder; give -o a file, or use --out", file)
	}
	if _, err := os.Stat(filepath.Dir(file)); err != nil {
		return fmt.Errorf("cannot write %s: %w", file, err)
	}
	return nil
}

// SaveCertificate writes a certificate where the user asked, and returns the
// path, or "" if none was written. In a folder, its name ends in suffix.
func (r *Run) SaveCertificate(it Item, suffix string, data []byte) (string, error) {
	path, write := r.Flags.String("output"), atomicfile.Write
	if dir := r.Flags.String("out"); dir != "" {
		path, write = filepath.Join(dir, it.fileName()+suffix+".cbor"), atomicfile.WriteUnsynced
	}
	if path == "" || data == nil {
		if path != "" && !r.IsBatch() {
			r.Notef("there is no certificate, so %s is not written", path)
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
func (it Item) fileName() string {
	var parts []string
	if it.line != 0 {
		parts = append(parts, fmt.Sprintf("%06d", it.line))
	}
	label := unsafeInNames.ReplaceAllString(it.Label, "_")
	if label = strings.Trim(label[:min(len(label), 80)], "._-"); label != "" {
		parts = append(parts, strings.ReplaceAll(label, "..", "__"))
	}
	if it.Twist != 0 {
		parts = append(parts, fmt.Sprint("d", it.Twist))
	}
	s := it.Subject()
	sum := sha256.Sum256([]byte(s.Field + ";" + s.Curve))
	return strings.Join(append(parts, fmt.Sprintf("%x", sum[:5])), "_")
}
