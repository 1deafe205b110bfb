// Twocover-verify checks the certificates that twocover writes. It is pure Go,
// and shares no arithmetic with the prover.
package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/twocover/twocover/cmd/internal/verdict"
	"github.com/twocover/twocover/internal/version"
)

const help = `Usage: twocover-verify [--json] [--work-limit N] FILE...

Checks each certificate, and prints the statement that it proves or the check
that fails. A FILE holds one certificate or a CBOR sequence of them, or their
text form, as copied from a paper; - is standard input. Options may stand
anywhere; all that follows -- is a file.

Options:
   --json           print one JSON object a line
   --work-limit N   take at most N steps for a certificate, such as 1e12; a step
                    is about a nanosecond, and the default grows with its size
   --version        print the version
   --help           print this help

Exit status:
   0   every certificate is valid
   1   one was rejected
   2   bad usage, or a file that cannot be read

Example:
   twocover prove 'y^2 = 2x^6 + x + 2' -o c.cbor
   twocover-verify c.cbor
`

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	options := verdict.Options{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
	var files []string
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if name, value, ok := strings.Cut(arg, "="); ok && (name == "--work-limit" || name == "-work-limit") {
			arg, args = name, append([]string{value}, args...)
		}
		switch arg {
		case "--work-limit", "-work-limit":
			if len(args) == 0 {
				return usage("--work-limit needs a value")
			}
			limits, err := verdict.ParseWorkLimit(args[0])
			if err != nil {
				return usage(err.Error())
			}
			options.Limits, args = limits, args[1:]
		case "--":
			files, args = append(files, args...), nil
		case "--json", "-json":
			options.JSON = true
		case "--help", "-help", "-h":
			fmt.Print(help)
			return 0
		case "--version", "-version", "-v":
			fmt.Println("twocover-verify", version.String())
			return 0
		default:
			if arg != "-" && strings.HasPrefix(arg, "-") {
				return usage(fmt.Sprintf("unknown option %q", arg))
			}
			files = append(files, arg)
		}
	}
	if len(files) == 0 {
		return usage("name a file to check, or - for standard input")
	}
	status, err := verdict.Run(context.Background(), files, options)
	if err != nil {
		fmt.Fprintln(os.Stderr, "twocover-verify:", err)
	}
	return status
}

func usage(problem string) int {
	fmt.Fprintf(os.Stderr, "twocover-verify: %s; see \"twocover-verify --help\"\n", problem)
	return 2
}
