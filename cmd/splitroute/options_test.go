package main

import (
	"testing"

	"github.com/spf13/pflag"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// A new field of SolveOptions fails here until it has a flag that sets it.
func TestEverySolveOptionHasAFlag(t *testing.T) {
	var solve solveFlags
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	solve.add(flags)
	named := map[string]string{"engine": "lkh", "split": "unit"}
	for _, flag := range flagOfField {
		value := named[flag]
		if value == "" {
			value = "1"
		}
		if err := flags.Set(flag, value); err != nil {
			t.Fatal(err)
		}
	}
	var check func(protoreflect.Message)
	check = func(message protoreflect.Message) {
		fields := message.Descriptor().Fields()
		for i := range fields.Len() {
			switch field := fields.Get(i); {
			case field.Message() != nil && field.Message().ParentFile().Package() == field.ParentFile().Package():
				check(message.Get(field).Message())
			case !message.Has(field) || flagOfField[string(field.Name())] == "":
				t.Errorf("no flag sets %s", field.FullName())
			}
		}
	}
	check(solve.options().ProtoReflect())
}
