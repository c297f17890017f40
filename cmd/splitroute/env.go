package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// envAnnotation is the key under which a flag holds the name of its variable.
const envAnnotation = "splitroute_env"

// bindEnv lets a SPLITROUTE_* variable stand in for each named flag, or for all
// flags added so far if none is named: SPLITROUTE_DEFAULT_ENGINE for
// --default-engine. A flag on the command line wins.
func bindEnv(flags *pflag.FlagSet, names ...string) {
	bind := func(flag *pflag.Flag) {
		if flag.Annotations[envAnnotation] != nil {
			return
		}
		variable := "SPLITROUTE_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		flag.Usage += " [$" + variable + "]"
		_ = flags.SetAnnotation(flag.Name, envAnnotation, []string{variable}) // The flag exists.
	}
	if len(names) == 0 {
		flags.VisitAll(bind)
	}
	for _, name := range names {
		bind(flags.Lookup(name))
	}
}

// applyEnv sets the bound flags that the command line left out.
func applyEnv(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		for _, variable := range flag.Annotations[envAnnotation] {
			if value := os.Getenv(variable); value != "" && !flag.Changed {
				if bad := cmd.Flags().Set(flag.Name, value); bad != nil {
					err = errors.Join(err, fmt.Errorf("$%s: %w", variable, bad))
				}
			}
		}
	})
	return err
}
