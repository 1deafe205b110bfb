package store

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"
)

// childArgument, followed by a folder, is the command line of a child.
const childArgument = "--serve-cache"

var (
	isolated bool
	onStall  = func(message string) {}
)

// Isolate makes each Store of the program keep Badger in a child process. It
// must be the first call of main, and does not return in such a child.
//
// On a damaged file or a full disk Badger can panic in its own goroutines, call
// log.Fatal, die of SIGBUS or retry for ever. In a child, all of that is an
// error of the Store. The child also ends its lease in good order when the
// program is killed, or stopped with Ctrl-Z.
func Isolate() {
	if len(os.Args) == 3 && os.Args[1] == childArgument {
		serve(os.Args[2])
		os.Exit(0)
	}
	isolated = true
}

// serve answers the parent's requests until it closes the store or is gone.
func serve(dir string) {
	// A scheduler signals all of a job's processes, and the parent still has
	// results to save.
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	debug.SetMemoryLimit(24 << 20) // a soft limit, on Badger's garbage
	onStall = func(message string) {
		fmt.Fprintln(os.Stderr, message)
		os.Exit(1)
	}
	d := newDatabase(dir)
	in, out := gob.NewDecoder(os.Stdin), gob.NewEncoder(os.Stdout)
	for {
		var req request
		if in.Decode(&req) != nil || out.Encode(d.handle(req)) != nil || req.Op == opClose {
			break
		}
	}
	time.AfterFunc(patience, func() { os.Exit(1) })
	d.handle(request{Op: opClose})
}

// A child is the parent's end of a process that runs serve.
type child struct {
	process *exec.Cmd
	in      *gob.Encoder
	out     *gob.Decoder
	stderr  bytes.Buffer
	ended   string // why there is no process any more
}

func startChild(dir string) (*child, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	c := &child{process: exec.Command(program, childArgument, dir)}
	c.process.Stderr = &c.stderr
	c.process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // out of the terminal's reach
	in, errIn := c.process.StdinPipe()
	out, errOut := c.process.StdoutPipe()
	if err := cmp.Or(errIn, errOut); err != nil {
		return nil, err
	}
	c.in, c.out = gob.NewEncoder(in), gob.NewDecoder(bufio.NewReaderSize(out, 1<<16))
	return c, c.process.Start()
}

func (c *child) handle(req request) (res response) {
	if c.ended != "" && req.Op == opClose {
		return res
	}
	if c.ended != "" {
		return response{Failure: c.ended}
	}
	err := c.in.Encode(req)
	if err == nil {
		err = c.out.Decode(&res)
	}
	switch {
	case err != nil:
		c.ended = c.autopsy(err).Error()
		return response{Failure: c.ended}
	case req.Op == opClose:
		c.process.Wait()
		c.ended = "it is closed"
	}
	return res
}

// autopsy says why the child no longer answers.
func (c *child) autopsy(cause error) error {
	if !errors.Is(cause, io.EOF) {
		c.process.Process.Kill()
	}
	exit := c.process.Wait()
	said := c.stderr.String()
	switch first, _, _ := strings.Cut(said, "\n"); {
	case strings.Contains(said, "SIGBUS"):
		return errors.New("its disk is full or failing")
	case strings.HasPrefix(first, "panic:"):
		return damaged(errors.New(first))
	case first != "":
		return fmt.Errorf("its process ended: %.160s", first)
	}
	return fmt.Errorf("its process ended: %w", cmp.Or(exit, cause))
}
