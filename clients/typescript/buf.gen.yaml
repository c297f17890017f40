# Run by `make generate`, from the project's root.
version: v2
clean: true
plugins:
  - local: tools/node_modules/.bin/protoc-gen-es
    out: clients/typescript/src/gen
    opt: [target=ts, import_extension=js]
