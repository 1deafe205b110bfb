// Package store is a Badger database that many processes share. Each holds it
// only in short leases, and a program may keep Badger in a process of its own,
// so that no fault of the disk can take the program down.
package store

import (
	"context"
	"errors"
	"fmt"
)

// A Pair is a key with its value. No value is empty, and no key starts with a
// zero byte.
type Pair struct{ Key, Value []byte }

// A Swap sets a key to New if it has the value Old. Empty stands for absent.
type Swap struct{ Key, Old, New []byte }

type operation uint8

const (
	opGet operation = iota
	opSwap
	opScan
	opCheck
	opClear
	opClose
)

type request struct {
	Op    operation
	Keys  [][]byte
	Swaps []Swap
}

type response struct {
	Pairs   []Pair
	Failure string // why the request failed
	Damage  string // what was found wrong on the way
}

// A Store is the database in one folder, which it creates at the first write.
// Its methods may be called from any goroutine.
type Store struct {
	turn   chan struct{} // holds a token while a request is under way
	handle func(request) response
	warn   func(error)
}

// New returns the store in dir. It tells warn of damage that only loses data.
func New(dir string, warn func(error)) *Store {
	s := &Store{turn: make(chan struct{}, 1), warn: warn, handle: newDatabase(dir).handle}
	if isolated {
		// A system that is out of processes still gets a cache.
		if c, err := startChild(dir); err == nil {
			s.handle = c.handle
		}
	}
	return s
}

// do runs a request, which goes on to its end even if ctx ends first.
func (s *Store) do(ctx context.Context, req request) ([]Pair, error) {
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	answer := make(chan response, 1)
	go func() {
		answer <- s.handle(req)
		<-s.turn
	}()
	select {
	case res := <-answer:
		if res.Damage != "" {
			s.warn(errors.New(res.Damage))
		}
		if res.Failure != "" {
			return nil, errors.New(res.Failure)
		}
		return res.Pairs, nil
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// Get returns a Pair for each key, with no value if the key is absent.
func (s *Store) Get(ctx context.Context, keys ...[]byte) ([]Pair, error) {
	return s.do(ctx, request{Op: opGet, Keys: keys})
}

// Swap makes the swaps, whose keys must differ, and returns the present state
// of those whose Old was wrong. The others then survive the death of the
// process, and within seconds that of the machine.
func (s *Store) Swap(ctx context.Context, swaps []Swap) ([]Pair, error) {
	return s.do(ctx, request{Op: opSwap, Swaps: swaps})
}

// Scan returns the first few pairs from a key on, in order, and none at the end.
func (s *Store) Scan(ctx context.Context, from []byte) ([]Pair, error) {
	return s.do(ctx, request{Op: opScan, Keys: [][]byte{from}})
}

// Check compares every table with its checksums. Get and Scan pass over a block
// that fails them.
func (s *Store) Check(ctx context.Context) error {
	_, err := s.do(ctx, request{Op: opCheck})
	return err
}

// Clear deletes the database, whatever state it is in.
func (s *Store) Clear(ctx context.Context) error {
	_, err := s.do(ctx, request{Op: opClear})
	return err
}

// Close ends the last lease.
func (s *Store) Close() error {
	_, err := s.do(context.Background(), request{Op: opClose})
	return err
}

// guard turns a panic of f, as Badger has on a damaged file, into an error.
func guard(f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = damaged(fmt.Errorf("%v", r))
		}
	}()
	return f()
}
