package cmdline

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twocover/twocover/cmd/internal/exit"
)

// Completion returns the script that completes the app's commands in a shell. The
// common flags are offered before a command too.
func Completion(app *cli.App, common []cli.Flag, shell string) (string, error) {
	switch shell {
	case "bash":
		return fmt.Sprintf(bashScript, completionCases(app, common)), nil
	case "zsh":
		return fmt.Sprintf(zshScript, completionCases(app, common)), nil
	case "fish":
		return app.ToFishCompletion()
	}
	return "", exit.Usagef("give one shell: bash, zsh or fish")
}

// completionCases returns shell code that bash and zsh both read. From the words
// before the cursor, in "$@", it sets names to the commands that may follow, and
// opts to the options.
func completionCases(app *cli.App, common []cli.Flag) string {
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
	visit("", &cli.Command{Subcommands: app.Commands, Flags: append(common, cli.VersionFlag)})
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
	--outcome) names='point local descent undecided selmer sieve points incomplete rank' ;;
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
