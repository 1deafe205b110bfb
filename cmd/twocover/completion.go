package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func init() { register(completionCommand) }

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that completes commands and options in a shell",
		ArgsUsage: "bash | zsh | fish",
		Description: "Example:\n" +
			"   source <(twocover completion bash)\n" +
			"   twocover completion fish > ~/.config/fish/completions/twocover.fish",
		Action: action(completion),
	}
}

func completion(_ context.Context, r *run) error {
	switch shell := strings.Join(r.flags.Args().Slice(), " "); shell {
	case "bash":
		return r.write(fmt.Sprintf(bashScript, completionCases(newApp())))
	case "zsh":
		return r.write(fmt.Sprintf(zshScript, completionCases(newApp())))
	case "fish":
		script, err := newApp().ToFishCompletion()
		if err != nil {
			return err
		}
		return r.write(script)
	}
	return usagef("give one shell: bash, zsh or fish")
}

// completionCases returns shell code that bash and zsh both read. From the words
// before the cursor, in "$@", it sets names to the commands that may follow, and
// opts to the options.
func completionCases(app *cli.App) string {
	var paths []string
	var cases strings.Builder
	var visit func(path string, command *cli.Command)
	visit = func(path string, command *cli.Command) {
		names, options := []string{}, []string{"--help"}
		for _, flag := range command.Flags {
			if name := flag.Names()[0]; name != "help" {
				options = append(options, "--"+name)
			}
		}
		for _, sub := range command.Subcommands {
			names, paths = append(names, sub.Name), append(paths, path+"/"+sub.Name)
			visit(path+"/"+sub.Name, sub)
		}
		fmt.Fprintf(&cases, "\t'%s') names='%s' opts='%s' ;;\n", path, strings.Join(names, " "), strings.Join(options, " "))
	}
	visit("", &cli.Command{Subcommands: app.Commands, Flags: append(commonFlags(), cli.VersionFlag)})
	return fmt.Sprintf(sharedScript, strings.Join(paths, "|"), cases.String())
}

const sharedScript = `_twocover_choices() {
	local at='' word
	for word in "$@"; do
		case "$at/$word" in %s) at="$at/$word" ;; esac
	done
	case "$at" in
%s	esac
	case "$word" in
	--format) names='gp sage magma' ;;
	--outcome) names='point local descent undecided selmer' ;;
	--cache) names='' ;;
	completion) names='bash zsh fish' ;;
	esac
}`

const bashScript = `%s
_twocover() {
	local names opts current=${COMP_WORDS[COMP_CWORD]}
	_twocover_choices "${COMP_WORDS[@]:1:COMP_CWORD-1}"
	[[ $current == -* ]] && names=$opts
	COMPREPLY=($(compgen -W "$names" -- "$current"))
}
complete -o default -F _twocover twocover
`

const zshScript = `#compdef twocover
%s
_twocover() {
	local names opts
	_twocover_choices "${(@)words[2,CURRENT-1]}"
	[[ $PREFIX == -* ]] && names=$opts
	if [[ -n $names ]]; then compadd -- ${=names}; else _files; fi
}
if [[ $funcstack[1] == _twocover ]]; then _twocover "$@"; else compdef _twocover twocover; fi
`
