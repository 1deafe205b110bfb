// Package pari is the project's only use of cgo: it calls the PARI library.
//
// Each session has a thread and a PARI stack of its own, so sessions run in
// parallel. Functions are named by constants, and data go in as numbers, so no
// text from a user can reach the evaluator.
package pari

/*
#cgo LDFLAGS: -lpari -lm
#include "bridge.h"
*/
import "C"

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/twocover/twocover/internal/memory"
)

// An Error is an error that PARI raised.
type Error struct {
	Function string
	Message  string
}

func (e *Error) Error() string { return "PARI, in " + e.Function + ": " + e.Message }

// A Session is the use of PARI by one goroutine, during one call of Do. When a
// call fails, its methods unwind to Do, or to Try.
type Session struct {
	ctx    context.Context
	thread *C.tc_thread
	bits   int
}

// abort is the panic that unwinds a session.
type abort struct{ err error }

// start initializes the library. The other threads copy tables from the state
// of the first, so that thread is kept, and does nothing else.
var start = sync.OnceFunc(func() {
	ready := make(chan struct{})
	go func() {
		runtime.LockOSThread()
		C.tc_init(C.size_t(stackSize(memory.Find(), sharedBy)), C.int(sharedBy))
		close(ready)
		select {}
	}()
	<-ready
})

// Do runs work with a session. It returns the error of work, or the *Error of a
// call that failed, or ErrMemory, or the error of ctx, whose end stops even a running call.
// No Gen outlives its session. Calls of Do may nest, but once a running call
// has been stopped, the enclosing sessions fail too.
func Do(ctx context.Context, work func(*Session) error) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	start()
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	s := &Session{ctx: ctx, thread: C.tc_enter(), bits: 128}
	if s.thread == nil {
		return fmt.Errorf("%w: the memory limit leaves no room for a PARI stack; allow more memory, or fewer jobs", ErrMemory)
	}
	mark := C.tc_mark()
	defer func() { C.tc_leave(mark) }()
	defer s.watch()()
	if failure := catch(func() { err = work(s) }); failure != nil {
		return failure
	}
	return err
}

// watch interrupts the session once its context ends, until stop is called.
func (s *Session) watch() (stop func()) {
	if s.ctx.Done() == nil {
		return func() {}
	}
	var mu sync.Mutex
	open := true
	interrupt := func() bool {
		mu.Lock()
		defer mu.Unlock()
		if open {
			C.tc_interrupt(s.thread)
		}
		return open
	}
	unregister := context.AfterFunc(s.ctx, func() {
		for interrupt() {
			time.Sleep(2 * time.Millisecond)
		}
	})
	return func() {
		unregister()
		mu.Lock()
		defer mu.Unlock()
		open = false
	}
}

func catch(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abort:
			err = r.err
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// Try runs work and returns the *Error of a call in it that failed, after which
// the session goes on. Anything else still unwinds to Do.
func (s *Session) Try(work func()) error {
	err := catch(work)
	if _, ours := err.(*Error); err != nil && !ours {
		s.Fail(err)
	}
	return err
}

// Context returns the context of the session.
func (s *Session) Context() context.Context { return s.ctx }

// Check unwinds the session if its context has ended. Long loops in Go call it.
func (s *Session) Check() {
	if err := s.ctx.Err(); err != nil {
		s.Fail(err)
	}
}

// Fail unwinds the session, so that Do returns err.
func (s *Session) Fail(err error) { panic(abort{err}) }

// SetPrecision sets the bits of precision of later calls. It starts at 128.
func (s *Session) SetPrecision(bits int) { s.bits = bits }

// Scope runs work, and then frees every Gen that it made.
func (s *Session) Scope(work func()) {
	mark := C.tc_mark()
	work()
	C.tc_release(mark)
}

// Keep runs work, and then frees every Gen that it made but its result.
func (s *Session) Keep(work func() Gen) Gen {
	mark := C.tc_mark()
	return s.result("copy", C.tc_keep(mark, work().p))
}

// result wraps what the bridge returned, or unwinds if that is a failure.
func (s *Session) result(function name, p C.GEN) Gen {
	if p != nil {
		return Gen{p}
	}
	if s.thread.overflow != 0 {
		s.Fail(overflow(s.thread.overflow))
	}
	if s.thread.message == nil {
		s.Check()
		s.Fail(context.Canceled) // another session on this thread was cancelled
	}
	s.Fail(&Error{string(function), C.GoString(s.thread.message)})
	return Gen{}
}
