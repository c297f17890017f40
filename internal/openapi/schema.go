package main

import (
	"fmt"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// schemaSet holds the document's schemas by name.
type schemaSet map[string]object

func ref(name string) object { return object{"$ref": "#/components/schemas/" + name} }

func commonSchemas() schemaSet {
	return schemaSet{
		"Duration":  {"type": "string", "pattern": `^-?[0-9]+(\.[0-9]{1,9})?s$`, "description": "Seconds, such as `1.5s`."},
		"Timestamp": {"type": "string", "format": "date-time"},
		"Int64": {
			"description": "A 64-bit integer. Answers have it as a string, since many parsers would round it.",
			"oneOf":       []object{{"type": "integer", "format": "int64"}, {"type": "string", "pattern": "^-?[0-9]+$"}},
		},
		"NumberOrInfinity": {
			"oneOf": []object{{"type": "number", "format": "double"}, {"type": "string", "enum": []string{"Infinity"}}},
		},
		"Status": {
			"type": "object", "description": "A google.rpc.Status.", "required": []string{"code"},
			"properties": object{
				"code":    object{"type": "integer", "format": "int32", "description": "The gRPC status code."},
				"message": object{"type": "string", "description": "The cause, for people."},
				"details": object{"type": "array", "items": object{
					"type": "object", "required": []string{"@type"}, "additionalProperties": true,
					"description": "A google.rpc.BadRequest, ErrorInfo, PreconditionFailure or RetryInfo.",
					"properties":  object{"@type": object{"type": "string"}},
				}},
			},
		},
	}
}

// message returns a reference to a message's schema, which it adds with all that it needs.
func (s schemaSet) message(message protoreflect.MessageDescriptor) object {
	name := string(message.Name())
	if s[name] != nil {
		return ref(name)
	}
	if message.ParentFile().Package() != apiPackage {
		panic("there is no schema for " + message.FullName())
	}
	properties, description := object{}, comment(message)
	s[name] = object{"type": "object", "properties": properties}
	for field := range each(message.Fields()) {
		properties[field.JSONName()] = s.field(field)
	}
	for choice := range each(message.Oneofs()) {
		if choice.IsSynthetic() {
			continue
		}
		var names []string
		for field := range each(choice.Fields()) {
			names = append(names, "`"+field.JSONName()+"`")
		}
		description += fmt.Sprintf("\n\nAt most one of %s. %s", strings.Join(names, ", "), comment(choice))
	}
	s[name]["description"] = description
	return ref(name)
}

func (s schemaSet) field(field protoreflect.FieldDescriptor) object {
	var schema object
	switch {
	case field.IsMap():
		schema = object{"type": "object", "additionalProperties": s.value(field.MapValue())}
	case field.IsList():
		schema = object{"type": "array", "items": s.value(field)}
	default:
		schema = s.value(field)
	}
	if schema["$ref"] != nil {
		schema = object{"allOf": []object{schema}} // nothing may stand beside a reference
	}
	schema["description"] = comment(field)
	return schema
}

func (s schemaSet) value(field protoreflect.FieldDescriptor) object {
	switch field.Kind() {
	case protoreflect.MessageKind:
		return s.message(field.Message())
	case protoreflect.EnumKind:
		return s.enum(field.Enum())
	case protoreflect.BoolKind:
		return object{"type": "boolean"}
	case protoreflect.StringKind:
		return object{"type": "string"}
	case protoreflect.Int32Kind:
		return object{"type": "integer", "format": "int32"}
	case protoreflect.Int64Kind, protoreflect.Uint64Kind:
		return ref("Int64")
	case protoreflect.DoubleKind:
		if strings.Contains(comment(field), "`Infinity`") { // which the server refuses in all others
			return ref("NumberOrInfinity")
		}
		return object{"type": "number", "format": "double"}
	}
	panic(fmt.Sprintf("there is no schema for %s, a %s", field.FullName(), field.Kind()))
}

func (s schemaSet) enum(enum protoreflect.EnumDescriptor) object {
	var names []protoreflect.Name
	lines := []string{comment(enum), ""}
	for value := range each(enum.Values()) {
		names = append(names, value.Name())
		lines = append(lines, fmt.Sprintf("- `%s`: %s", value.Name(), comment(value)))
	}
	s[string(enum.Name())] = object{"type": "string", "enum": names, "description": strings.Join(lines, "\n")}
	return ref(string(enum.Name()))
}

// comment returns what the proto file says above something, with each paragraph on one line.
func comment(of protoreflect.Descriptor) string {
	paragraphs := strings.Split(strings.TrimSpace(of.ParentFile().SourceLocations().ByDescriptor(of).LeadingComments), "\n\n")
	for i, paragraph := range paragraphs {
		paragraphs[i] = strings.Join(strings.Fields(paragraph), " ")
	}
	return strings.Join(paragraphs, "\n\n")
}
