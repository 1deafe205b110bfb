package pari

// #include "bridge.h"
import "C"

import (
	"strings"
	"sync"
	"unsafe"
)

// A name is unexported so that other packages can pass only constants.
type name string

// slots numbers the functions in use; each thread compiles its own closures.
var slots = struct {
	sync.RWMutex
	of map[name]int
}{of: map[name]int{}}

// Call calls a GP function. The name is that of a built-in, such as "nfinit", a
// member, "_.zk", or an operator, "_*_". It may also be a closure, for what
// needs a reference: "(a)->my(r); if(issquare(a,&r), [r], [])". Trailing
// arguments may be left out, and the zero Gen leaves out any other.
func (s *Session) Call(function name, args ...Gen) Gen {
	closure := s.closure(function)
	return s.result(function, C.tc_call(closure, pointers(args), C.long(len(args)), C.long(s.bits)))
}

func (s *Session) closure(function name) C.GEN {
	slots.RLock()
	slot, known := slots.of[function]
	slots.RUnlock()
	if known && s.thread.functions[slot] != nil {
		return s.thread.functions[slot]
	}
	slots.Lock()
	defer slots.Unlock()
	if slot, known = slots.of[function]; !known {
		slot = len(slots.of)
		_ = s.thread.functions[slot] // the table has room for every constant in the project
		slots.of[function] = slot
	}
	text := C.CString(string(function))
	defer C.free(unsafe.Pointer(text))
	var script C.int
	if strings.Contains(string(function), "->") {
		script = 1
	}
	return s.result(function, C.tc_compile(C.int(slot), text, script)).p
}

func pointers(items []Gen) *C.GEN { return (*C.GEN)(unsafe.Pointer(unsafe.SliceData(items))) }

// Add returns a + b.
func (s *Session) Add(a, b Gen) Gen { return s.Call("_+_", a, b) }

// Sub returns a − b.
func (s *Session) Sub(a, b Gen) Gen { return s.Call("_-_", a, b) }

// Mul returns a·b.
func (s *Session) Mul(a, b Gen) Gen { return s.Call("_*_", a, b) }

// Div returns a/b.
func (s *Session) Div(a, b Gen) Gen { return s.Call("_/_", a, b) }

// Pow returns aⁿ.
func (s *Session) Pow(a Gen, n int) Gen { return s.Call("_^_", a, s.Small(n)) }
