package main

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/roads"
	"github.com/splitroute/splitroute/internal/wire"
)

// inspectCommand needs no server.
type inspectCommand struct {
	instance instanceFlags
	// typed has the flags as they were given, for the command line to copy.
	typed []string
}

func newInspectCommand() *cobra.Command {
	c := &inspectCommand{}
	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Show how files are read, and every question that they leave open",
		Long: `Show each column's role, unit and first values, the depots and the fleet, the
totals against the fleet's capacity, and every open question, with a solve command
to copy. Of several files it tells which holds what. It exits with 2 while a
question is open.`,
		Example: `  splitroute inspect orders.xlsx
  splitroute inspect orders.csv trucks.csv distances.csv --speed 50`,
		Args: func(cmd *cobra.Command, args []string) error { return takes("FILE")(cmd, args[:min(len(args), 1)]) },
		RunE: c.inspect,
	}
	c.instance.add(cmd.Flags())
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, isChoice := flag.Value.(interface{ Names() []string }); !isChoice && flag.Value.Type() != "bool" {
			flag.Value = typedFlag{flag.Value, flag, &c.typed}
		}
	})
	return cmd
}

// typedFlag records each value of a flag that cannot tell its own.
type typedFlag struct {
	pflag.Value
	flag  *pflag.Flag
	typed *[]string
}

func (f typedFlag) Set(value string) error {
	*f.typed = append(*f.typed, asTyped(f.flag, value))
	return f.Value.Set(value)
}

func asTyped(flag *pflag.Flag, value string) string {
	if flag.Name == roads.OSRM || flag.Name == roads.Valhalla {
		value = withoutCredentials(value)
	}
	switch {
	case flag.NoOptDefVal == "":
		return "--" + flag.Name + " " + shellWord(value)
	case value == flag.NoOptDefVal:
		return "--" + flag.Name
	default:
		return "--" + flag.Name + "=" + shellWord(value)
	}
}

func (c *inspectCommand) inspect(cmd *cobra.Command, paths []string) error {
	c.instance.options.Roads = c.instance.roads.chosen()
	files := make([]format.File, len(paths))
	for i, path := range paths {
		var err error
		if files[i], err = c.instance.open(cmd.Context(), path); err != nil {
			return err
		}
	}
	if err := c.instance.openSideFiles(cmd.Context()); err != nil {
		return err
	}
	seen := format.Inspect(files, c.instance.options)
	if _, err := c.instance.roads.name(cmd, seen.Instance); err != nil {
		return err
	}
	if len(seen.Questions) == 0 {
		if _, err := wire.ReadInstance(seen.Instance, limits.WithDefaults(nil)); err != nil {
			seen.Questions = format.Faults(seen.Source, status.Convert(err))
		}
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if _, isRecorded := flag.Value.(typedFlag); !isRecorded {
			c.typed = append(c.typed, asTyped(flag, flag.Value.String()))
		}
	})
	orders := paths[max(0, slices.IndexFunc(files, func(file format.File) bool { return file.Name == seen.Main }))]
	if _, err := io.WriteString(cmd.OutOrStdout(), describeInspection(seen, c.advise(orders, seen))); err != nil {
		return err
	}
	if open := len(seen.Questions); open > 0 {
		return badInputf("%s to settle", text.Count(open, "question"))
	}
	return nil
}

// advice is a command that solves the files.
type advice struct {
	// command has the first answer to each question, unless that would pass something over.
	command string
	// passing has those other answers, and passed the numbers of their questions.
	passing, passed []string
}

func (c *inspectCommand) advise(orders string, seen *format.Inspection) (a advice) {
	words := append([]string{"splitroute solve", shellWord(orders)}, c.typed...)
	add := func(flags *[]string, setting source.Setting) {
		if flag := asFlag(setting); !slices.Contains(*flags, flag) {
			*flags = append(*flags, flag)
		}
	}
	for _, setting := range seen.Sorted {
		add(&words, setting)
	}
	for n, question := range seen.Questions {
		advised := question.Cause.Settings()
		switch i := slices.IndexFunc(advised, func(s source.Setting) bool { return s.Value != "" }); {
		case i < 0:
		case sheet.PassesOver(advised[i]) && advised[i].Option == source.Table && question.Sheet == "":
			// The command leaves a file out by not naming it.
		case sheet.PassesOver(advised[i]):
			add(&a.passing, advised[i])
			a.passed = append(a.passed, strconv.Itoa(n+1))
		default:
			add(&words, advised[i])
		}
	}
	a.command = strings.Join(words, " ")
	return a
}
