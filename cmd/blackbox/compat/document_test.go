package compat_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/orderlog/orderlog/cmd/internal/rig"
)

// addDocument adds what the OpenAPI document says of each operation, and returns its
// version. The other black-box tests hold the service's answers to that document.
func (s surface) addDocument(t *testing.T, text string) (version string) {
	document, err := openapi3.NewLoader().LoadFromData([]byte(text))
	rig.Check(t, err)
	// A generated client names its types and methods after schemas and operations.
	for name := range document.Components.Schemas {
		s.add("schema", name)
	}
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			s.add("operation", operation.OperationID, method, unnamed(path))
			s.addOperation(operation, item.Parameters)
		}
	}
	return document.Info.Version
}

func (s surface) addOperation(operation *openapi3.Operation, shared openapi3.Parameters) {
	at := "operation " + operation.OperationID + " "
	for _, parameter := range slices.Concat(shared, operation.Parameters) {
		s.addSchema(at+parameter.Value.In+" "+parameter.Value.Name, parameter.Value.Schema)
	}
	if body := operation.RequestBody; body != nil {
		s.addContent(at+"request", body.Value.Content)
	}
	for status, response := range operation.Responses.Map() {
		s.add(at + status)
		s.addContent(at+status, response.Value.Content)
		for name, header := range response.Value.Headers {
			s.addSchema(at+status+" header "+name, header.Value.Schema)
		}
	}
}

func (s surface) addContent(at string, content openapi3.Content) {
	for mediaType, media := range content {
		s.add(at, mediaType)
		s.addSchema(at+" body", media.Schema)
	}
}

// addSchema follows references and combinations, so that the document can be
// rearranged without changing a fact.
func (s surface) addSchema(at string, ref *openapi3.SchemaRef) {
	if ref == nil {
		return
	}
	schema := ref.Value
	for _, name := range schema.Type.Slice() {
		s.add(at, name)
	}
	for _, value := range append(slices.Clone(schema.Enum), schema.Const) {
		if value != nil {
			s.add(at, "=", fmt.Sprintf("%#v", value))
		}
	}
	for name, property := range schema.Properties {
		s.addSchema(at+"."+name, property)
	}
	s.addSchema(at+"[]", schema.Items)
	s.addSchema(at+".*", schema.AdditionalProperties.Schema)
	for _, part := range slices.Concat(schema.AllOf, schema.AnyOf, schema.OneOf) {
		s.addSchema(at, part)
	}
}
