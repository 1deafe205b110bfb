package census

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
)

// Sum adds up the rows of all the shards of a census, which come by increasing
// height.
func Sum(parts iter.Seq2[Row, error]) ([]Row, error) {
	var rows []Row
	for part, err := range parts {
		if err := cmp.Or(err, part.check()); err != nil {
			return nil, err
		}
		switch last := len(rows) - 1; {
		case last < 0 || rows[last].Height < part.Height:
			rows = append(rows, part)
		case rows[last].Height == part.Height && (rows[last].Sieve == nil) == (part.Sieve == nil):
			rows[last].add(part)
		default:
			return nil, errors.New("the shards' rows are not for the same heights")
		}
	}
	return rows, nil
}

// ReadRows reads the JSON lines that one census or several printed, and returns
// them fit for Plot.
func ReadRows(r io.Reader) ([]Row, error) {
	var rows []Row
	lines := bufio.NewScanner(r)
	for n := 1; lines.Scan(); n++ {
		if len(bytes.TrimSpace(lines.Bytes())) == 0 {
			continue
		}
		row, err := parseRow(lines.Bytes())
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", n, err)
		}
		rows = append(rows, row)
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, errors.New("there are no rows")
	}
	slices.SortFunc(rows, func(a, b Row) int { return cmp.Compare(a.Height, b.Height) })
	for i, row := range rows[1:] {
		if row.Genus != rows[i].Genus {
			return nil, fmt.Errorf("there are rows of genus %d and of genus %d", rows[i].Genus, row.Genus)
		}
		if (row.Sieve == nil) != (rows[i].Sieve == nil) {
			return nil, errors.New("there are rows with --sieve and rows without")
		}
		if row.Height == rows[i].Height {
			return nil, fmt.Errorf("there are two rows for height %d", row.Height)
		}
	}
	return rows, nil
}

func parseRow(line []byte) (Row, error) {
	var r Report
	switch err := json.Unmarshal(line, &r); {
	case err != nil:
		return Row{}, fmt.Errorf("not a row of \"twocover census --json\": %w", err)
	case r.Shard != "":
		return Row{}, errors.New("the row is only one shard's part: join the shards with \"twocover merge\"")
	case r.Total == 0:
		return Row{}, errors.New("the row counts no curves")
	}
	return r.Row, r.check()
}

func (r Row) check() error {
	if r.Genus < 1 || r.Height < 1 {
		return errors.New("a row lacks its genus or its height")
	}
	rest := r.Total
	for _, count := range r.Counts() {
		if count < 0 || count > rest {
			rest = -1
			break
		}
		rest -= count
	}
	if rest != 0 {
		return fmt.Errorf("the counts for height %d do not add up to the total", r.Height)
	}
	return nil
}
