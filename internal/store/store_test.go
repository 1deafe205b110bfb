package store

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/twocover/twocover/internal/testkit"
)

func open(t testing.TB, dir string) *Store {
	s := New(dir, func(err error) { t.Error("warning:", err) })
	t.Cleanup(func() { s.Close() })
	return s
}

func keyOf(i int) []byte {
	sum := sha256.Sum256(fmt.Append(nil, i))
	return append([]byte{'q'}, sum[:8]...)
}

// fill writes n new keys, numbered from first, in one lease.
func fill(t testing.TB, dir string, first, n, size int) {
	t.Helper()
	var swaps []Swap
	for i := range n {
		swaps = append(swaps, Swap{Key: keyOf(first + i), New: bytes.Repeat([]byte{1}, size)})
	}
	s := open(t, dir)
	if refused, err := s.Swap(t.Context(), swaps); err != nil || len(refused) > 0 {
		t.Fatalf("%d swaps refused, error %v", len(refused), err)
	}
	testkit.Must(t, s.Close())
}

func count(t *testing.T, dir string) (n int) {
	t.Helper()
	s := open(t, dir)
	for from := []byte(nil); ; {
		page, err := s.Scan(t.Context(), from)
		if err != nil {
			t.Fatal(err)
		} else if len(page) == 0 {
			return n
		}
		n, from = n+len(page), append(page[len(page)-1].Key, 0)
	}
}

func files(dir, pattern string) []string {
	names, _ := filepath.Glob(filepath.Join(dir, "db", pattern))
	return names
}

func TestReadingCreatesNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	pairs, err := open(t, dir).Get(t.Context(), keyOf(0))
	if _, errStat := os.Stat(dir); err != nil || len(pairs) != 1 || pairs[0].Value != nil || errStat == nil {
		t.Errorf("got %v, %v; the folder: %v", pairs, err, errStat)
	}
}

func TestSharersLoseNoUpdate(t *testing.T) {
	const sharers, rounds = 6, 5
	dir, key := t.TempDir(), keyOf(0)
	var wg sync.WaitGroup
	for range sharers {
		wg.Go(func() {
			s := open(t, dir)
			var old []byte
			for done := 0; done < rounds; {
				n, _ := strconv.Atoi(string(old))
				next := fmt.Append(nil, n+1)
				refused, err := s.Swap(t.Context(), []Swap{{key, old, next}})
				if err != nil {
					t.Error(err)
					return
				}
				if old = next; len(refused) > 0 {
					old = refused[0].Value
				} else {
					done++
				}
			}
		})
	}
	wg.Wait()
	if pairs, err := open(t, dir).Get(t.Context(), key); err != nil || string(pairs[0].Value) != fmt.Sprint(sharers*rounds) {
		t.Errorf("got %q, %v", pairs, err)
	}
}

func TestAWaiterIsSeenAndGivesUpInTheEnd(t *testing.T) {
	defer func(old time.Duration) { patience = old }(patience)
	patience = 50 * time.Millisecond
	dir := t.TempDir()
	l, err := acquire(dir)
	if err != nil || l.wanted() {
		t.Fatalf("a free lock: error %v", err)
	}
	defer l.release()
	if _, err := acquire(dir); err == nil || !strings.Contains(err.Error(), "another process") {
		t.Errorf("a held lock: error %v", err)
	}
	for !l.wanted() { // the test's timeout catches a waiter that is never seen
		time.Sleep(tick)
	}
}

func TestSmallTablesDoNotPileUp(t *testing.T) {
	dir := t.TempDir()
	for i := range 3 * smallTables {
		fill(t, dir, i, 1, 100)
	}
	if n, all := count(t, dir), files(dir, "*"); n != 3*smallTables || len(all) > smallTables+5 {
		t.Errorf("%d keys in the files %v", n, all)
	}
}

func TestASwapMayExceedATransaction(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, 0, 20_000, 200)
	if n := count(t, dir); n != 20_000 {
		t.Errorf("%d keys", n)
	}
}

func TestTheValueLogIsCollected(t *testing.T) {
	const size = 1 << 20
	dir := t.TempDir()
	var old []byte
	for i := range 3 * smallTables {
		s, next := open(t, dir), bytes.Repeat([]byte{byte(i)}, size)
		if refused, err := s.Swap(t.Context(), []Swap{{keyOf(0), old, next}}); err != nil || len(refused) > 0 {
			t.Fatalf("%d swaps refused, error %v", len(refused), err)
		}
		old = next
		s.Close()
	}
	if got := Size(dir); got < size || got > 2*smallTables*size {
		t.Errorf("one value of %d bytes takes %d", size, got)
	}
}

func TestEmptyLogsOfAKillAreHarmless(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, 0, 3, 10)
	for _, name := range []string{"00007.mem", "000009.vlog", "000099.sst"} {
		os.WriteFile(filepath.Join(dir, "db", name), nil, 0o666)
	}
	fill(t, dir, 3, 3, 10)
	if n := count(t, dir); n != 6 {
		t.Errorf("%d keys", n)
	}
}

func TestTablesOutliveALostManifest(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, 0, 3, 10)
	os.Remove(filepath.Join(dir, "db", "MANIFEST"))
	_, err := open(t, dir).Swap(t.Context(), []Swap{{Key: keyOf(9), New: []byte{1}}})
	if err == nil || !strings.Contains(err.Error(), "damaged") || len(files(dir, "*.sst")) != 1 {
		t.Errorf("error %v, files %v", err, files(dir, "*"))
	}
}

func TestALaterVersionIsRefused(t *testing.T) {
	dir := t.TempDir()
	db, err := badger.Open(badgerOptions(filepath.Join(dir, "db")).WithExternalMagic(formatVersion + 1))
	testkit.Must(t, err)
	db.Close()
	if _, err := open(t, dir).Get(t.Context(), keyOf(0)); err == nil || !strings.Contains(err.Error(), "later version") {
		t.Errorf("error %v", err)
	}
}

// BenchmarkLease measures one short command's use of a database of 200,000 keys.
func BenchmarkLease(b *testing.B) {
	dir, n := b.TempDir(), 0
	for ; n < 200_000; n += 10_000 {
		fill(b, dir, n, 10_000, 120)
	}
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			s := open(b, dir)
			if pairs, err := s.Get(b.Context(), keyOf(7)); err != nil || pairs[0].Value == nil {
				b.Fatal(pairs, err)
			}
			s.Close()
		}
	})
	b.Run("write", func(b *testing.B) {
		for ; b.Loop(); n++ {
			fill(b, dir, n, 1, 120)
		}
		b.ReportMetric(float64(len(files(dir, "*"))), "files")
	})
}
