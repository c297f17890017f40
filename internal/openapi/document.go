package main

import (
	"maps"
	"slices"

	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
)

const apiPackage = "splitroute.v1"

const introduction = "Plans delivery routes on which one order may be shared among vehicles.\n\n" +
	"Bodies are protobuf JSON, plain or with `Content-Encoding: gzip`. Answers leave out fields that are at their " +
	"default, and later releases may add fields and values. Descriptions name fields in `snake_case`, which " +
	"requests may use too."

// object is a part of the document.
type object = map[string]any

func describe(files *protoregistry.Files) object {
	schemas, paths, tags := commonSchemas(), object{}, map[string]object{}
	for file := range filesOf(files) {
		for service := range each(file.Services()) {
			tags[string(service.Name())] = object{"name": service.Name(), "description": comment(service)}
			for method := range each(service.Methods()) {
				paths["/v1/"+string(method.Name())] = object{"post": operation(method, schemas)}
			}
		}
	}
	var sortedTags []object
	for _, name := range slices.Sorted(maps.Keys(tags)) {
		sortedTags = append(sortedTags, tags[name])
	}
	return object{
		"openapi": "3.0.3",
		"info":    object{"title": "splitroute", "version": "v1", "description": introduction},
		"tags":    sortedTags,
		"paths":   paths,
		// The empty requirement stands for a server without tokens.
		"security": []object{{}, {"token": []string{}}},
		"components": object{
			"schemas":         schemas,
			"securitySchemes": object{"token": object{"type": "http", "scheme": "bearer"}},
			"parameters": object{"Timeout": object{
				"name": "Grpc-Timeout", "in": "header", "description": "A deadline for the call, such as `5S` or `500m`.",
				"schema": object{"type": "string", "pattern": "^[0-9]{1,8}[HMSmun]$"},
			}},
			"responses": object{"Error": object{
				"description": "The call was refused or has failed.",
				"content":     asJSON(ref("Status")),
				"headers": object{"Retry-After": object{
					"description": "The seconds to wait, where trying again can help.", "schema": object{"type": "integer"},
				}},
			}},
		},
	}
}

func operation(method protoreflect.MethodDescriptor, schemas schemaSet) object {
	answer := object{"description": comment(method.Output()), "content": asJSON(schemas.message(method.Output()))}
	if method.IsStreamingServer() {
		line := string(method.Name()) + "Line"
		schemas[line] = object{
			"type": "object", "minProperties": 1, "maxProperties": 1,
			"description": "One line of a stream. An `error` is the last.",
			"properties":  object{"result": schemas.message(method.Output()), "error": ref("Status")},
		}
		answer = object{"description": "A stream with one JSON object on each line, to which the schema applies.", "content": asJSON(ref(line))}
	}
	return object{
		"operationId": method.Name(),
		"tags":        []protoreflect.Name{method.Parent().Name()},
		"description": comment(method),
		"parameters":  []object{{"$ref": "#/components/parameters/Timeout"}},
		"requestBody": object{"required": method.Input().Fields().Len() > 0, "content": asJSON(schemas.message(method.Input()))},
		"responses":   object{"200": answer, "default": object{"$ref": "#/components/responses/Error"}},
	}
}

func asJSON(schema object) object { return object{"application/json": object{"schema": schema}} }

func filesOf(files *protoregistry.Files) func(func(protoreflect.FileDescriptor) bool) {
	return func(yield func(protoreflect.FileDescriptor) bool) { files.RangeFilesByPackage(apiPackage, yield) }
}

// list is any of protoreflect's lists of descriptors.
type list[T any] interface {
	Len() int
	Get(i int) T
}

func each[T any](items list[T]) func(func(T) bool) {
	return func(yield func(T) bool) {
		for i := range items.Len() {
			if !yield(items.Get(i)) {
				return
			}
		}
	}
}
