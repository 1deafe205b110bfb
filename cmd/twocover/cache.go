package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/cmdline"
	"github.com/twocover/twocover/cmd/internal/run"
	"github.com/twocover/twocover/cmd/internal/upkeep"
)

func cacheCommand() *cli.Command {
	return &cli.Command{
		Name:        "cache",
		Usage:       "look into the cache of results, check it, and move it",
		Description: "Example:\n   twocover cache get 'y^2 = 2x^6 + x + 2'",
		Subcommands: []*cli.Command{{
			Name: "get", Usage: "print what is known of a curve, under any isomorphic model", ArgsUsage: "CURVE",
			Description: "Exits with status 1 if the curve is not in the cache.\n\nExample:\n   twocover cache get '2x^6 + x^5 + 2' -o c.cbor",
			Flags: slices.Concat([]cli.Flag{run.OutputFlag("the certificate, for this model,"), run.CertifyFlag(),
				cmdline.Switch("selmer", "print the Selmer set even if there is a verdict"),
				cmdline.Switch("points", "print the list of points"), cmdline.Switch("rank", "print the bounds on the rank")}, run.CurveFlags()),
			Action: upkeep.Action(upkeep.Get),
		}, {
			Name: "list", Usage: "print the entries", ArgsUsage: " ",
			Description: "With --field, only the entries over that field; --field Q gives those over Q.\n\nExample:\n   twocover cache list --outcome descent --genus 2 --label '169.*'",
			Flags:       upkeep.FilterFlags(), Action: upkeep.Action(upkeep.List),
		}, {
			Name: "stats", Usage: "count the entries", ArgsUsage: " ",
			Description: "Example:\n   twocover cache stats --json",
			Action:      upkeep.Action(upkeep.Stats),
		}, {
			Name: "check", Usage: "verify every entry again", ArgsUsage: " ",
			Description: "Exits with status 1 if one fails. \"cache remove --invalid\" deletes those.\n\nExample:\n   twocover cache check",
			Action:      upkeep.Action(upkeep.Check),
		}, {
			Name: "export", Usage: "write all entries as a CBOR sequence", ArgsUsage: "[FILE]",
			Description: "Writes to standard output without a file.\n\nExample:\n   twocover cache export all.cbor && twocover-verify all.cbor",
			Flags:       []cli.Flag{run.OutputFlag("the sequence")}, Action: upkeep.Action(upkeep.Export),
		}, {
			Name: "import", Usage: "verify exports or certificates, and merge them in", ArgsUsage: "[FILE]...",
			Description: "Reads standard input without a file.\n\nExample:\n   twocover cache import all.cbor certificates/*.cbor",
			Action:      upkeep.Action(upkeep.Import),
		}, {
			Name: "remove", Usage: "delete a curve's entries, those that match, or all", ArgsUsage: "[CURVE]",
			Description: "With --field, only entries over that field are deleted.\n\nExample:\n   twocover cache remove '2x^6 + x + 2'\n   twocover cache remove --outcome undecided",
			Flags: slices.Concat(upkeep.FilterFlags(), []cli.Flag{
				cmdline.Switch("invalid", "only entries that fail \"cache check\""),
				cmdline.Switch("all", "delete everything, even from a damaged cache"),
			}, run.CurveFlags()),
			Action: upkeep.Action(upkeep.Remove),
		}},
	}
}
