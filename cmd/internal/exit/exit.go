// Package exit ends the program, after an error or a signal, with the right
// message and status.
package exit

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
)

// The exit statuses besides 0, which stands for an answer.
const (
	Failure      = 1 // a rejected certificate, a cache miss, or a failure
	BadUsage     = 2 // bad usage or input
	statusSignal = 128
)

type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Usage marks err as a fault in the command line or the input.
func Usage(err error) error { return usageError{err} }

// Usagef is Usage of fmt.Errorf.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A Status ends the program without a message, where all has been said.
type Status int

func (s Status) Error() string { return fmt.Sprint("exit status ", int(s)) }

// An interruption is the signal that ended the work.
type interruption struct{ syscall.Signal }

func (i interruption) Error() string { return i.String() }

// grace is the time that an interrupted command has to save its work. Only one
// that is blocked, as on a full pipe, uses it up.
const grace = 3 * time.Second

// WatchSignals returns a context that ends at the first signal to stop. A
// second one ends the program at once.
func WatchSignals() context.Context {
	// A closed pipe becomes an error of the write, so the cache is closed well.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		first := (<-signals).(syscall.Signal)
		cancel(interruption{first})
		select {
		case <-signals:
		case <-time.After(grace):
		}
		die(first)
	}()
	return ctx
}

// die ends the program by the signal itself, which tells a shell to stop the
// loop that it may be running.
func die(s syscall.Signal) {
	signal.Reset(s)
	syscall.Kill(os.Getpid(), s)
	time.Sleep(time.Second)
	os.Exit(statusSignal + int(s))
}

// With ends the program with the message and the status that fit err.
func With(ctx context.Context, err error) {
	if err == nil {
		os.Exit(0)
	}
	if i, ok := errors.AsType[interruption](context.Cause(ctx)); ok {
		fmt.Fprintln(os.Stderr, "twocover: interrupted")
		die(i.Signal)
	}
	if errors.Is(err, syscall.EPIPE) {
		os.Exit(statusSignal + int(syscall.SIGPIPE))
	}
	if status, ok := errors.AsType[Status](err); ok {
		os.Exit(int(status))
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintln(os.Stderr, "twocover:", line)
	}
	os.Exit(StatusOf(err))
}

// StatusOf returns the exit status that fits an error.
func StatusOf(err error) int {
	if _, ok := errors.AsType[usageError](err); ok {
		return BadUsage
	}
	return Failure
}
