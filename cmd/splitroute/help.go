package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/internal/format"
)

// groupAnnotation is the key under which a flag holds its heading in the help.
const groupAnnotation = "splitroute_group"

// addGroup adds the flags that define makes, under a heading of their own.
func addGroup(flags *pflag.FlagSet, heading string, define func(*pflag.FlagSet)) {
	group := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	group.SortFlags, flags.SortFlags = false, false
	define(group)
	group.VisitAll(func(flag *pflag.Flag) {
		_ = group.SetAnnotation(flag.Name, groupAnnotation, []string{heading}) // The flag exists.
	})
	flags.AddFlagSet(group)
}

// groupHelp makes the help of every command list flags under their headings.
func groupHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), "Flags:\n{{.LocalFlags.FlagUsages", "{{groupedFlags .LocalFlags", 1))
}

func groupedFlags(flags *pflag.FlagSet) string {
	var groups []*pflag.FlagSet
	flags.VisitAll(func(flag *pflag.Flag) {
		heading := "Flags"
		if group := flag.Annotations[groupAnnotation]; group != nil {
			heading = group[0] + " flags"
		}
		i := slices.IndexFunc(groups, func(group *pflag.FlagSet) bool { return group.Name() == heading })
		if i < 0 {
			i, groups = len(groups), append(groups, pflag.NewFlagSet(heading, pflag.ContinueOnError))
			groups[i].SortFlags = false
		}
		groups[i].AddFlag(flag)
	})
	const width = 110
	var help strings.Builder
	for _, group := range groups {
		fmt.Fprintf(&help, "%s:\n%s\n", group.Name(), group.FlagUsagesWrapped(width))
	}
	const boolHint = "[=true|false]"
	return strings.ReplaceAll(help.String(), boolHint, strings.Repeat(" ", len(boolHint)))
}

// namesFile matches the placeholders of flags that take a path.
var namesFile = regexp.MustCompile(`(?i)^(file|path|folder|plan)`)

// complete lets the shell offer a flag's choices, and files only where one is wanted.
func complete(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		var names []string
		if choice, ok := flag.Value.(interface{ Names() []string }); ok {
			names = choice.Names()
		} else if placeholder, _ := pflag.UnquoteUsage(flag); namesFile.MatchString(placeholder) {
			return
		} else if words, ok := strings.CutPrefix(placeholder, "N|"); ok {
			names = strings.Split(words, "|")
		}
		// This fails only where the command has its own completion, which then stays.
		_ = cmd.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
	})
	if !strings.Contains(cmd.Use, "FILE") && !strings.Contains(cmd.Use, "MANIFEST") {
		cmd.ValidArgsFunction = cobra.NoFileCompletions
	}
	for _, sub := range cmd.Commands() {
		complete(sub)
	}
}

// suggestFlag helps someone who wrote a flag as the API names its field.
func suggestFlag(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if name := flagOfField[strings.ReplaceAll(unknown.GetSpecifiedName(), "-", "_")]; cmd.Flags().Lookup(name) != nil {
			return fmt.Errorf("%w; did you mean --%s?", err, name)
		}
	}
	return err
}

// takes checks that a command got exactly the named arguments.
func takes(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s", strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q after %s", args[len(names)], strings.Join(names, " "))
		default:
			return nil
		}
	}
}

// addOutput adds --output, whose default is the first of its names.
func addOutput(flags *pflag.FlagSet, target *string, names ...string) {
	values := map[string]string{}
	for _, name := range names {
		values[name] = name
	}
	*target = names[0]
	flags.VarP(format.NewChoice(target, values), "output", "o", "print as `FORMAT`: "+strings.Join(names, ", "))
}
